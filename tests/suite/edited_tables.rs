//! An export that is edited in a spreadsheet and loaded back.

use serde_json::{Value, json};

use crate::support::mended::{cell, contents, loaded, run_again, without_identities};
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

fn delete_rows(folder: &Folder, lemmas: &[&str]) {
    let is_kept = |line: &&str| !lemmas.contains(&line.split('\t').next().unwrap());
    folder.write(
        "e.tsv",
        String::from_iter(folder.read("e.tsv").split_inclusive('\n').filter(is_kept)),
    );
}

fn add_rows(folder: &Folder, rows: &str) {
    folder.write("e.tsv", folder.read("e.tsv") + rows);
}

fn lexeme_id(folder: &Folder, lemma: &str) -> Value {
    Server::start(folder, "").lexeme(lemma)["id"].take()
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
            ("bel\tNOMcom\t\tbiaus", "bel\tADJqua\t\tbiaus"),
            ("to go", "to walk"),
        ],
    );
    delete_rows(&folder, &["ceval"]);
    add_rows(&folder, "lai\tNOUN\tlais\nlais\tNOUN\t\t\t\t\ta song\n");
    let shown = folder.succeeds(&format!("{LOAD} --dry-run")).stdout;
    for line in [
        "ceval NOUN: removed\n",
        "chastl NOUN became chastiel NOUN",
        "lai NOUN: added; variant_of: lais added\n",
        "of which 1 removed",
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
    edit(&folder, &[("to go", "to walk"), ("fort", "keep")]);
    delete_rows(&folder, &["cheval"]);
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
    edit(&folder, &[("gloss", "GLOSS"), ("enrich_id__", "Enrich Id ")]);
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
fn a_row_keeps_its_lexeme_whatever_is_done_to_it() {
    let folder = exported();
    let ids = ["aler", "cheval", "ceval"].map(|lemma| lexeme_id(&folder, lemma));
    // One is rewritten whole, and two exchange their names.
    edit(&folder, &[("aler\tVERinf\t\tva|vx\tP3s|P3p\t\tto go", "ire\tNOUN\t\t\t\t\twrath")]);
    edit(
        &folder,
        &[("enrich", "enrič"), ("\nceval", "\n?"), ("\ncheval", "\nceval"), ("\n?", "\ncheval")],
    );
    let table = folder.read("e.tsv");
    let mut lines = Vec::from_iter(table.lines());
    lines[1..].sort();
    let copied = lines.iter().find(|line| line.starts_with("bel")).unwrap().replace("bel", "lait");
    lines.insert(1, &copied);
    lines.retain(|line| !line.starts_with("biau"));
    folder.write("e.tsv", lines.join("\n"));
    let said = folder.succeeds(LOAD).stdout;
    assert!(said.contains("lait NOUN: added") && said.contains("of which 1 removed"), "{said}");
    assert_eq!(["ire", "ceval", "cheval"].map(|lemma| lexeme_id(&folder, lemma)), ids);
    assert_eq!(folder.succeeds(LOAD).stdout, "Nothing to change\n");
}

#[test]
fn rows_that_are_given_one_name_are_fused() {
    let folder = exported();
    let kept = lexeme_id(&folder, "chastel");
    folder.write(
        "e.tsv",
        folder
            .read("e.tsv")
            .replace("chastl", "chastel")
            .replace("castel", "chastel")
            .replace("chastiaus", "chastieus"),
    );
    let said = folder.succeeds(LOAD).stdout;
    assert!(
        said.contains("fused into chastel NOUN") && said.contains("of which 0 removed"),
        "{said}"
    );
    assert_eq!(lexeme_id(&folder, "chastel"), kept);
    let cell = |heading| cell(&folder, "chastel NOMcom", heading).unwrap();
    assert_eq!(
        ["forms", "variant_of", "gloss"].map(cell),
        ["chastiax|chastels|chastieus", "", "castle|fort"]
    );
    assert_eq!(folder.succeeds(LOAD).stdout, "Nothing to change\n");
}

#[test]
fn rows_that_were_sorted_without_their_identities_are_refused() {
    let folder = exported();
    let table = folder.read("e.tsv");
    let identity = |lemma| {
        table.lines().find(|line| line.starts_with(lemma)).unwrap().rsplit('\t').next().unwrap()
    };
    edit(
        &folder,
        &[
            (identity("aler"), "?"),
            (identity("cheval"), identity("aler")),
            ("?", identity("cheval")),
        ],
    );
    folder.fails(LOAD, "e.tsv:8: cheval NOUN has the identity of another row");
}

#[test]
fn more_than_ten_removals_are_listed_and_need_force() {
    let folder = loaded();
    let lemmas = Vec::from_iter(('a'..='u').map(|letter| format!("mot{letter}")));
    folder.succeeds("export --db lexicon.db --out e.tsv");
    add_rows(&folder, &(lemmas.join("\tNOUN\n") + "\tNOUN\n"));
    folder.succeeds(LOAD);
    let lemmas = Vec::from_iter(lemmas.iter().map(String::as_str));
    for (deleted, needs_force) in [(&lemmas[..10], false), (&lemmas[10..], true)] {
        folder.succeeds("export --db lexicon.db --out e.tsv");
        delete_rows(&folder, deleted);
        if needs_force {
            folder.fails(
                LOAD,
                "nothing was changed, since 11 lexemes would be removed; give --force",
            );
            assert!(
                folder.enrich(LOAD).stderr.contains("motk NOUN, motl NOUN")
                    && contents(&folder).contains("motk")
            );
        }
        let said =
            folder.succeeds(&format!("{LOAD} {}", if needs_force { "--force" } else { "" })).stdout;
        assert!(said.contains(&format!("of which {} removed", deleted.len())), "{said}");
    }
}

#[test]
fn an_export_changes_nothing_and_its_identities_stay_out_of_other_commands() {
    let folder = loaded();
    let before = folder.bytes("lexicon.db");
    folder.succeeds("export --db lexicon.db --out e.tsv");
    Server::start(&folder, "").download("xlsx");
    assert!(folder.bytes("lexicon.db") == before);
    folder.succeeds("convert e.tsv --out plain.tsv");
    assert_eq!(folder.read("plain.tsv"), without_identities(&folder.read("e.tsv")));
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
fn a_table_without_identities_loads_by_its_names_and_overwrites_no_decision() {
    let fixture = |name: &str| {
        std::fs::read(in_project(&format!("tests/fixtures/databases/{name}"))).unwrap()
    };
    let folder = Folder::new();
    folder.write("lexicon.db", fixture("5.db"));
    folder.write("e.tsv", fixture("5.tsv"));
    edit(&folder, &[("to sing", "to chant"), ("conter\tVERB\t", "conter\tVERB\tto tell")]);
    delete_rows(&folder, &["lai"]);
    folder.fails(LOAD, "1 row in conflict");
    let glosses =
        || ["chanter VERB", "conter VERB", "lai NOUN"].map(|lexeme| cell(&folder, lexeme, "gloss"));
    assert_eq!(glosses(), [Some("to sing".into()), Some("to tell".into()), Some(String::new())]);
    folder.succeeds(&format!("{LOAD} --force"));
    assert_eq!(glosses(), [Some("to chant".into()), Some("to tell".into()), None]);
}

#[test]
fn without_identities_a_corrected_name_is_not_taken_for_a_removal() {
    let folder = exported();
    folder.write("e.tsv", without_identities(&folder.read("e.tsv")));
    delete_rows(&folder, &["ceval"]);
    assert!(folder.succeeds(LOAD).stdout.contains("ceval NOUN: removed"));
    edit(&folder, &[("aler", "aller")]);
    folder.fails(LOAD, "a corrected name cannot be told from that");
}

#[test]
fn a_tag_of_the_users_own_is_corrected_kept_and_undone() {
    let folder = exported();
    edit(&folder, &[("aler\tVERinf", "aler\tVERcjg")]);
    add_rows(&folder, "lai\tNOMcom\n");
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
    add_rows(&folder, &format!("chevaus\t{}\n", candidate["upos"]));
    folder.succeeds(LOAD);
    assert!(!contents(&folder).contains("proposed"));
    assert_eq!(cell(&folder, "chevaus NOUN", "variant_of"), Some(String::new()));
}
