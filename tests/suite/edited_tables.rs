//! An export that is edited in a spreadsheet and loaded back.

use serde_json::json;

use crate::support::mended::{cell, contents, loaded, run_again};
use crate::support::server::Server;
use crate::support::{Folder, in_project, saved};

const LOAD: &str = "load e.tsv --db lexicon.db";

fn exported() -> Folder {
    let folder = loaded();
    folder.succeeds("export --db lexicon.db --out e.tsv");
    folder
}

#[track_caller]
fn edit(folder: &Folder, replacements: &[(&str, &str)]) {
    let mut table = folder.read("e.tsv");
    for (old, new) in replacements {
        assert!(table.contains(old), "{old:?} is not in {table}");
        table = table.replacen(old, new, 1);
    }
    folder.write("e.tsv", table);
}

#[test]
fn additions_corrections_and_removals_are_shown_and_then_made_as_one_action() {
    let folder = exported();
    let before = contents(&folder);
    edit(
        &folder,
        &[
            ("va|vx", "va|vont"),
            ("chastl\tNOMcom\t\t", "chastiel\tNOMcom\t\t"),
            ("ceval\tNOMcom\t\t\t\t\t\n", ""),
            ("bel\tNOMcom\t\tbiaus", "bel\tADJqua\t\tbiaus"),
            ("to go\n", "to walk\nlai\tNOUN\tlais\nlais\tNOUN\t\t\t\t\ta song\n"),
        ],
    );
    let shown = folder.succeeds(&format!("{LOAD} --dry-run")).stdout;
    for line in [
        "ceval NOUN: removed\n",
        "chastl NOUN became chastiel NOUN",
        "lai NOUN: added; variant_of: lais added\n",
    ] {
        assert!(shown.contains(line), "{shown}");
    }
    assert_eq!(contents(&folder), before);

    folder.succeeds(&format!("{LOAD} --annotator B"));
    run_again(&folder, "lexicon.tsv", 2);
    let cell = |lexeme, heading| cell(&folder, lexeme, heading);
    assert_eq!(cell("aler VERinf", "forms_tags").unwrap(), "P3s|P3p");
    assert_eq!(cell("aler VERinf", "forms_source").unwrap(), "|review by B");
    assert_eq!(cell("castel NOMcom", "variant_of").unwrap(), "chastiel");
    assert_eq!(cell("biau ADJ", "variant_of").unwrap(), "bel");
    assert_eq!(
        (cell("lais NOUN", "gloss").unwrap(), cell("ceval NOMcom", "gloss")),
        ("a song".into(), None)
    );
    assert!(folder.succeeds(LOAD).stdout.contains("Nothing to change"));

    let server = Server::start(&folder, "");
    server.undo(&json!({ "action": server.items("actions")[1]["id"] }));
    assert_eq!(contents(&folder), before);
}

#[test]
fn a_row_that_the_database_changed_is_named_and_never_overwritten() {
    let folder = exported();
    let server = Server::start(&folder, "");
    server.edit("aler", json!({ "fields": { "forms": ["va", "vait"] } }));
    server.edit("cheval", json!({ "cells": { "6": "steed" } }));
    server.edit("bel", json!({ "lemma": "beau" }));
    server.ok("POST /api/lexemes", json!({ "lemma": "lai", "upos": "NOUN" }));
    server.remove("ceval");
    // A later export must not pass for the one that was edited.
    folder.succeeds("export --db lexicon.db --out later.tsv");
    edit(
        &folder,
        &[("to go", "to walk"), ("cheval\tNOMcom\t\t\t\t\thorse\n", ""), ("fort", "keep")],
    );
    let expected = contents(&folder).replace("fort", "keep");
    for _ in 0..2 {
        let outcome = folder.enrich(LOAD);
        assert_eq!(outcome.status, Some(1));
        for warning in [
            "e.tsv:9: conflict, not applied: aler VERB was changed here and in the database (A edited aler)",
            "e.tsv: conflict, not applied: cheval NOUN",
            "e.tsv:5: out of date: bel NOUN",
            "e.tsv:8: out of date: ceval NOUN",
        ] {
            assert!(outcome.stderr.contains(warning), "{}", outcome.stderr);
        }
        assert_eq!(contents(&folder), expected);
    }
}

#[test]
fn a_file_that_is_edited_further_is_told_from_another_copy_of_its_export() {
    let folder = exported();
    let copy = folder.read("e.tsv");
    edit(&folder, &[("horse", "steed"), ("fair", "fine")]);
    folder.succeeds(LOAD);
    edit(&folder, &[("steed", "mount")]);
    folder.succeeds(LOAD);

    folder.write("e.tsv", copy.replace("horse", "nag").replace("fort", "keep"));
    folder.fails(LOAD, "1 row in conflict");
    let glosses = ["cheval", "bel", "chastel"]
        .map(|lemma| cell(&folder, &format!("{lemma} NOMcom"), "gloss").unwrap());
    assert_eq!(glosses, ["mount", "fine", "keep"]);
}

#[test]
fn every_table_format_comes_back_unchanged_however_it_is_saved() {
    let folder = exported();
    for name in ["e.csv", "e.xlsx"] {
        folder.succeeds(&format!("export --db lexicon.db --out {name}"));
        let said = folder.succeeds(&format!("load {name} --db lexicon.db"));
        assert_eq!((&*said.stdout, &*said.stderr), ("Nothing to change\n", ""));
    }
    let table = folder.read("e.tsv");
    let mut lines = Vec::from_iter(table.lines());
    lines[1..].sort();
    folder.write("e.tsv", saved::gzip(lines.join("\r\n").as_bytes()));
    assert_eq!(folder.succeeds(LOAD).stdout, "Nothing to change\n");
}

#[test]
fn a_missing_column_says_nothing_and_a_part_removes_nothing() {
    let folder = exported();
    folder.write("e.tsv", "lemma\tupos\tgloss\tnote\naler\tVERB\tto walk\trare\n");
    folder.fails(LOAD, "e.tsv: it lacks 7 rows of the 8 that were exported; give --keep-missing");
    let before = contents(&folder);
    folder.succeeds(&format!("{LOAD} --keep-missing"));
    assert_eq!(contents(&folder).lines().count(), before.lines().count());
    assert!(contents(&folder).contains("aler\tVERinf\t\tva|vx\tP3s|P3p\t\tto walk\trare\n"));
}

#[test]
fn a_form_that_is_put_in_front_does_not_shift_the_tags() {
    let folder = exported();
    edit(&folder, &[("va|vx", "vois|va|vx")]);
    folder.succeeds(LOAD);
    assert!(contents(&folder).contains("va|vx|vois\tP3s|P3p|\t"));
}

#[test]
fn a_lemma_is_known_for_corrected_in_a_table_that_was_sorted_and_edited_besides() {
    let folder = exported();
    edit(
        &folder,
        &[
            ("aler\tVERinf\t\tva|vx\tP3s|P3p\t\tto go\n", ""),
            ("gloss\n", "gloss\naller\tVERB\t\tva\t\t\twalk\n"),
        ],
    );
    assert!(folder.succeeds(LOAD).stdout.contains("aler VERB became aller VERB"));
}

#[test]
fn letters_that_a_spreadsheet_has_lost_are_no_correction() {
    let folder = loaded();
    Server::start(&folder, "").edit("aler", json!({ "fields": { "forms": ["va", "vaiſ"] } }));
    folder.succeeds("export --db lexicon.db --out e.tsv");
    edit(&folder, &[("ſ", "?")]);
    folder.fails(LOAD, "e.tsv:10: letters of `vaiſ` have become `?`");
}

#[test]
fn an_export_without_its_lemmas_is_told_what_it_lacks() {
    let folder = exported();
    edit(&folder, &[("lemma\t", "something\t")]);
    folder.fails(LOAD, "if this is an edited export, it lacks `lemma`");
}

#[test]
fn a_faulty_row_stops_the_load_before_any_change() {
    let folder = exported();
    let before = contents(&folder);
    edit(&folder, &[("castle", "keep"), ("ceval\tNOMcom\t", "ceval\tNOMcom\tchevl")]);
    folder.fails(LOAD, "e.tsv:9: the lexicon has no NOUN `chevl`; add it first");
    assert_eq!(contents(&folder), before);
}

#[test]
fn the_export_of_an_older_database_removes_and_overwrites_nothing_unless_forced() {
    let folder = Folder::new();
    folder.write("lexicon.db", std::fs::read(in_project("tests/fixtures/databases/2.db")).unwrap());
    assert!(folder.succeeds("export --db lexicon.db --out e.tsv").stderr.contains("keeps no note"));
    let table = folder.read("e.tsv").replace("to sing", "to chant").replace("tell", "to tell");
    folder.write(
        "e.tsv",
        Vec::from_iter(table.lines().filter(|line| !line.starts_with("lai"))).join("\n"),
    );
    folder.fails(LOAD, "1 row in conflict");
    let glosses =
        || ["chanter VERB", "conter VERB", "lai NOUN"].map(|lexeme| cell(&folder, lexeme, "gloss"));
    assert_eq!(glosses(), [Some("to sing".into()), Some("to tell".into()), Some(String::new())]);
    folder.succeeds(&format!("{LOAD} --force"));
    assert_eq!(glosses(), [Some("to chant".into()), Some("to tell".into()), None]);
}

#[test]
fn a_tag_of_the_users_own_is_corrected_kept_and_undone() {
    let folder = exported();
    edit(&folder, &[("aler\tVERinf", "aler\tVERcjg"), ("horse\n", "horse\nlai\tNOMcom\n")]);
    assert!(folder.succeeds(LOAD).stdout.contains("upos: “VERinf” became “VERcjg”"));
    run_again(&folder, "lexicon.tsv", 2);
    let table = contents(&folder);
    assert!(table.contains("aler\tVERcjg") && table.contains("lai\tNOMcom"), "{table}");

    let server = Server::start(&folder, "");
    let loading = server.items("actions").into_iter().find(|action| action["undoable"] == true);
    server.ok(&format!("POST /api/actions/{}/undo", loading.unwrap()["id"]), json!({}));
    assert!(contents(&folder).contains("aler\tVERinf"));
}

#[test]
fn a_new_row_that_names_a_candidate_gains_nothing_that_is_pending() {
    let folder = exported();
    folder.write("b.txt", "li chevaus et li chevaus");
    folder.succeeds("acquire unknown --lexicon lexicon.db --corpus b.txt --out found");
    folder.succeeds("load found --db lexicon.db");
    let candidates = folder.rows("found/candidates.tsv");
    let candidate = candidates.iter().find(|row| row["lemma"] == "chevaus").unwrap();
    assert_eq!(candidate["variant_of"], "cheval");
    edit(&folder, &[("horse\n", &format!("horse\nchevaus\t{}\n", candidate["upos"]))]);
    folder.succeeds(LOAD);
    assert!(!contents(&folder).contains("proposed"));
    assert_eq!(cell(&folder, "chevaus NOUN", "variant_of"), Some(String::new()));
}
