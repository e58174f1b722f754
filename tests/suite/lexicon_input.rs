//! The lexicon table, as people save it.

use crate::support::{Folder, saved};

const LEXICON: &str = "lemma\tupos\tvariant_of\tforms\tvalency
öir1\tVERB\t\töi|öez\ttransitive
oïr\tVERB\töir1\t\t
entr'aidier\tVERB\t\t\tpronominal
entraidier\tVERB\tentr'aidier\t\t
NA\tNOUN\t\tnull|1e5\t
\"a\tNOUN\t\t\t
";
const RUN: &str = "run --lexicon lexicon --corpus text.txt --dimension 8 --clusters 2";

fn folder(lexicon: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::with(&[("text.txt", "Öez, seignor: NA null 1e5 oïr.")]);
    folder.write("lexicon", lexicon);
    folder
}

fn results(lexicon: impl AsRef<[u8]>) -> [String; 2] {
    let folder = folder(lexicon);
    folder.succeeds(RUN);
    ["out/propositions.tsv", "out/lexemes.tsv"].map(|name| folder.read(name))
}

#[test]
fn every_way_of_saving_it_gives_the_same_result() {
    let clean = results(LEXICON);
    assert!(clean[0].contains("\tvalency\toïr\tVERB\ttransitive\t"));
    assert!(clean[1].contains("\nNA\tNOUN\t3\t") && clean[1].contains("\n\"a\tNOUN\t0\t"));
    for (how, bytes) in saved::as_headed_table(LEXICON) {
        assert_eq!(results(bytes), clean, "{how}");
    }
    let renamed = LEXICON
        .replace("lemma\tupos\tvariant_of", "Lemme\tPOS\tVariant of")
        .replace("NOUN", "NOMcom");
    assert_eq!(results(renamed), clean);
}

#[test]
fn either_apostrophe_names_the_same_lexeme_and_keeps_its_spelling() {
    let curly = results(LEXICON.replacen('\'', "’", 1));
    assert!(curly[1].contains("entr’aidier"));
    assert_eq!(curly.map(|file| file.replace('’', "'")), results(LEXICON));
}

#[test]
fn what_is_not_understood_comes_back() {
    let lexicon = "# By the team\nnote\tlemma\tupos\tnote\nold\troi\tNOMcom\t\"sic\n# Doubtful\n\trei\tNennwort\t\nstray\t\t\tcell\n# End\n";
    let folder = folder(lexicon);
    let warnings = folder.succeeds(&format!("{RUN} --kinds valency")).stderr;
    assert!(
        warnings.contains("1 row with a tag that no map knows")
            && warnings.contains("`Nennwort` (line 5)")
    );
    assert!(warnings.contains("1 row with no lemma"));
    let expected = "# By the team\nnote\tlemma\tupos\tnote\tproposed_valency\nold\troi\tNOMcom\t\"sic\t\n# Doubtful\n\trei\tNennwort\t\t\nstray\t\t\tcell\n# End\n";
    assert_eq!(folder.read("out/lexicon.tsv"), expected);

    folder.write("lexicon", expected);
    folder.succeeds(&format!("{RUN} --kinds valency"));
    assert_eq!(folder.read("out/lexicon.tsv"), expected);
}

#[test]
fn rows_and_files_of_one_lexeme_are_merged_with_a_warning() {
    let folder = folder("lemma\tupos\tforms\tgloss\nroi\tNOUN\trois\tking\n");
    folder.write("more.csv", "forms,pos,lemma,gloss,page\nreis|rois,NOUN,roi,ruler,12\n");
    let outcome = folder.succeeds(&format!("{RUN} --lexicon more.csv --kinds valency"));
    assert!(outcome.stderr.contains("more.csv: 1 row repeating a lexeme"));
    assert_eq!(
        folder.read("out/lexicon.tsv").lines().nth(1),
        Some("roi\tNOUN\trois|reis\tking|ruler\t12\t")
    );
}

#[test]
fn flags_settle_headings_tags_and_encodings() {
    let folder = folder(b"Stichwort;Wortart\nbont\x8E;Hw.\n");
    folder.write("tags.tsv", "tag\tupos\nHw.\tNOUN\n");
    folder.fails(&format!("{RUN} --encoding macintosh"), "--column lemma=HEADING");
    folder.succeeds(&format!(
        "{RUN} --encoding macintosh --column lemma=Stichwort --column upos=2 --tagset tags.tsv"
    ));
    assert!(folder.read("out/lexemes.tsv").contains("\nbonté\tNOUN\t"));
}

#[test]
fn a_legacy_encoding_is_guessed_and_named_with_some_of_its_words() {
    for (encoding, words) in [
        (encoding_rs::WINDOWS_1250, "łódź świeca pszczoła źrebię gęś ściana mąka"),
        (encoding_rs::WINDOWS_1251, "поклон грамота мать сын"),
        (encoding_rs::WINDOWS_1252, "bonté fenêtre garçon cœur"),
    ] {
        let rows = String::from_iter(words.split(' ').map(|word| format!("{word}\tNOUN\n")));
        let table = format!("lemma\tupos\n{rows}");
        let folder = folder(encoding.encode(&table).0);
        let told = folder.succeeds("convert lexicon --out read.tsv").stderr;
        let first = words.split(' ').next().unwrap();
        assert!(told.contains(&format!("as {}, which gives `{first}`", encoding.name())), "{told}");
        assert_eq!(folder.read("read.tsv"), table);
    }
}

#[test]
fn a_file_of_the_original_alexina_compiler_is_in_latin_1() {
    let folder = Folder::new();
    folder.write("ponct.lex", b"\xA0\xBB\tponctw\t\xBB\t\n\xAB\xA0\tponctw\t\xAB\t\n");
    folder.succeeds("convert ponct.lex --out read.tsv");
    assert_eq!(Vec::from_iter(folder.lexemes("read.tsv").into_keys()), ["« PUNCT", "» PUNCT"]);
}

#[test]
fn a_tag_with_a_dot_is_a_contraction_only_if_each_part_is_a_tag() {
    let tags = ["PRE.DETdef", "adp+det", "part. passé", "adj.num", "ADJ.POSS", "noun+"];
    let rows = String::from_iter(tags.iter().map(|tag| format!("a{}\t{tag}\n", tag.len())));
    let folder = folder(format!("lemma\tupos\n{rows}"));
    folder.succeeds("convert lexicon --out read.jsonl");
    let upos = |line: &str| serde_json::from_str::<serde_json::Value>(line).unwrap()["upos"].take();
    let read = folder.read("read.jsonl");
    assert_eq!(Vec::from_iter(read.lines().map(upos)), [&["ADP", "ADP"], &tags[2..]].concat());

    assert!(folder.succeeds("convert read.jsonl --out a.tsv").stderr.contains("`part. passé`"));
    folder.write("tags.tsv", "tag\tupos\npart. passé\tVERB\n");
    folder.succeeds("convert read.jsonl --tagset tags.tsv --out mapped.jsonl");
    assert_eq!(upos(folder.read("mapped.jsonl").lines().nth(2).unwrap()), "VERB");
}

#[test]
fn faults_are_named_with_their_line() {
    let truncated = saved::gzip(LEXICON.as_bytes());
    let cases: [(&[u8], &str); 10] = [
        (b"lemma\tforms\nroi\trois\n", "lexicon:1: missing column `upos`"),
        (b"upos\theadword\nNOUN\troi\n", "lexicon:1: missing column `lemma`"),
        (b"", "lexicon: the table is empty"),
        (b"lemma\tupos\n", "the lexicon is empty"),
        (b"lemma\tupos\tLemma\n", "lexicon:1: two columns are headed `lemma`"),
        (b"lemma,upos\n\nroi,NOUN,king\n", "lexicon:3: 3 cells under 2 headings"),
        (
            b"lemma,upos,note\nroi,NOUN,\"a\nb\"\nrei,NOUN,\"open\nloi,NOUN,\n",
            "lexicon:4: a quote opens",
        ),
        (
            b"lemma\tupos\tforms\tforms_status\nroi\tNOUN\trois\tsure\n",
            "lexicon:2: unknown status `sure`",
        ),
        (&truncated[..30], "the gzip data is truncated"),
        (b"PK\x03\x04junk", "not a readable xlsx workbook"),
    ];
    for (lexicon, expected) in cases {
        folder(lexicon).fails(RUN, expected);
    }
}

#[test]
fn a_file_that_unpacks_without_end_is_refused() {
    folder(saved::gzip(&vec![b'a'; 1 << 24]).repeat(17)).fails(RUN, "unpacks to more than 256 MiB");
}

#[test]
fn mangled_tables_never_panic() {
    let folder = folder("");
    for (_, bytes) in saved::as_table(LEXICON)
        .iter()
        .filter(|(how, _)| ["CR", "commas", "a workbook"].contains(how))
    {
        for copy in saved::mangled(bytes, 40) {
            folder.write("lexicon", copy);
            assert!(matches!(folder.enrich(RUN).status, Some(0 | 1)));
        }
    }
}

#[test]
fn a_column_called_status_is_read_if_it_holds_only_statuses() {
    for (other, expected) in [("", "proposed"), ("obsolete", "")] {
        let table = format!("lemma,upos,Status\nroi,NOUN,proposed\nlai,NOUN,{other}\n");
        let folder = Folder::with(&[("lexicon.csv", &table)]);
        folder.succeeds("convert lexicon.csv --out read.tsv");
        let roi = &folder.rows("read.tsv")[0];
        assert_eq!(roi.get("lemma_status").map_or("", |status| status), expected);
    }
}

#[test]
fn lists_are_parted_as_a_flag_or_a_project_file_says() {
    let folder = Folder::with(&[
        ("a.tsv", "Wort\tupos\tforms\tvalency\ngân\tVERB\tgât, gie|gânt\t<Suj:cln,Obj:sn>\n"),
        ("p.toml", "list_separator = \",\"\ncolumns = { lemma = \"Wort\" }\n"),
    ]);
    let unparted = folder.succeeds("convert a.tsv --column lemma=Wort --out b.tsv");
    assert!(unparted.stderr.contains("--list-separator"));
    for flags in ["--column lemma=Wort --list-separator ,", "--settings p.toml"] {
        assert_eq!(folder.succeeds(&format!("convert a.tsv {flags} --out b.tsv")).stderr, "");
        let row = &folder.rows("b.tsv")[0];
        assert_eq!([&row["forms"], &row["valency"]], ["gât|gie|gânt", "<Suj:cln,Obj:sn>"]);
    }
    for flags in ["--list-separator a", "--settings absent.toml"] {
        assert_eq!(folder.enrich(&format!("convert a.tsv {flags} --out b.tsv")).status, Some(2));
    }
}

#[test]
fn a_gloss_that_looks_like_a_heading_is_not_taken_for_the_header() {
    let table = "Mein Wörterbuch\nWort\tArt\tSinn\nberc\tstm.\tBerg\ntac\tstm.\tTag\n";
    let folder = Folder::with(&[("a.tsv", table)]);
    folder.fails(
        "convert a.tsv --out b.tsv",
        "a.tsv:2: missing column `lemma` in the header `Wort, Art",
    );
}
