//! `--to source`: the user's own dictionary, with only the review's changes.

use serde_json::json;

use crate::dictionaries::{FILES, fixture, homographs, lexemes};
use crate::support::browser::Browser;
use crate::support::server::Server;
use crate::support::{Folder, in_project, saved, with_real_data};

const CORPUS: &str = "1\ttamoz\ttamo\tNOUN\t_\t_\t_\t_\t_\t_\n\n";

/// The dictionary is in `lexicon.db` alone.
pub(crate) fn loaded(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Folder {
    let folder =
        Folder::with(&[("a.conllu", &CORPUS.repeat(9)), ("tags.tsv", "tag\tupos\nideoph.\tADV\n")]);
    folder.write(name, content);
    folder.succeeds(&format!("run --lexicon {name} --corpus a.conllu --out out {flags}"));
    folder.succeeds("load out --db lexicon.db");
    std::fs::remove_file(folder.path(name)).unwrap();
    std::fs::remove_dir_all(folder.path("out")).unwrap();
    folder
}

pub(crate) fn given_back(folder: &Folder) -> String {
    folder.succeeds("export --db lexicon.db --to source --out back");
    folder.read("back")
}

/// A file with the date of modification that the fixture has, in place of the time of the test.
pub(crate) fn backdated(file: &str) -> String {
    let date = regex::Regex::new(r#"dateModified="[^"]*""#).unwrap();
    date.replace_all(file, r#"dateModified="2020-01-01T00:00:00Z""#).into_owned()
}

/// The file, given back with what the rows of a table add to it.
fn with_rows(name: &str, content: impl AsRef<[u8]>, rows: &str) -> Folder {
    let folder = Folder::with(&[(
        "more.tsv",
        &format!("lemma\tupos\tforms\tvariant_of\tvalency\n{rows}\n"),
    )]);
    folder.write(name, content);
    folder.succeeds(&format!("convert {name} more.tsv --to source --out back"));
    folder
}

#[test]
fn an_accepted_form_is_all_that_changes() {
    let added = [
        (
            "</number></gramGrp></form>",
            "\n      <form type=\"inflected\"><orth>tamoz</orth></form>",
        ),
        (
            "value=\"plural\"/></variant>",
            "\n<variant><form lang=\"qaa\"><text>tamoz</text></form><trait name=\"morph-type\" value=\"stem\"/><trait name=\"paradigm\" value=\"inflected form\"/></variant>",
        ),
        ("\\zz ask again", "\n\\pdv tamoz"),
    ];
    for (name, (place, line)) in FILES.into_iter().zip(added) {
        let original = fixture(name);
        let folder = loaded(name, &original, "--tagset tags.tsv");
        assert_eq!(given_back(&folder), original);
        let server = Server::start(&folder, "");
        server.decide("accept", "form", "tamo", "tamoz");
        assert_eq!(
            backdated(&given_back(&folder)),
            original.replace(place, &format!("{place}{line}"))
        );
        assert!(!folder.path("back.unwritten.tsv").exists());
    }
}

#[test]
fn glosses_reach_the_cards_of_the_report_and_of_the_workbench() {
    let Some(browser) = Browser::start() else { return };
    let folder =
        Folder::with(&[("a.conllu", &CORPUS.repeat(9)), ("a.lift", &fixture("words.lift"))]);
    folder.succeeds("run --lexicon a.lift --corpus a.conllu --kinds form --out out");
    browser.open(&format!("file://{}", folder.path("out/report.html").display()));
    browser.sees("#table tbody", "tamoz");
    browser.click(".proposition");
    browser.sees(".detail", "house");
    folder.succeeds("load out --db lexicon.db");
    let server = Server::start(&folder, "");
    browser.open(&server.page("cards?kind=form"));
    browser.sees(".gloss", "house");
}

#[test]
fn a_file_keeps_its_encoding_line_ends_and_accents() {
    for name in FILES {
        let changed = with_rows(name, fixture(name), "été\tNOUN\tétés").read("back");
        assert!(changed.contains("étés"));
        for ((way, before), (_, after)) in
            saved::as_text(&fixture(name)).into_iter().zip(saved::as_text(&changed))
        {
            if way != "gzip" {
                assert_eq!(with_rows(name, &before, "").bytes("back"), before, "{name}, {way}");
            }
            // The mark in mid-file stands before the last line, which may be a new one.
            if !matches!(way, "gzip" | "mark in mid-file") {
                assert_eq!(
                    with_rows(name, &before, "été\tNOUN\tétés").bytes("back"),
                    after,
                    "{name}, {way}"
                );
            }
        }
    }
}

#[test]
fn variants_and_new_entries_are_said_in_the_formats_own_way() {
    let rows = "tam\tNOUN\t\ttamo\nété\tNOUN\t\ttamo\nsol\tNOUN\tsols";
    let expected = [
        [
            r#"<form type="variant"><orth>tam</orth></form>"#,
            r##"target="#tamo">tamo</ref></xr></entry>"##,
            r#"<gram type="pos">n.</gram>"#,
        ],
        [
            r#"<variant><form lang="qaa"><text>tam</text></form><trait name="morph-type" value="stem"/></variant>"#,
            r#"<relation type="_component-lexeme" ref="tamo_1">"#,
            "</entry>\n<entry id=\"id-",
        ],
        [
            "\\zz ask again\n\\va tam\n\\dt",
            "wind\n\\mn tamo\n\\dt",
            "2020\n\n\\lx sol\n\\ps n\n\\pdv sols\n",
        ],
    ];
    for (name, parts) in FILES.into_iter().zip(expected) {
        let folder = with_rows(name, fixture(name), rows);
        let back = folder.read("back");
        assert!(parts.iter().all(|part| back.contains(part)), "{back}");
        assert_eq!(
            lexemes(&folder, "back"),
            lexemes(&folder, &format!("{name} more.tsv")),
            "{name}"
        );
    }
}

#[test]
fn a_form_goes_to_the_homograph_that_has_its_part_of_speech() {
    for name in ["words.tei", "words.sfm"] {
        let read = lexemes(&with_rows(name, fixture(name), "kili2\tVERB\tkilied"), "back");
        assert_eq!(read[..2], ["kili2 NOUN; hole", "kili2 VERB; kilied; transitive; dig"]);
    }
}

#[test]
fn a_form_goes_to_its_own_entry_among_unnumbered_homographs() {
    for (name, content) in FILES.into_iter().zip(homographs()) {
        assert_eq!(given_back(&loaded(name, &content, "")), content);
        let read = lexemes(&with_rows(name, content, "tamo2\tNOUN\ttamos"), "back");
        assert_eq!(read[1..], ["tamo NOUN; house", "tamo2 NOUN; tamos; rain"], "{name}");
    }
}

#[test]
fn changes_are_written_once_and_each_in_its_own_entry() {
    let lift = fixture("words.lift");
    let back = with_rows(
        "a.lift",
        lift,
        "kili2\tNOUN\tkilis\nkili2\tVERB\tkilis\nété\tNOUN\t\ttamu\ntamu\tNOUN\ttamus",
    )
    .read("back");
    assert_eq!(back.matches("kilis").count(), 1);
    let id = back.split("<entry id=\"id-").nth(1).unwrap().split('"').next().unwrap();
    assert!(back.contains(&format!("ref=\"id-{id}\"")), "{back}");

    let records = "\\lx a\n\\ps n\n\\va b\n\n\\lx z\n\\ps n\n";
    let back = with_rows("a.txt", records, "b\tNOUN\tbs\nz\tNOUN\tzs").read("back");
    assert_eq!(back, format!("{records}\\pdv zs\n\n\\lx b\n\\ps n\n\\pdv bs\n"));

    let prose =
        r#"<TEI.2><entryFree key="a^mo1"><orth>ămo</orth> <pos>v. a.</pos></entryFree></TEI.2>"#;
    let folder = with_rows("a.xml", prose, "amo1\tVERB\tamat");
    assert_eq!(lexemes(&folder, "back"), ["amo1 VERB; amat; transitive"]);
}

#[test]
fn new_elements_have_the_prefix_of_their_neighbours() {
    let tei = r#"<t:TEI xmlns:t="http://www.tei-c.org/ns/1.0"><t:entry><t:form><t:orth>a</t:orth></t:form><t:pos>n</t:pos></t:entry></t:TEI>"#;
    let back = with_rows("a.xml", tei, "a\tNOUN\tas").read("back");
    assert!(
        back.contains(r#"</t:form><t:form type="inflected"><t:orth>as</t:orth></t:form><t:pos>"#),
        "{back}"
    );
}

#[test]
fn a_corrected_gloss_keeps_its_place_and_a_removed_form_leaves_no_trace() {
    for name in FILES {
        let folder = loaded(name, fixture(name), "");
        let server = Server::start(&folder, "");
        let tamo = server.lexeme("tamo");
        let cells = tamo["cells"].as_array().unwrap();
        let gloss = cells.iter().find(|cell| cell["heading"] == "gloss").unwrap();
        let cells = json!({ gloss["place"].to_string(): "hut" });
        let edit =
            json!({ "revision": tamo["revision"], "fields": { "forms": [] }, "cells": cells });
        server.ok(&format!("PATCH /api/lexemes/{}", tamo["id"]), edit);
        let original = fixture(name).replacen("house", "hut", 1);
        let kept = original.split_inclusive('\n').filter(|line| !line.contains("tamos"));
        assert_eq!(backdated(&given_back(&folder)), kept.collect::<String>());
    }
}

#[test]
fn a_change_that_the_file_cannot_hold_is_listed() {
    let latin = encoding_rs::WINDOWS_1252.encode(&fixture("words.sfm")).0.into_owned();
    let folder = with_rows("a.sfm", &latin, "tamo\tNOUN\ttaŋo\t\t<Suj:sn>");
    assert_eq!(folder.bytes("back"), latin);
    let listed = Vec::from_iter(
        folder
            .rows("back.unwritten.tsv")
            .iter()
            .map(|row| format!("{} {}", row["field"], row["value"])),
    );
    assert_eq!(listed, ["forms taŋo", "valency <Suj:sn>"]);
    let told = folder.succeeds("convert a.sfm more.tsv --to source --out back").stderr;
    assert!(told.contains("2 changes not written"), "{told}");
    folder.succeeds("convert a.sfm --to source --out back");
    assert!(folder.rows("back.unwritten.tsv").is_empty());
}

#[test]
fn what_its_owner_has_taken_out_of_a_file_is_not_put_back() {
    let folder = loaded("a.sfm", fixture("words.sfm"), "");
    let edited = fixture("words.sfm").replace("\\pl tamos\n", "");
    folder.write("a.sfm", &edited);
    folder.succeeds("run --lexicon a.sfm --corpus a.conllu --out out");
    folder.succeeds("load out --db lexicon.db --keep-missing");
    assert_eq!(given_back(&folder), edited);
    assert_eq!(folder.rows("back.unwritten.tsv")[0]["value"], "tamos");
}

#[test]
fn several_sources_go_into_a_folder_and_no_input_is_replaced() {
    let folder = Folder::with(&[("a.tsv", "lemma\tupos\na\tX\n")]);
    FILES.iter().for_each(|name| folder.write(name, fixture(name)));
    folder.succeeds(&format!("convert {} --to source --out back", FILES.join(" ")));
    assert!(FILES.iter().all(|name| folder.read(&format!("back/{name}")) == fixture(name)));
    folder.fails("convert words.tei --to source --out words.tei", "words.tei");
    folder.fails("convert a.tsv --to source --out b.tsv", "for a table give --to tsv");
}

#[test]
fn two_dictionaries_of_one_name_are_both_given_back() {
    let tei = |word: &str| {
        let entry = format!("<form><orth>{word}</orth></form><gramGrp><pos>adj</pos></gramGrp>");
        format!("<TEI><text><body><entry>{entry}</entry></body></text></TEI>\n")
    };
    let (first, second) = (tei("guot"), tei("alt"));
    let folder = Folder::with(&[("in/x/d.xml", &first), ("in/y/d.xml", &second)]);
    folder.succeeds("convert in --to source --out back");
    assert_eq!([folder.read("back/d.xml"), folder.read("back/d-2.xml")], [first, second]);
}

#[test]
fn alexina_is_given_back_as_a_folder() {
    let folder = Folder::new();
    let source = in_project("models/alexina/french");
    assert!(
        folder
            .command("convert --to source --out back")
            .arg(&source)
            .output()
            .unwrap()
            .status
            .success()
    );
    let lists = std::fs::read_dir(source).unwrap().map(|file| file.unwrap().path());
    let lists =
        Vec::from_iter(lists.filter(|path| path.extension().is_some_and(|end| end == "ilex")));
    assert!(!lists.is_empty());
    for list in lists {
        let name = list.file_name().unwrap().to_str().unwrap();
        assert_eq!(folder.bytes(&format!("back/{name}")), std::fs::read(&list).unwrap());
    }
}

#[test]
fn a_dictionary_that_was_kept_in_version_1_comes_back() {
    let folder = Folder::new();
    folder.write("lexicon.db", std::fs::read(in_project("tests/fixtures/articles/1.db")).unwrap());
    assert_eq!(given_back(&folder), fixture("words.sfm"));
}

/// The databases `homographs-1.db` and `homographs-2.db` keep this file, in Windows-1252.
const TWO_ENTRIES: &[u8] =
    b"\\lx tamo\n\\ps n\n\\ge house\n\n\\lx tamo\n\\ps n\n\\ge rain\n\\pl t\xE6m\xF0\n\n\\lx l\xE6\xF0\n\\ps part. pass\xE9\n";

#[test]
fn homographs_and_accents_come_back_as_each_version_read_them() {
    let text = encoding_rs::WINDOWS_1252.decode(TWO_ENTRIES).0;
    for (version, lemma, gloss) in [(1, "tamo", "house\n"), (2, "tamo2", "tæmð\n")] {
        let folder =
            Folder::with(&[("more.tsv", &format!("lemma\tupos\tforms\n{lemma}\tNOUN\ttamé\n"))]);
        let kept = in_project(&format!("tests/fixtures/articles/homographs-{version}.db"));
        folder.write("lexicon.db", std::fs::read(kept).unwrap());
        folder.succeeds("convert lexicon.db more.tsv --to source --out back");
        let expected = text.replace(gloss, &format!("{gloss}\\pdv tamé\n"));
        assert_eq!(folder.bytes("back"), *encoding_rs::WINDOWS_1252.encode(&expected).0);
        assert!(!folder.path("back.unwritten.tsv").exists());
    }
}

#[test]
fn a_gloss_of_entries_that_were_once_joined_is_not_copied_from_one_to_the_other() {
    let folder = Folder::with(&[("joined.tsv", "lemma\tupos\tgloss\ntamo\tNOUN\thouse|rain\n")]);
    folder.write("a.sfm", TWO_ENTRIES);
    folder.succeeds("convert a.sfm joined.tsv --to source --out back");
    assert_eq!(folder.bytes("back"), TWO_ENTRIES);
    assert_eq!(folder.rows("back.unwritten.tsv")[0]["value"], "rain");
}

#[test]
fn alexina_is_written_back_as_it_was_decoded() {
    let folder = Folder::with(&[("a.txt", "bonté\n")]);
    folder.write("src/a.ilex", b"bont\x8E\t0\t100;Lemma;nc;;cat=nc;%default\n");
    folder.succeeds("run --lexicon src --corpus a.txt --encoding macintosh --kinds form --out out");
    folder.succeeds("load out --db lexicon.db");
    folder.succeeds("export --db lexicon.db --to source --out back");
    assert_eq!(std::fs::read_dir(folder.path("back")).unwrap().count(), 1);
    assert_eq!(folder.bytes("back/a.ilex"), folder.bytes("src/a.ilex"));
}

#[test]
fn real_dictionaries_come_back_from_a_database_byte_for_byte() {
    let Some(shared) = with_real_data() else { return };
    for name in [
        "wol-fra.tei",
        "swh-eng.tei",
        "lsj-15.xml",
        "lex0-examples.xml",
        "flex-export.lift",
        "hugal-ideal.lift",
        "daakaka.sfm",
    ] {
        let original = shared.bytes(&format!("shared/data/dictionaries/{name}"));
        let folder = loaded(name, &original, "--kinds form");
        assert!(given_back(&folder).as_bytes() == original, "{name}");
        assert!(!folder.path("back.unwritten.tsv").exists(), "{name}");
    }
}
