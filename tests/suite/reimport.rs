//! A dictionary that is read again: what nobody has touched follows it, and decisions stay.

use serde_json::{Value, json};

use crate::dictionaries::fixture;
use crate::support::browser::Browser;
use crate::support::mended::{self, TABLE, cell, contents, run_again};
use crate::support::project::{run, upload};
use crate::support::server::{Server, values};
use crate::support::{Folder, in_project};

const TEXT: &str = "li chastiaus est bel et il va au chastls\nli cevals et li chevals sont bels\n";

/// A project in the folder itself, so that its database is `lexicon.db`.
fn project(name: &str, dictionary: &str) -> (Folder, Server) {
    let folder = Folder::new();
    let server = Server::open(&folder, ".");
    upload(&server, "texts", "a.txt", TEXT);
    read_again(&server, name, dictionary);
    (folder, server)
}

/// Replaces the dictionary and runs. Returns what the import said.
#[track_caller]
fn read_again(server: &Server, name: &str, dictionary: &str) -> Value {
    upload(server, "dictionary", &format!("{name}&replace=1"), dictionary);
    let mut job = run(server);
    assert_eq!(job["state"], "finished", "{job}");
    job["import"].take()
}

fn replaced(table: &str, replacements: &[(&str, &str)]) -> String {
    replacements.iter().fold(table.to_owned(), |table, (old, new)| {
        assert!(table.contains(old), "{old:?}");
        table.replacen(old, new, 1)
    })
}

fn undo_the_import(server: &Server) {
    let is_import =
        |action: &Value| action["summary"].as_str().unwrap().starts_with("read the dictionary");
    server.undo(
        &json!({ "action": server.items("actions").into_iter().find(is_import).unwrap()["id"] }),
    );
}

#[test]
fn an_untouched_lexicon_becomes_what_a_first_import_would_give_and_that_can_be_undone() {
    let (folder, server) = project("a.tsv", TABLE);
    let first = contents(&folder);
    let corrected = replaced(
        TABLE,
        &[
            ("va|vx\tP3s|P3p", "vont|va\tP3p|P3s I2s"),
            ("gloss", "sense"),
            (
                "# Ask about the next one.\nbel\tNOMcom\t\tbiaus\t\t\tfair\nbiau\tNOMcom",
                "# Asked.\nlai\tNOUN\nbel\tADJqua\t\tbiaus\t\t\tfair\nbiau\tADJqua",
            ),
            ("ceval\tNOMcom\t\t\t\t\t\n", ""),
            ("\tchastl\t\t\tchastl", "\tchastel\t\t\t"),
        ],
    );
    let said = read_again(&server, "a.tsv", &corrected);
    assert_eq!(
        said["summary"],
        "read the dictionary again: 1 lexeme added, 4 changed and 1 removed"
    );
    assert!(said["changes"].to_string().contains("ceval NOUN: removed"), "{said}");
    assert_eq!(contents(&folder), contents(&project("a.tsv", &corrected).0));
    assert_eq!(read_again(&server, "a.tsv", &corrected), Value::Null);

    undo_the_import(&server);
    assert_eq!(contents(&folder), first);
    assert_eq!(read_again(&server, "a.tsv", TABLE), Value::Null);
}

#[test]
fn a_decision_stays_and_is_named_until_it_is_undone() {
    let (folder, server) = project("a.tsv", TABLE);
    let decided = [
        server.decide("accept", "form", "cheval", "chevals"),
        server.decide("reject", "form", "bel", "bels"),
        server.edit("aler", json!({ "cells": { "6": "to walk" }, "tags": { "vx": "P2p" } })),
        server.remove("chastel"),
    ];
    let corrected = replaced(
        TABLE,
        &[
            ("cheval\tNOMcom\t\t\t\t\thorse\n", ""),
            ("biaus", "biaus|bels|bele"),
            ("va|vx\tP3s|P3p\t\tto go", "vait\t\t\tto leave"),
            ("fort", "keep"),
        ],
    );
    let clashes = read_again(&server, "a.tsv", &corrected)["clashes"].take();
    let named = [
        "cheval NOUN: the dictionary has no entry of this name any more",
        "adds bels to its forms. That was not followed, because of action 4 (A rejected form bel → bels)",
        "drops vx",
        "“to leave”",
        "chastel NOUN",
    ];
    assert!(named.iter().all(|part| clashes.to_string().contains(part)), "{clashes}");
    assert_eq!(clashes.as_array().unwrap().len(), named.len());
    let forms = ["cheval NOMcom", "bel NOMcom", "aler VERinf"]
        .map(|lexeme| cell(&folder, lexeme, "forms").unwrap());
    assert_eq!(forms, ["chevals", "biaus|bele", "vx|vait"]);
    assert_eq!(
        (cell(&folder, "aler VERinf", "gloss").unwrap(), cell(&folder, "chastel NOMcom", "gloss")),
        ("to walk".into(), None)
    );

    decided.iter().for_each(|action| drop(server.undo(action)));
    read_again(&server, "a.tsv", &corrected);
    assert_eq!(contents(&folder), contents(&project("a.tsv", &corrected).0));
}

#[test]
fn the_dictionary_reaches_lexemes_that_were_renamed_or_fused() {
    let (folder, server) = project("a.tsv", TABLE);
    server.edit("bel", json!({ "lemma": "beau" }));
    server.edit("cheval", json!({ "lemma": "bel" }));
    server.fuse("chastl", "chastel");
    let corrected = replaced(
        TABLE,
        &[
            ("biaus\t", "bele\t"),
            ("biau\tNOMcom\tbel", "biau\tNOMcom\t"),
            ("ceval\tNOMcom\t", "ceval\tNOMcom\tcheval"),
            ("chastiaus|chastiax\tnom.sg|obl.pl", "chastiels\t"),
        ],
    );
    assert_eq!(read_again(&server, "a.tsv", &corrected)["clashes"], json!([]));
    let facts = |lemma, field| values(&server.lexeme(lemma), field).join("|");
    assert_eq!(
        [facts("beau", "forms"), facts("biau", "variant_of"), facts("ceval", "variant_of")],
        ["bele", "", "bel"]
    );
    assert_eq!(facts("chastel", "forms"), "chastiax|chastels|chastiels");

    // The dictionary takes up both names, and then says something new under each.
    let before = contents(&folder);
    let caught_up = corrected.replace("\nbel\t", "\nbeau\t").replace("cheval", "bel");
    read_again(&server, "a.tsv", &caught_up.replace("horse", "steed").replace("fair", "fine"));
    assert_eq!(contents(&folder), before.replace("horse", "steed").replace("fair", "fine"));
}

#[test]
fn settings_that_come_late_reach_lexemes_that_have_decisions() {
    let table = "lemma\tupos\tFormes\ncheval\tnom x\tchevaus, chevax\ncheval\tqualif x\t\nbel\tqualif x\tbele\n";
    let (folder, server) = project("a.tsv", table);
    server.edit("bel", json!({ "lemma": "beau" }));
    server.edit("cheval", json!({ "fields": { "synonyms": ["x"] } }));
    server.ok("PATCH /api/project", json!({ "forms_column": "Formes", "list_separator": "," }));
    server.ok("PATCH /api/project/tags", json!({ "tags": { "nom x": "NOUN", "qualif x": "ADJ" } }));
    assert_eq!(run(&server)["import"]["clashes"], json!([]));
    let names = server
        .items("lexemes")
        .into_iter()
        .map(|lexeme| format!("{} {}", lexeme["lemma"], lexeme["upos"]));
    assert_eq!(Vec::from_iter(names).join(" ").replace('"', ""), "beau ADJ cheval NOUN cheval ADJ");
    assert_eq!(cell(&folder, "cheval nom x", "forms").unwrap(), "chevaus|chevax");
    assert!(!contents(&folder).contains("Formes"));
}

#[test]
fn the_file_that_is_given_back_goes_with_its_import() {
    let original = fixture("words.lift");
    let (_folder, server) = project("a.lift", &original);
    let corrected = original.replace("tamos", "tamoz").replacen("<entry", "\n\n<entry", 1);
    assert_eq!(read_again(&server, "a.lift", &corrected)["changes"].as_array().unwrap().len(), 1);
    assert_eq!(server.download("source").1, corrected.as_bytes());
    undo_the_import(&server);
    assert_eq!(server.download("source").1, original.as_bytes());

    server.ok("DELETE /api/project/file?role=dictionary&name=dictionary/a.lift", json!({}));
    read_again(&server, "b.lift", &corrected);
    assert_eq!(server.download("source"), ("b.lift".into(), corrected.into_bytes()));
}

#[test]
fn a_decision_stays_with_its_homograph_when_the_numbers_shift() {
    let entry = |gloss: &str| format!("\\lx tor\n\\ps n\n\\ge {gloss}\n\\xv {gloss} example\n\n");
    let dictionary = |glosses: &[&str]| String::from_iter(glosses.iter().map(|gloss| entry(gloss)));
    let (folder, server) = project("a.sfm", &dictionary(&["tower", "bull"]));
    server.edit("tor2", json!({ "fields": { "forms": ["tors"] } }));
    for (glosses, name) in
        [(&["turn", "tower", "bull"][..], "tor3"), (&["bull"], "tor"), (&["tower", "bull"], "tor2")]
    {
        assert_eq!(read_again(&server, "a.sfm", &dictionary(glosses))["clashes"], json!([]));
        let bull = server.lexeme("tors");
        assert!(bull["lemma"] == name && bull["cells"].to_string().contains("bull"), "{bull}");
        assert_eq!(server.get("project")["lexemes"], glosses.len());
    }

    // Each entry keeps its example when the two exchange their names.
    for (old, new) in [("tor2", "x"), ("tor", "tor2"), ("x", "tor")] {
        server.edit(old, json!({ "lemma": new }));
    }
    folder.succeeds("export --db lexicon.db --to source --out back.sfm");
    let back = folder.read("back.sfm");
    let first = back.split("\n\n").next().unwrap();
    assert!(first.contains('2') && first.contains("\\ge tower\n\\xv tower example"), "{back}");
}

#[test]
fn a_new_entry_or_heading_takes_nothing_from_a_decision() {
    let (folder, server) = project("a.tsv", TABLE);
    server.edit("cheval", json!({ "lemma": "destrier" }));
    server.edit("bel", json!({ "cells": { "6": "fine" } }));
    let before = contents(&folder);
    let said = read_again(
        &server,
        "a.tsv",
        &(TABLE.replace("gloss", "sense") + "destrier\tNOMcom\t\t\t\t\tcharger\n"),
    );
    assert_eq!(contents(&folder), before.replace("gloss", "sense"));
    assert!(
        said["clashes"]
            .to_string()
            .contains("destrier NOUN: the dictionary has a new entry of this name"),
        "{said}"
    );
}

#[test]
fn a_label_that_is_mapped_after_an_upgrade_doubles_nothing() {
    let folder = Folder::with(&[("a.txt", TEXT), ("a.tsv", "lemma\tupos\nconter\tVERB\n")]);
    folder.write("lexicon.db", std::fs::read(in_project("tests/fixtures/databases/4.db")).unwrap());
    folder.write("tags.tsv", "tag\tupos\nVERB\tAUX\n");
    run_again(&folder, "a.tsv --tagset tags.tsv", 1);
    let server = Server::start(&folder, "");
    assert_eq!(
        (&server.lexeme("conter")["upos"], server.items("lexemes").len()),
        (&json!("AUX"), 4)
    );
}

#[test]
fn a_run_of_the_same_files_follows_them_and_one_of_others_only_adds() {
    let folder = mended::loaded();
    let more = String::from_iter(('a'..='k').map(|letter| format!("mot{letter}\tNOUN\n")));
    folder.write("lexicon.tsv", TABLE.replace("va|vx", "va|vont") + &more);
    folder.write("part.tsv", "lemma\tupos\tforms\naler\tVERB\tvait\n");
    run_again(&folder, "lexicon.tsv", 2);
    run_again(&folder, "part.tsv", 2);
    assert_eq!(cell(&folder, "aler VERinf", "forms").unwrap(), "va|vont|vait");

    folder.write("lexicon.tsv", TABLE);
    folder.succeeds("run --lexicon lexicon.tsv --corpus a.txt --out out");
    let before = contents(&folder);
    folder.fails("load out --db lexicon.db", "since its dictionary has dropped 11 lexemes");
    assert_eq!(contents(&folder), before);
    folder.succeeds("load out --db lexicon.db --keep-missing");
    assert!(contents(&folder).contains("motk"));
    assert!(folder.succeeds("load out --db lexicon.db --force").stdout.contains("11 removed"));
    assert!(!contents(&folder).contains("motk") && !contents(&folder).contains("vont"));
}

#[test]
fn a_database_from_elsewhere_loses_nothing_to_another_dictionary() {
    let folder = mended::loaded();
    let server = Server::open(&folder, ".");
    upload(&server, "texts", "a.txt", TEXT);
    read_again(&server, "supplement.tsv", "lemma\tupos\nlai\tNOUN\n");
    assert_eq!(server.get("project")["lexemes"], 9);
}

/// `tests/fixtures/databases/README.md` says what it holds.
#[test]
fn a_project_from_before_imports_were_recorded_follows_its_dictionary() {
    let folder = Folder::new();
    folder.write(
        "lexicon.db",
        std::fs::read(in_project("tests/fixtures/databases/5-project.db")).unwrap(),
    );
    let server = Server::open(&folder, ".");
    upload(&server, "texts", "a.txt", TEXT);
    let corrected =
        "lemma\tupos\tforms\tgloss\nroi\tNOUN\trois|roiz\tking\nvenir\tVERB\tvint\tto come\n";
    assert_eq!(read_again(&server, "words.tsv", corrected)["clashes"], json!([]));
    let forms =
        ["rei NOUN", "venir VERB", "faute NOUN"].map(|lexeme| cell(&folder, lexeme, "forms"));
    assert_eq!(forms, [Some("reis|roiz".into()), Some("vint".into()), None]);
}

#[test]
fn the_page_says_what_the_import_changed() {
    let Some(browser) = Browser::start() else { return };
    let (_folder, server) = project("a.tsv", TABLE);
    server.edit("cheval", json!({ "cells": { "6": "nag" } }));
    read_again(&server, "a.tsv", &TABLE.replace("horse", "steed").replace("va|vx", "va|vont"));
    browser.open(&format!("{}/#project", server.url));
    browser.sees("h1", "This page needs its key");
    browser.open(&server.page("project"));
    browser.sees("#import", "forms: vx removed");
    browser.sees("#import .warnings", "cheval NOUN: the dictionary now has “steed” as its gloss");
}
