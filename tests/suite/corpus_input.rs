//! Corpora in every format, as people save them.

use crate::support::{Folder, saved};

const LEXICON: &str = "lemma\tupos\tforms\nle\tDET\tl'\nété\tNOUN\t\nestre\tVERB\tété|fu\nfolio\tNOUN\tfolios\nNA\tNOUN\t1e5\n";
const RUN: &str = "run --lexicon lexicon.tsv --corpus corpus --dimension 8 --kinds pseudo-synonym";

const PLAIN: &str = "#META# Title :: été\nL'été fu été.\nFolio2v 12\n\"1e5\" NA\n";
const PYRRHA: &str = "form\tlemma\tPOS\tmorph
[REF:a_1]\tRef.\tOUT\t_
L'\tle\tDETdef\t_
été\tété\tNOMcom\t_
fu\testre\tVERcjg\t_
été\testre\tVERppe\t_
\"\t\"\tPONpga\t_
1e5\tNA\tNomCom\t_
,\t,\tPONfbl\t_
NA\tNA\tNOMcom\t_
";
const HEADERLESS: &str = "L'\tDET\tle\nété\tNOUN\tété\nfu\tVERB\testre\nété\tVERB\testre\n\"\tPUNCT\t\"\n1e5\tNOUN\tNA\nNA\tNOUN\tNA\n";
const CONLLU: &str = "# text = L'été fu été
1-2\tL'été\t_\t_\t_\t_\t_\t_\t_\t_
1\tL'\tle\tDET\t_\t_\t2\tdet\t_\t_
2\tété\tété\tNOUN\t_\t_\t3\tnsubj\t_\t_
3\tfu\t_\t_\tVERcjg\t_\t0\troot\t_\t_
3.1\tfu\testre\tVERB\t_\t_\t_\t_\t_\t_
4\tété\testre\tVERB\t_\t_\t3\tdep\t_\t_

1\t\"\t\"\tPUNCT\t_\t_\t2\tpunct\t_\t_
2\t1e5\tNA\tNOUN\t_\t_\t0\troot\t_\t_
3\tNA\tNA\tNOUN\t_\t_\t2\tdep\t_\t_
";
const TEI: &str = r#"<?xml version="1.0"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><title>été</title></teiHeader>
<text><body><l><w pos="DETdef">L<reg>'</reg></w><w pos="NOMcom" lemma="été">&#233;t<hi>é</hi></w>
<choice><sic><w pos="NOMcom">été</w></sic><corr><w type="VERcjg">fu</w></corr></choice><note>été</note>
<w pos="VERppe">é<lb break="no"/>
  té</w><pc>&quot;</pc><w pos="NOUN">1e5</w><w pos="NOUN">NA</w></l></body></text></TEI>
"#;

/// The occurrences and basis of each lexeme, and the number of words.
const TAGGED: &str = "1 tagged, 1 tagged, 2 tagged, 0 subwords, 2 tagged, 6 words";
const UNTAGGED: &str = "1 untagged, 2 untagged, 3 untagged, 0 subwords, 2 untagged, 6 words";

fn folder(name: &str, content: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::with(&[("lexicon.tsv", LEXICON)]);
    folder.write(&format!("corpus/{name}"), content);
    folder
}

fn counts(folder: &Folder, flags: &str) -> String {
    folder.succeeds(&format!("{RUN} {flags}"));
    let lexemes = folder
        .rows("out/lexemes.tsv")
        .into_iter()
        .map(|row| format!("{} {}, ", row["occurrences"], row["basis"]));
    format!(
        "{}{} words",
        lexemes.collect::<String>(),
        folder.json("out/run.json")["counts"]["words"]
    )
}

#[test]
fn every_format_gives_the_right_counts_however_it_was_saved() {
    let formats = [
        ("a.txt", PLAIN, saved::as_text(PLAIN), UNTAGGED),
        ("a.tsv", PYRRHA, saved::as_headed_table(PYRRHA), TAGGED),
        ("a.tsv", HEADERLESS, saved::as_table(HEADERLESS), TAGGED),
        ("a.conllu", CONLLU, saved::as_text(CONLLU), TAGGED),
        ("a.xml", TEI, saved::as_text(TEI), TAGGED),
    ];
    for (name, clean, ways, expected) in formats {
        assert_eq!(counts(&folder("no-extension", clean), ""), expected, "{clean}");
        assert_eq!(counts(&folder(name, clean.replace("L'", "L’")), ""), expected, "{clean}");
        for (how, bytes) in ways {
            assert_eq!(counts(&folder(name, bytes), ""), expected, "{how}: {clean}");
        }
    }
}

#[test]
fn tei_without_words_is_running_text() {
    let tei = "<TEI><text><front>été</front><body><l>L'é<supplied>t</supplied>é fu</l><l>é-<lb break='no'/>té<note>été</note> 1e5 NA</l></body></text></TEI>";
    assert_eq!(counts(&folder("a.xml", tei), ""), UNTAGGED);
}

#[test]
fn a_mixed_folder_adds_up_and_reports_what_it_left_out() {
    let folder = folder("a.txt", PLAIN);
    folder.write("corpus/deep/b.conllu.gz", saved::gzip(CONLLU.as_bytes()));
    folder.write("corpus/c.tsv", PYRRHA.replace("DETdef", "Article"));
    folder.write("corpus/README.md", "été");
    folder.write("corpus/scan.png", b"\x89PNG\0\0\0");
    folder.write("corpus/.hidden", "été");
    assert_eq!(counts(&folder, ""), "1 tagged, 2 tagged, 4 tagged, 0 subwords, 4 tagged, 18 words");
    let warnings = folder.json("out/run.json")["warnings"].to_string();
    for expected in
        ["README.md: skipped", "scan.png: skipped", "1 line skipped", "`Article` (corpus/c.tsv:3)"]
    {
        assert!(warnings.contains(expected), "{expected} in {warnings}");
    }
}

#[test]
fn flags_name_columns_that_cannot_be_guessed() {
    let renamed = folder("a.csv", PYRRHA.replace("form\tlemma\tPOS", "graphie\tvedette\tsyntag"));
    assert_eq!(
        counts(&renamed, "--corpus-column form=graphie --corpus-column upos=syntag"),
        TAGGED
    );
    let unknown_tags = folder("a.tsv", "été\tsubst\nfu\tverbe\n");
    unknown_tags.fails(RUN, "a.tsv:1: missing column `form`");
    assert!(
        counts(&unknown_tags, "--corpus-column form=1 --corpus-column upos=2").ends_with("2 words")
    );
}

#[test]
fn faults_are_named_with_their_line() {
    let cases = [
        ("a.txt", "# nothing\n12 .\n".to_owned(), "corpus: the corpus is empty"),
        ("a.conllu", CONLLU.replace("\tnsubj", ""), "a.conllu:4: 9 columns where CoNLL-U has 10"),
        ("a.conllu", CONLLU.replace("3.1", "x"), "a.conllu:6: `x` is not an ID"),
        ("a.conllu", CONLLU.replace("1-2", "1-999999999"), "a.conllu:2: the range"),
        ("a.tsv", PYRRHA.replace("VERcjg", "VER\tcjg"), "a.tsv:5: 5 cells in a table of 4 columns"),
        ("a.tsv", "lemma\tPOS\nle\tDETdef\n".to_owned(), "a.tsv:1: missing column `form`"),
        ("a.xml", TEI.replace("</note>", "</nota>"), "a.xml:4: not well-formed XML"),
        ("a.xml", TEI.replace("</body></text></TEI>", ""), "a.xml:3: <body> is never closed"),
        ("a.xml", "<TEI>".repeat(2000), "nested more than 1000 deep"),
    ];
    for (name, content, expected) in cases {
        folder(name, content).fails(RUN, expected);
    }
}

#[test]
fn mangled_corpora_never_panic() {
    for (name, clean) in [
        ("a.txt", PLAIN),
        ("a.tsv", PYRRHA),
        ("a.tsv", HEADERLESS),
        ("a.conllu", CONLLU),
        ("a.xml", TEI),
    ] {
        for copy in saved::mangled(clean.as_bytes(), 30) {
            assert!(matches!(folder(name, copy).enrich(RUN).status, Some(0 | 1)));
        }
    }
}

#[test]
fn prose_is_never_read_as_columns() {
    let without_line_breaks = format!("#META# {}", "li rois ".repeat(200));
    for (text, words) in [
        ("Li rois ot X chevaliers.", 5),
        ("Charles X regna\nLouis X mourut\n", 6),
        ("Charles, X, roi de France\nLi rois vint a la cort\n", 11),
        ("X\tLi rois vint\nX\tLa dame vint\n", 8),
        ("Chapitre\tX\nLi rois vint\n", 5),
        ("Pro deo amur\nPro christian poblo\n", 6),
        ("IL PART DEMAIN", 3),
        ("LI PRE EST VERT\nSON NOM\nIL PART A LA CORT\n", 11),
        ("Take a, word, tag, and go\nfar away, at last\n", 10),
        (&without_line_breaks, 401),
    ] {
        assert_eq!(folder("a.txt", text).coverage("corpus").0, words, "{text}");
    }
}

#[test]
fn columns_need_no_tabs_and_no_header() {
    for table in ["été NOUN été\nfu VERB estre\nok X ok\n", "été;NOMcom\nfu;VERcjg\nok;ETR\n"]
    {
        assert_eq!(folder("a.txt", table).coverage("corpus"), (3, 2), "{table}");
    }
}
