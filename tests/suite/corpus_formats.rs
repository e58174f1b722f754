//! One text in every format of a corpus, with the mess that each format's makers put round it.

use crate::support::{Folder, in_project, rows, saved};

const LEXICON: &str = "lemma\tupos\tforms\nle\tDET\tli\nchevalier\tNOUN\t\nvenir\tVERB\tvint\nhui\tADV\t\nété\tNOUN\t\n";
const TEXT: &str = "li chevalier vint . | hui été";
const ANNOTATED: &str = "li/le/DET chevalier/chevalier/NOUN vint/venir/VERB . | hui été";

/// Each file of `tests/fixtures/texts`, the line that reports it, and whether its first words are annotated.
const FILES: [(&str, &str, bool); 14] = [
    ("plus.conllup", "CoNLL-U Plus: 1 file, 5 words", true),
    ("cwb.vrt", "vertical text: 1 file, 5 words", true),
    ("sketch-engine.txt", "vertical text: 1 file, 5 words", true),
    (
        "edition.xml",
        "TEI: 1 file, 5 words; left out: 1 deletion, 1 header, 1 note, 1 page mark, 2 variant readings",
        false,
    ),
    ("menota.xml", "TEI: 1 file, 5 words; left out: 2 tiers (dipl, facs)", true),
    ("alto.xml", "ALTO: 1 file, 5 words; left out: 1 note, 1 page mark", false),
    ("page.xml", "PAGE: 1 file, 5 words; left out: 1 note, 1 page mark", false),
    ("talk.eaf", "ELAN: 1 file, 5 words; left out: 2 tiers (ft, ref)", true),
    ("story.flextext", "FLExText: 1 file, 5 words; left out: 1 tier (gls)", true),
    ("toolbox.txt", "Toolbox: 1 file, 5 words; left out: 4 tiers (\\ft, \\ge, \\id, \\ref)", true),
    ("page.html", "HTML: 1 file, 5 words; left out: 2 code blocks, 1 page control, 1 title", false),
    ("document.xml", "docx: 1 file, 5 words; left out: 1 deletion, 1 hidden run, 1 note", false),
    ("content.xml", "odt: 1 file, 5 words; left out: 1 deletion, 1 note", false),
    ("plain.txt", "plain text: 1 file, 5 words; left out: 1 line", false),
];

fn fixture(name: &str) -> String {
    std::fs::read_to_string(in_project("tests/fixtures/texts").join(name)).unwrap()
}

fn folder(name: &str, content: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::with(&[("lexicon.tsv", LEXICON)]);
    folder.write(name, content);
    folder
}

/// A word processor's file round its main part, and any other file as it is.
fn packaged(name: &str, content: Vec<u8>) -> (&str, Vec<u8>) {
    match name {
        "document.xml" => (
            "a.docx",
            saved::zip(&[("[Content_Types].xml", b"<Types/>"), ("word/document.xml", &content)]),
        ),
        "content.xml" => (
            "a.odt",
            saved::zip(&[
                ("mimetype", b"application/vnd.oasis.opendocument.text"),
                (name, &content),
            ]),
        ),
        _ => (name, content),
    }
}

/// The sentences that `tag` makes of a file, without numbers and page marks.
fn sentences(folder: &Folder, arguments: &str) -> String {
    folder
        .write("old.tagger", std::fs::read(in_project("tests/fixtures/taggers/1.tagger")).unwrap());
    let tagged = folder.succeeds(&format!("tag {arguments} --model old.tagger")).stdout;
    let forms = |sentence: &str| {
        let forms = sentence.lines().filter_map(|line| line.split('\t').nth(1));
        Vec::from_iter(forms.filter(|form| !form.contains(char::is_numeric))).join(" ")
    };
    Vec::from_iter(tagged.trim().split("\n\n").map(forms)).join(" | ").replace(['[', ']'], "")
}

#[test]
fn every_format_gives_its_text_alone_and_says_what_it_left_out() {
    for (name, line, _) in FILES {
        let (name, bytes) = packaged(name, fixture(name).into());
        let folder = folder(name, &bytes);
        assert_eq!(sentences(&folder, name), TEXT, "{name}");
        folder.write("no-extension", &bytes);
        let said =
            folder.succeeds("evaluate coverage --lexicon lexicon.tsv --corpus no-extension").stderr;
        assert_eq!(said.lines().next(), Some(&*format!("corpus, {line}")), "{name}");
    }
}

#[test]
fn every_format_gives_the_same_however_it_was_saved() {
    for (name, ..) in FILES {
        for (how, bytes) in saved::as_text(&fixture(name)) {
            let (name, bytes) = packaged(name, bytes);
            assert_eq!(folder(name, bytes).coverage(name), (5, 5), "{name}: {how}");
        }
    }
}

#[test]
fn lemmas_and_tags_are_read_where_there_are_any() {
    let expected = ANNOTATED.split(' ').filter(|word| word.contains('/'));
    for (name, ..) in FILES.into_iter().filter(|(.., is_annotated)| *is_annotated) {
        let folder = folder(name, fixture(name));
        folder.succeeds(&format!("convert {name} --out words.tsv"));
        let words = rows(&folder.read("words.tsv"));
        let words =
            words.iter().map(|row| format!("{}/{}/{}", row["forms"], row["lemma"], row["upos"]));
        assert_eq!(Vec::from_iter(words), Vec::from_iter(expected.clone()), "{name}");
    }
}

#[test]
fn the_dialects_of_each_format_give_their_words() {
    let tei = |body: &str| format!("<TEI><text><body>{body}</body></text></TEI>");
    for (content, expected) in [
        (tei(r#"<div type="edition"><ab>li<g type="interpunct"/>che<gap/>val<gap unit="line"/>vint</ab></div><div type="translation">the</div>"#), "li cheval vint"),
        (tei(r#"<div type="translation">li<caesura/>roi</div>"#), "li roi"),
        (tei("<choice><orig>li</orig><reg/></choice> <choice><sic>li</sic><corr/></choice>"), "li"),
        (tei("<app><rdgGrp><rdg>li</rdg></rdgGrp><rdg>le</rdg></app>"), "li"),
        ("<html><p hidden>a<p>li<ul><li hidden>b</ul><i style='display: none'>c</i><ruby>roi<rt>d</ruby> vint".into(), "li roi vint"),
    ] {
        assert_eq!(sentences(&folder("a", &content), "a"), expected, "{content}");
    }
}

#[test]
fn the_dialects_of_each_format_give_their_lemmas() {
    let tei = |body: &str| format!("<TEI><text><body>{body}</body></text></TEI>");
    let partly_parted = fixture("talk.eaf").replace("li chevalier vint.", "li chevalier vint hui.");
    for (content, flags, expected) in [
        (
            tei(
                r##"<w id="a"><txm:form>rois</txm:form><txm:ana type="#frpos">NOMcom</txm:ana><txm:ana type="#frlemma">roi</txm:ana></w>"##,
            ),
            "",
            "roi NOUN",
        ),
        (tei(r#"<w lemma="roi" msd="UPosTag=NOUN|Case=Nom">rois</w>"#), "", "roi NOUN"),
        (
            "<s>\nDogs\tdogs\tNNS\t|dog|\ndo\tdo\tVB\tdo|doe\n.\t.\tSENT\t.\n</s>".into(),
            "",
            "dog NNS",
        ),
        ("<s>\nrois\troi\tNOUN\tking\n</s>".into(), "--corpus-column lemma=4", "king NOUN"),
        ("rois\tNOUN\troi\nvint\tVERB\t<unknown>\n".into(), "", "roi NOUN"),
        (
            "\\tx dunno   ok  rois\n\\mb do know     roi\n\\ps v  v        n\n".into(),
            "",
            "roi NOUN",
        ),
    ] {
        let folder = folder("a", &content);
        folder.succeeds(&format!("convert a --out a.tsv {flags}"));
        assert_eq!(Vec::from_iter(folder.lexemes("a.tsv").into_keys()), [expected], "{content}");
    }
    assert_eq!(folder("a.eaf", partly_parted).coverage("a.eaf"), (6, 6));
}

#[test]
fn the_columns_of_conllu_plus_come_back_from_a_tagger() {
    let folder = folder("a.conllu", fixture("plus.conllup"));
    let tagged = folder.succeeds("tag a.conllu --train a.conllu").stdout;
    assert!(
        tagged.contains("3\tvint\tvenir\tVERB\t_\t_\t_\t_\t_\tPARSEME:MWE=1:VID\n"),
        "{tagged}"
    );
}

#[test]
fn a_tier_that_is_in_doubt_is_asked_for() {
    let two_spellings =
        r#"<item type="txt" lang="fro">hui</item><item type="txt" lang="fro-fonipa">ɥi</item>"#;
    for (name, content, tiers, choice) in [
        ("a.eaf", fixture("talk.eaf").replace("\"ft@A\"", "\"orth@A\""), "`tx@A`", "tx"),
        (
            "a.eaf",
            fixture("talk.eaf")
                .replace("\"tx@", "\"ab@")
                .replace("\"words@", "\"cd@")
                .replace(
                    r#""ft@A" LINGUISTIC_TYPE_REF="association" PARTICIPANT="A" PARENT_REF="ab@A""#,
                    r#""ef""#,
                )
                .replace("\"lemma@", "\"gloss@"),
            "`ab@A`",
            "ab",
        ),
        (
            "a.txt",
            fixture("toolbox.txt").replace("\\tx", "\\ab").replace("\\ge", "\\cd"),
            "`ab`, `cd`",
            "ab",
        ),
        (
            "a.flextext",
            fixture("story.flextext")
                .replace(r#"<item type="txt" lang="fro">hui</item>"#, two_spellings),
            "`fro`, `fro-fonipa`",
            "fro",
        ),
    ] {
        let folder = folder(name, content);
        let call = format!("evaluate coverage --lexicon lexicon.tsv --corpus {name}");
        folder.fails(&call, "to choose one, give --tier");
        folder.fails(&format!("{call} --tier zz"), tiers);
        assert_eq!(folder.coverage(&format!("{name} --tier {choice}")), (5, 5), "{name}");
    }
    let stranger = fixture("talk.eaf").replace(r#""tx@B""#, r#""Mary""#);
    let said = folder("a.eaf", &stranger).succeeds("train --corpus a.eaf --out a.bin").stderr;
    assert!(said.contains("the tier `Mary` is left out"), "{said}");
    folder("a.eaf", stranger.replace("tx@A", "Spanish text"))
        .fails("train --corpus a.eaf --out a.bin", "--tier");
    let menota = folder("a.xml", fixture("menota.xml"));
    assert_eq!(sentences(&menota, "a.xml --tier dipl"), "li cheualier uint . | hui été");
}

#[test]
fn archives_are_read_as_folders_and_packed_files_as_they_unpack() {
    let (text, page) = (fixture("plain.txt"), fixture("page.xml"));
    let members: [(&str, &[u8]); 6] = [
        ("texts/b.xml", page.as_bytes()),
        ("texts\\a.txt.gz", &saved::gzip(text.as_bytes())),
        ("texts/mets.xml", b"<mets><file>li</file></mets>"),
        ("texts/README", b"li"),
        ("texts/scan.png", b"\x89PNG\0\0"),
        ("__MACOSX/texts/._a.txt", b"\0\x05"),
    ];
    let folder = folder("a.zip", saved::zip(&members));
    folder.write("a.tar.bz2", saved::bzip2(&saved::tar(&members)));
    folder
        .write("a.txt.xz", std::fs::read(in_project("tests/fixtures/texts/plain.txt.xz")).unwrap());
    folder.write("lexicon.tsv", saved::zip(&[("words.tsv", LEXICON.as_bytes())]));
    assert_eq!(folder.coverage("a.zip a.tar.bz2 a.txt.xz"), (25, 25));
    let said = folder.succeeds("train --corpus a.zip --out a.bin").stderr;
    assert!(said.contains("mets.xml: skipped, as this is XML with the root <mets>"), "{said}");
    folder.fails("train --corpus a.zip --out a.zip", "is an input");
    folder.fails("tag a.zip --train a.zip", "an archive of several files");
    for name in ["a.zip", "a.tar.bz2", "a.txt.xz"] {
        folder.write(name, &folder.bytes(name)[..60]);
        folder.fails(&format!("train --corpus {name} --out a.bin"), "truncated or damaged");
    }
}

#[test]
fn markup_that_no_reader_claims_is_refused_by_name() {
    for (content, name) in [
        (r"{\rtf1\ansi li rois\par}".as_bytes(), "RTF"),
        (b"<catalogue><item>li rois</item></catalogue>", "XML with the root <catalogue>"),
        (b"\\documentclass{book}\n\\begin{document}\nli rois", "LaTeX"),
        (b"[{\"text\": \"li rois\"}]", "JSON"),
        (b"\\_sh v3.0 400 MDF\n\\lx roi\n\\ge king\n", "a Toolbox dictionary"),
        (b"1\n00:00:01,000 --> 00:00:02,000\nli rois\n", "subtitles"),
        (b"The/DT old/JJ ,/, dog/NN barks/VBZ ./.\n", "text with tags"),
        (b"%PDF-1.7\nli rois", "PDF"),
        (&saved::zip(&[("mimetype", b"application/epub+zip")]), "an office file"),
    ] {
        folder("a", content).fails("train --corpus a --out a.bin", name);
    }
    for prose in ["<L>i chevalier", "(li) chevalier", "{li} chevalier", "li\nchevalier\n"] {
        assert_eq!(folder("a", prose).coverage("a"), (2, 2), "{prose}");
    }
}

#[test]
fn mangled_texts_never_panic() {
    for (name, ..) in FILES {
        let folder = folder(name, fixture(name));
        folder.survives_mangling(
            name,
            &format!("evaluate coverage --lexicon lexicon.tsv --corpus {name}"),
        );
    }
}
