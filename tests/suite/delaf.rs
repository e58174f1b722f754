//! The DELAF and compiled dictionaries, as lexicon formats.

use std::collections::BTreeSet;
use std::io::Read;

use crate::support::{Folder, saved, with_real_data};

const ODD: &str = "/ Ours\ngrand\\-mère,.N+Hum:fs/rare\nau=devant,.ADV\nlorsque,lorsque.CONJS\nF\\. Roux,.N+NPropre:ms\nvas,aller.V:P2s:Y2s\n";

#[test]
fn a_delaf_comes_back_byte_for_byte_however_it_was_saved() {
    let folder = Folder::new();
    for (way, bytes) in saved::as_text(ODD) {
        folder.write("in.dic", bytes);
        folder.succeeds("convert in.dic --to delaf --out out.dic");
        assert_eq!(folder.read("out.dic"), ODD, "{way}");
    }
    folder.succeeds("convert in.dic --to delaf-utf16 --out out.dic");
    let unitex = format!("\u{FEFF}{}", ODD.replace('\n', "\r\n"));
    assert_eq!(
        folder.bytes("out.dic"),
        Vec::from_iter(unitex.encode_utf16().flat_map(u16::to_le_bytes))
    );
    folder.survives_mangling("out.dic", "convert out.dic --to delaf --out again.dic");
}

#[test]
fn its_codes_become_parts_of_speech_and_other_tags_become_its_codes() {
    let triples = "form\tlemma\ttag\ncanto\tcantar\tVMIP1S0\nA.B\tA.B\tNCFP000\n";
    let folder = Folder::with(&[("odd.txt", ODD), ("triples.tsv", triples)]);
    folder.succeeds("convert odd.txt --to tsv --out odd.tsv");
    let lexemes = folder.lexemes("odd.tsv");
    assert_eq!(lexemes["au devant ADV"]["forms"], "au devant|au-devant");
    assert_eq!(lexemes["aller VERB"]["forms_tags"], "V:P2s V:Y2s");
    assert!(lexemes.contains_key("F. Roux PROPN"));
    folder.succeeds("convert odd.tsv triples.tsv --to delaf --out both.dic");
    let written = folder.read("both.dic");
    for line in ["vas,aller.V:P2s:Y2s", "canto,cantar.V:P1s", "A\\.B,.N:fp", "grand-mère,.N+Hum:fs"]
    {
        assert!(written.lines().any(|written_line| written_line == line), "{line} in {written}");
    }
}

#[test]
fn a_delas_is_named_and_a_bad_line_is_counted() {
    let folder = Folder::with(&[
        ("verbs.dic", "/ Verbs\naimer,V3\nfinir,V18\n"),
        ("a.dic", &format!("{ODD}oops\n")),
    ]);
    folder.fails("analyse --dictionary verbs.dic a.dic", "verbs.dic:2: this is a DELAS");
    let warning = folder.succeeds("convert a.dic --to tsv --out a.tsv").stderr;
    assert!(warning.contains("1 line not understood: `oops` (line 7)"), "{warning}");
}

#[test]
fn a_compiled_dictionary_is_a_lexicon_and_knows_when_it_is_damaged() {
    let folder = Folder::with(&[("a.dic", ODD), ("text.txt", "vas")]);
    folder.succeeds("convert a.dic --to dictionary --out a.dict");
    folder.succeeds("convert a.dict --to mlex --out a.mlex");
    assert!(folder.read("a.mlex").contains("vas\tv\taller\tV:Y2s\n"));
    let whole = folder.bytes("a.dict");
    folder.write("a.dict", &whole[..whole.len() - 1]);
    folder.fails("analyse --dictionary a.dict text.txt", "truncated or damaged");
    folder.write("a.dict", [&whole[..18], &[2], &whole[19..]].concat());
    folder.fails("analyse --dictionary a.dict text.txt", "version 2 needs a newer enrich");
}

#[test]
fn a_dictionary_of_the_first_version_opens() {
    let folder = Folder::new();
    folder.write("1.dict", include_bytes!("../fixtures/dictionaries/1.dict"));
    let rows =
        crate::support::rows(&folder.succeeds("generate --dictionary 1.dict algorithme").stdout);
    assert_eq!(
        [&rows[1]["form"], &rows[1]["features"]],
        ["algorithmes", "Gender=Masc|Number=Plur"]
    );
}

#[test]
fn look_up_returns_every_reading_of_the_public_delaf_and_no_other() {
    let Some(folder) = with_real_data() else { return };
    let (path, mut text) = ("shared/data/fra/dela/dela-fr-public.dic.gz", String::new());
    flate2::read::GzDecoder::new(&folder.bytes(path)[..]).read_to_string(&mut text).unwrap();
    let text = text.replace("\\-", "-").replace("\\,", "\u{1}").replace("\\.", "\u{2}");
    let plain = |word: &str| word.trim().replace('\u{1}', ",").replace('\u{2}', ".");
    let (mut expected, mut forms) = (BTreeSet::new(), BTreeSet::new());
    for line in text.lines() {
        let (form, rest) = line.split_once(',').unwrap();
        let (lemma, codes) = rest.split_once('.').unwrap();
        let (form, lemma) = (plain(form), plain(if lemma.is_empty() { form } else { lemma }));
        match codes.split_once(':') {
            Some((category, all)) => expected
                .extend(all.split(':').map(|code| format!("{form}\t{lemma}\t{category}:{code}"))),
            None => expected.extend([format!("{form}\t{lemma}\t{codes}")]),
        }
        forms.insert(form + "\n");
    }
    folder.write("forms.txt", String::from_iter(forms));
    let table = folder.succeeds(&format!("analyse --tags --dictionary {path} forms.txt")).stdout;
    let reading = |line: &str| {
        let cells = Vec::from_iter(line.split('\t'));
        [cells[0], cells[1], cells[7]].join("\t")
    };
    let found = BTreeSet::from_iter(table.lines().skip(1).map(reading));
    assert_eq!(Vec::from_iter(found.symmetric_difference(&expected).take(5)), [""; 0]);
}
