//! Reading foreign sources into the lexicon model.

use crate::support::{Folder, saved};

const TRIPLES: [[&str; 3]; 5] = [
    ["canto", "cantar", "VMIP1S0"],
    ["cantó", "cantar", "VMIS3S0"],
    ["cantar", "cantar", "VMN0000"],
    ["canto", "canto", "NCMS000"],
    ["cantos", "canto", "NCMP000"],
];
pub(crate) const INDEX: &str = "Lemma;Haupteintrag;Wortart;Varianten;Werk;Band;Spalte;Zeile
mur1;;s.m.;mor, mour;tl;6;10;2
mur2;;s.m.;;tl;6;11;4
mor;mur1;s.m.;;;6;10;2
blöer;;v.;;tl;1;20;3
chaut;;a., s.;;tl;2;30;1
taster;;v.;;tl;9;3;1
";
pub(crate) const GODEFROY: &str = "1. mur, s. m., muraille.
2. mur, adj., noir ‖ sombre.
bloer, v. a., teindre ‖ v. réfl. et n., se ternir.
taster, v. n., marcher, aller à tâtons.
tastir, [blank], V. Taster.
zorne, s. f., mot mal lu.
";
const ANCORA: &str = r#"<?xml version="1.0"?>
<lexentry lemma="dar_fin" type="verb"><sense id="1">
  <frame type="default" lss="A21">
    <argument argument="arg2" function="creg"><constituent preposition="de" type="sp"/></argument>
    <argument argument="arg0" function="suj"/>
    <argument argument="argM" function="cc"><constituent preposition="en" type="sp"/></argument>
  </frame>
  <frame type="passive"><argument argument="arg1" function="suj"/></frame>
</sense></lexentry>"#;

fn lines(order: [usize; 3], separator: &str) -> String {
    TRIPLES.iter().map(|triple| order.map(|column| triple[column]).join(separator) + "\n").collect()
}

#[test]
fn triples_are_read_in_any_column_order() {
    for order in [[0, 1, 2], [1, 0, 2], [2, 0, 1], [2, 1, 0], [0, 2, 1], [1, 2, 0]] {
        for separator in [" ", "\t", ","] {
            let folder = Folder::with(&[("list.txt", &lines(order, separator))]);
            folder.succeeds("convert list.txt --to tsv --out out.tsv");
            let verb = &folder.lexemes("out.tsv")["cantar VERB"];
            assert_eq!(verb["forms"], "canto|cantó|cantar", "{order:?} {separator:?}");
            assert_eq!(verb["forms_tags"], "VMIP1S0|VMIS3S0|VMN0000");
            assert_eq!(verb["forms_source"], "list.txt:1|list.txt:2|list.txt:3");
        }
    }
}

#[test]
fn triples_are_read_however_they_were_saved() {
    let (bare, folder) = (lines([0, 1, 2], "\t"), Folder::new());
    let headed = format!("form\tlemma\ttag\n{bare}");
    for (how, bytes) in saved::as_table(&bare).into_iter().chain(saved::as_headed_table(&headed)) {
        folder.write("list", bytes);
        folder.succeeds("convert list --to mlex --out out.mlex");
        assert_eq!(
            folder.read("out.mlex").lines().nth(1),
            Some("cantó\tv\tcantar\tVMIS3S0"),
            "{how}"
        );
        assert_eq!(folder.read("out.mlex").lines().count(), 5, "{how}");
    }
}

#[test]
fn each_style_of_tag_gives_the_part_of_speech() {
    let styles = [
        "cantos\tcanto\t<n><m><pl>\n",
        "canto\tcantos\tN;PL\n",
        "cantos\tcanto\tNcmp-\ncanto\t=\tNcms-\n",
        "cantos:canto<n><m><pl>\n",
        "canto canto NCMS000 cantar VMIP1S0\ncantos canto NCMP000\ncantas cantar VMIP2S0\n",
        "form\tlemma\tPOS\tmorph\nCantos\tcanto\tNOMcom\tNOMB.=p\n.\t.\tPONfrt\t_\ndel\tde+le\tPRE.DETdef\t_\n",
    ];
    for style in styles {
        let folder = Folder::with(&[("list", style)]);
        folder.succeeds("convert list --to tsv --out out.tsv");
        let lexemes = folder.lexemes("out.tsv");
        assert!(lexemes["canto NOUN"]["forms"].contains("cantos"), "{style}");
        assert!(lexemes.keys().all(|name| name.starts_with("cant")), "{style}");
    }
}

#[test]
fn lines_that_are_not_understood_are_counted_and_listed() {
    let folder = Folder::with(&[("list.txt", &(lines([0, 1, 2], " ") + "stray words\n"))]);
    let outcome = folder.succeeds("convert list.txt --to tsv --out out.tsv");
    assert!(
        outcome.stderr.contains("1 line not understood: `stray words` (line 6)"),
        "{}",
        outcome.stderr
    );
    assert_eq!(folder.rows("out.skipped.tsv")[0]["place"], "list.txt:6");
}

#[test]
fn the_index_gives_entries_and_variants() {
    let folder = Folder::new();
    for (how, bytes) in saved::as_headed_table(&INDEX.replace(';', "\t")) {
        folder.write("index", bytes);
        folder.succeeds("convert index --to tsv --out out.tsv");
        let lexemes = folder.lexemes("out.tsv");
        let names = [
            "blöer VERB",
            "chaut ADJ",
            "mor NOUN",
            "mour NOUN",
            "mur1 NOUN",
            "mur2 NOUN",
            "taster VERB",
        ];
        assert!(lexemes.keys().eq(names), "{how}: {:?}", lexemes.keys());
        assert_eq!(
            (&*lexemes["mour NOUN"]["variant_of"], &*lexemes["mur1 NOUN"]["TL"]),
            ("mur1", "6:10:2")
        );
    }
}

#[test]
fn godefroy_gives_homographs_marks_and_references() {
    let folder = Folder::new();
    for (how, bytes) in
        saved::as_text(GODEFROY).into_iter().filter(|(how, _)| *how != "Windows-1252")
    {
        folder.write("g.txt", bytes);
        folder.succeeds("convert g.txt --to tsv --out out.tsv");
        let lexemes = folder.lexemes("out.tsv");
        assert_eq!(lexemes["mur2 ADJ"]["gloss"], "noir|sombre", "{how}");
        assert_eq!(lexemes["bloer VERB"]["valency"], "transitive|intransitive|pronominal");
        assert_eq!(lexemes["bloer VERB"]["valency_source"], "g.txt:3|g.txt:3|g.txt:3");
        assert_eq!(lexemes["tastir X"]["variant_of"], "taster");
    }
}

#[test]
fn wiktionary_gives_an_entry_for_each_part_of_speech() {
    let line = "boter|bote|bota\t<i>noun</i><br><ol><li>a push</li></ol><i>verb</i><br><ol><li>(transitive) Alternative form of bouter</li></ol>\n";
    let folder = Folder::with(&[("w.tsv", line)]);
    folder.succeeds("convert w.tsv --to tsv --out out.tsv");
    let lexemes = folder.lexemes("out.tsv");
    let (noun, verb) = (&lexemes["boter NOUN"], &lexemes["boter VERB"]);
    assert_eq!([&noun["forms"], &noun["gloss_en"]], ["", "a push"]);
    assert_eq!(
        [&verb["forms"], &verb["variant_of"], &verb["valency"]],
        ["boter|bote|bota", "bouter", "transitive"]
    );
}

#[test]
fn ancora_gives_frames_from_files_or_an_archive() {
    let folder = Folder::with(&[("lex/dar_fin.lex.xml", ANCORA)]);
    let mut archive = tar::Builder::new(Vec::new());
    archive.append_dir_all("lex", folder.path("lex")).unwrap();
    folder.write("verbs.tar.gz", saved::gzip(&archive.into_inner().unwrap()));
    for source in ["lex", "verbs.tar.gz"] {
        folder.succeeds(&format!("convert {source} --to tsv --out out.tsv"));
        let verb = &folder.lexemes("out.tsv")["dar fin VERB"];
        assert_eq!(
            [&verb["valency"], &verb["valency_source"], &verb["diatheses"]],
            ["<Suj:cln|sn,Obl:de-sn>", "dar_fin.lex.xml:3", "passive"]
        );
    }
}

#[test]
fn any_other_archive_of_lexicons_is_read_as_a_folder() {
    let members: [(&str, &[u8]); 3] = [
        ("words/README", b"Two lists of words.\n"),
        ("words/nouns.tsv", b"lemma\tupos\nroi\tNOUN\n"),
        ("words/verbs.csv", b"lemma;pos\r\nchanter;VERB\r\n"),
    ];
    let folder = Folder::new();
    folder.write("words.zip", saved::zip(&members));
    folder.write("words.tar.gz", saved::gzip(&saved::tar(&members)));
    folder.write("joined.tar", [saved::tar(&members[..2]), saved::tar(&members[2..])].concat());
    for archive in ["words.zip", "words.tar.gz", "joined.tar"] {
        folder.succeeds(&format!("convert {archive} --to tsv --out out.tsv"));
        let lemmas = Vec::from_iter(folder.rows("out.tsv").iter().map(|row| row["lemma"].clone()));
        assert_eq!(lemmas, ["roi", "chanter"], "{archive}");
    }
    folder.write("nested.tar", saved::tar(&[("words.tar", &saved::tar(&members))]));
    folder.fails("convert nested.tar --to tsv --out out.tsv", "words.tar: an archive");

    // A copy often breaks off at the end of a block, which may lie between two members.
    let whole = saved::tar(&members);
    for length in (512..whole.len() - 512).step_by(512) {
        folder.write("cut.tar", &whole[..length]);
        folder.fails("convert cut.tar --to tsv --out out.tsv", "the tar archive is truncated");
    }
}

const OWN: &str = r#"version = 1
line = '^(?<word>\w+) \((?<kind>\w)\) = (?<sense>.*)$'

[fields]
lemma = { from = "{word}", lower = true }
upos = { from = "{kind}", map = { NOUN = "n", VERB = "v" } }
meaning = { from = "{sense}", split = "/" }
"#;

#[test]
fn a_user_describes_a_dictionary_of_their_own() {
    let folder = Folder::with(&[("words.txt", "Hus (n) = house / home\nnonsense\n")]);
    let command = "convert words.txt --from own.toml --to tsv --out out.tsv";
    for (how, bytes) in saved::as_text(OWN) {
        folder.write("own.toml", bytes);
        folder.succeeds(command);
        assert_eq!(folder.lexemes("out.tsv")["hus NOUN"]["meaning"], "house|home", "{how}");
    }
    let faults = [
        ("{sense}", "{sens}", "own.toml:7: unknown slot `sens`; did you mean `sense`?"),
        ("(?<sense>", "((?<sense>", "own.toml:2: the pattern"),
        ("split", "spilt", "own.toml:7: unknown field `spilt`"),
        ("version = 1", "version = 2", "needs a newer enrich"),
    ];
    for (right, wrong, message) in faults {
        folder.write("own.toml", OWN.replace(right, wrong));
        folder.fails(command, message);
    }
    assert_eq!(
        folder.enrich("convert words.txt --from godfroy --to tsv --out out.tsv").status,
        Some(2)
    );
}

#[test]
fn mangled_sources_never_panic() {
    let triples = lines([0, 1, 2], " ");
    let folder = Folder::with(&[
        ("i.csv", INDEX),
        ("g.txt", GODEFROY),
        ("a.xml", ANCORA),
        ("t.txt", &triples),
        ("own.toml", OWN),
    ]);
    for name in ["i.csv", "g.txt", "a.xml", "t.txt"] {
        folder.survives_mangling(name, &format!("convert {name} --to tei --out out.xml"));
    }
    folder.survives_mangling("own.toml", "convert g.txt --from own.toml --to tsv --out out.tsv");
}
