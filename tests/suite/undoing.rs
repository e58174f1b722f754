//! The law of undoing: once all is undone, it is as if nothing had happened.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::mending::{check_cards, questions};
use crate::support::Folder;
use crate::support::mended::{TABLE, contents, loaded, run_again};
use crate::support::server::{Server, values};

/// Few enough that a name is soon used again.
const LEMMAS: [&str; 5] = ["chastl", "cheval", "ceval", "bel", "nuef"];
const FORMS: [&str; 5] = ["chastiax", "chastls", "chevals", "bels", "biaus"];

/// Later versions of the dictionary, each run into the folder of its name.
const VERSIONS: [(&str, &[(&str, &str)]); 2] = [
    (
        "second",
        &[
            ("va|vx", "vont|va"),
            ("ceval\tNOMcom", "nuef\tNOMcom"),
            ("biaus", "biaus|bels"),
            ("gloss", "sense"),
        ],
    ),
    (
        "third",
        &[
            ("bel\tNOMcom", "bel\tADJqua"),
            ("horse", "steed"),
            ("# Ask", "# Asked"),
            ("\tchastl\t\t", "\tcheval\t\t"),
        ],
    ),
];

struct Walk<'a> {
    folder: &'a Folder,
    server: Server,
    rng: Xoshiro256PlusPlus,
}

fn export(server: &Server) -> String {
    String::from_utf8(server.download("tsv").1).unwrap()
}

fn try_to_undo(server: &Server, action: &Value) -> (u16, Value) {
    server.send(&format!("POST /api/actions/{action}/undo"), &[], "")
}

impl Walk<'_> {
    /// Does something at random. It may be refused, but must not fail.
    fn step(&mut self) {
        let (server, rng) = (&self.server, &mut self.rng);
        let (lexemes, cards) = (server.items("lexemes"), server.items("cards"));
        let decided = server.items("propositions?status=accepted");
        let [lexeme, other] = [(); 2].map(|()| lexemes.choose(rng).unwrap());
        let (route, revision) = (format!("/api/lexemes/{}", lexeme["id"]), &lexeme["revision"]);
        let edit = |name: &str, value: Value| {
            (format!("PATCH {route}"), json!({ "revision": revision, name: value }))
        };
        let (lemma, forms) = (LEMMAS.choose(rng), Vec::from_iter(FORMS.choose_multiple(rng, 2)));
        let (request, body) = match (rng.gen_range(0..17), cards.choose(rng), decided.choose(rng)) {
            (0..=2, ..) => edit("lemma", json!(lemma)),
            (3, ..) => edit("upos", json!(["ADJ", "NOUN"].choose(rng))),
            (4, ..) => edit("fields", json!({ "forms": forms })),
            (5, ..) => edit("fields", json!({ "variant_of": [other["lemma"]] })),
            (6, ..) => edit("cells", json!({ "6": lemma })),
            (7, ..) if lexemes.len() > 4 => {
                (format!("DELETE {route}"), json!({ "revision": revision }))
            }
            (8, ..) if lexemes.len() > 4 => {
                let body = json!({ "into": other["id"], "revision": revision, "into_revision": other["revision"] });
                (format!("POST {route}/fusion"), body)
            }
            (9, ..) => (
                "POST /api/lexemes".into(),
                json!({ "lemma": lemma, "upos": "NOUN", "fields": { "forms": forms } }),
            ),
            (10 | 11, Some(card), _) => (
                format!("POST /api/cards/{}/decision", card["id"].as_str().unwrap()),
                json!({ "accept": [card["propositions"][0]["id"]] }),
            ),
            (12, _, Some(item)) => (
                format!("DELETE /api/propositions/{}/decision", item["id"].as_str().unwrap()),
                json!({}),
            ),
            (13, ..) => return self.load_an_edited_table(),
            (14, ..) => {
                let (version, _) = VERSIONS.choose(rng).unwrap();
                return drop(self.folder.succeeds(&format!("load {version} --db walk.db")));
            }
            _ => {
                let action = server.items("actions").choose(rng).unwrap()["id"].clone();
                (format!("POST /api/actions/{action}/undo"), json!({}))
            }
        };
        let (status, answer) = server.send(&request, &[], body.to_string());
        assert!(status < 500, "{request}: {answer}");
    }

    fn load_an_edited_table(&mut self) {
        let table = export(&self.server).replacen("\tenrich_id", "\tnote\tenrich_id", 1);
        let mut lines = Vec::from_iter(table.lines().map(String::from));
        for line in lines.iter_mut().skip(1).filter(|line| line.contains('\t')) {
            line.insert_str(
                line.rfind('\t').unwrap(),
                if self.rng.gen_bool(0.2) { "\trare" } else { "\t" },
            );
        }
        let [old, new] = [(); 2].map(|()| format!("{}\t", LEMMAS.choose(&mut self.rng).unwrap()));
        self.folder.write("walk.tsv", lines.join("\n").replace(&old, &new));
        let outcome = self.folder.enrich("load walk.tsv --db walk.db");
        assert!(!outcome.stderr.contains("the database failed"), "{}", outcome.stderr);
    }

    /// The actions that are in force: originals and redos that nothing has undone. Latest first.
    fn in_force(&self) -> Vec<Value> {
        let is_in_force = |action: &Value| {
            action["undoable"] == true
                && action["summary"].as_str().unwrap().matches("undid: ").count().is_multiple_of(2)
        };
        let actions = self.server.items("actions?limit=1000").into_iter();
        actions.filter(is_in_force).map(|action| action["id"].clone()).collect()
    }

    fn undo_all(&mut self, in_order: bool) {
        loop {
            let left = self.in_force();
            let next = if in_order { left.first() } else { left.choose(&mut self.rng) };
            let Some(action) = next else { return };
            let (status, answer) = try_to_undo(&self.server, action);
            let later = &left[..left.iter().position(|other| other == action).unwrap()];
            assert!(status == 200 || later.contains(&answer["undo_first"]), "{action}: {answer}");
        }
    }
}

#[test]
fn after_any_actions_and_undos_undoing_the_rest_leaves_no_trace() {
    let folder = loaded();
    for (version, replacements) in VERSIONS {
        let table = replacements
            .iter()
            .fold(TABLE.to_owned(), |table, (old, new)| table.replacen(old, new, 1));
        folder.write("lexicon.tsv", table);
        folder.succeeds(&format!("run --lexicon lexicon.tsv --corpus a.txt --out {version}"));
    }
    let begin = || {
        for ending in ["", "-wal", "-shm"] {
            let _ = std::fs::remove_file(folder.path(&format!("walk.db{ending}")));
        }
        folder.write("walk.db", folder.bytes("lexicon.db"));
        Server::spawn(folder.command("serve --db walk.db --listen 127.0.0.1:0"))
    };
    let state = |server: &Server| {
        (export(server), server.download("jsonl").1, server.get("progress")["corpus"].take())
    };
    let after_an_import = |server: &Server| {
        folder.succeeds("load second --db walk.db");
        (state(server), questions(server))
    };
    let expected = {
        let untouched = begin();
        (state(&untouched), after_an_import(&untouched))
    };
    let walks = std::env::var("ENRICH_WALKS").map_or(40, |walks| walks.parse().unwrap());
    for seed in 0..walks {
        let mut walk =
            Walk { folder: &folder, server: begin(), rng: SeedableRng::seed_from_u64(seed) };
        for _ in 0..16 {
            walk.step();
        }
        println!("seed {seed}");
        check_cards(&walk.server);
        walk.undo_all(seed % 2 == 0);
        check_cards(&walk.server);
        assert_eq!(export(&walk.server), expected.0.0, "seed {seed}");
        assert!(state(&walk.server) == expected.0, "seed {seed}");
        let (imported, asked) = after_an_import(&walk.server);
        assert_eq!(imported.0, expected.1.0.0, "seed {seed}");
        assert!(
            imported == expected.1.0 && asked.iter().all(|asked| asked.starts_with("pending")),
            "seed {seed}"
        );
    }
}

#[test]
fn an_undo_is_refused_only_for_a_later_action_that_depends_on_it() {
    let folder = loaded();
    let server = Server::start(&folder, "");
    let accepted = server.decide("accept", "form", "cheval", "chevals");
    let renamed = server.edit("cheval", json!({ "lemma": "chevau" }));
    let linked = server.edit("ceval", json!({ "fields": { "variant_of": ["chevau"] } }));
    server.edit("chevau", json!({ "cells": { "6": "steed" } }));

    let (status, refusal) = try_to_undo(&server, &renamed["action"]);
    assert_eq!((status, &refusal["undo_first"]), (409, &linked["action"]));
    assert!(refusal["error"].as_str().unwrap().contains("(A edited ceval) depends on it"));
    for action in [accepted, linked, renamed] {
        server.undo(&action);
    }
    assert!(contents(&folder).contains("\ncheval\tNOMcom\t\t\t\t\tsteed\n"));
    assert!(questions(&server).contains("pending form cheval NOUN chevals"));
}

#[test]
fn a_reopening_can_be_undone_after_a_run_that_no_longer_proposes_it() {
    let folder = loaded();
    let server = Server::start(&folder, "");
    let route = server.decision("form", "cheval", "chevals");
    server.decide("accept", "form", "cheval", "chevals");
    let reopened = server.ok(&format!("DELETE {route}"), json!({}));
    folder.write("a.txt", "il va\n");
    run_again(&folder, "lexicon.db", 2);
    server.undo(&reopened);
    assert_eq!(values(&server.lexeme("cheval"), "forms"), ["chevals"]);
}

#[test]
fn a_run_from_before_an_undo_brings_nothing_back() {
    let folder = loaded();
    let (server, before) = (Server::start(&folder, ""), contents(&folder));
    let done = [
        server.decide("accept", "form", "cheval", "chevals"),
        server.edit("bel", json!({ "lemma": "beau", "cells": { "6": "fine" } })),
        server.ok("POST /api/lexemes", json!({ "lemma": "lai", "upos": "NOUN" })),
    ];
    folder.succeeds("backup --db lexicon.db --out copy.db");
    folder.succeeds("run --lexicon lexicon.db --corpus a.txt --out own");
    done.iter().for_each(|action| drop(server.undo(action)));
    folder.succeeds("load own --db lexicon.db");
    run_again(&folder, "copy.db", 2);
    assert_eq!(contents(&folder), before);

    folder.write(
        "lexicon.tsv",
        format!("{}lai\tNOUN\n", TABLE.replace("cheval\tNOMcom\t\t", "cheval\tNOMcom\t\tchevals")),
    );
    run_again(&folder, "lexicon.tsv", 3);
    assert_eq!(values(&server.lexeme("cheval"), "forms"), ["chevals"]);
    assert_eq!(server.lexeme("lai")["lemma"], "lai");
}
