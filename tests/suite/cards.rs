//! Cards through the API: their order, one decision for each, and its undo.

use serde_json::{Value, json};

use crate::support::server::{Server, loaded_sample, values};
use crate::support::{Folder, in_project};

fn route(card: &Value) -> String {
    format!("POST /api/cards/{}/decision", card["id"].as_str().unwrap())
}

fn ids(items: &Value) -> Vec<Value> {
    items.as_array().unwrap().iter().map(|item| item["id"].clone()).collect()
}

fn undo(server: &Server, done: &Value) {
    server.ok(&format!("POST /api/actions/{}/undo", done["action"]), json!({}));
}

#[test]
fn every_pending_proposition_is_on_one_card_and_cards_come_by_priority() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let cards = server.items("cards?limit=1000");
    assert_eq!(server.get("cards?limit=0")["total"], cards.len());
    assert!(cards.is_sorted_by(|a, b| a["priority"].as_f64() >= b["priority"].as_f64()));
    assert!(cards.iter().all(|card| (1..=5).contains(&ids(&card["propositions"]).len())));
    let mut dealt = Vec::from_iter(cards.iter().flat_map(|card| ids(&card["propositions"])));
    let mut pending = ids(&server.get("propositions?status=pending&limit=1000")["items"]);
    dealt.sort_by_key(Value::to_string);
    pending.sort_by_key(Value::to_string);
    assert_eq!(dealt, pending);
    assert_eq!(server.items("cards?offset=3&limit=2"), cards[3..5]);
}

#[test]
fn one_decision_settles_a_card_and_one_undo_brings_it_back() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let (cards, before) = (server.items("cards?kind=form&limit=1000"), server.get("progress"));
    let is_contested = |card: &&Value| {
        card["propositions"][1].is_object() && card["propositions"][0]["source"] != "homograph"
    };
    let card = cards.iter().find(is_contested).unwrap();
    let rivals = ids(&card["propositions"]);
    for (accept, gain) in [(&rivals[1..2], card["occurrences"].as_u64().unwrap()), (&[], 0)] {
        let done = server.ok(&route(card), json!({ "accept": accept }));
        assert_eq!(ids(&server.get("propositions?status=accepted")["items"]), accept);
        assert_eq!(
            server.get("propositions?status=rejected")["total"],
            rivals.len() - accept.len()
        );
        assert!(!ids(&server.get("cards?kind=form&limit=1000")["items"]).contains(&card["id"]));
        let explained = |progress: &Value| progress["corpus"]["explained"].as_u64().unwrap();
        assert_eq!(explained(&server.get("progress")), explained(&before) + gain);
        server.refuses(&route(card), json!({ "accept": [] }), 409, "already");
        undo(&server, &done);
        assert_eq!(server.items("cards?kind=form&limit=1000"), cards);
        assert_eq!(server.get("progress")["corpus"], before["corpus"]);
    }
}

#[test]
fn a_form_may_belong_to_another_lexeme_to_a_new_one_or_to_none() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let card = server.card("form", "reis");
    let done =
        server.ok(&route(&card), json!({ "accept": [], "lexeme": server.lexeme("baron")["id"] }));
    assert_eq!(values(&server.lexeme("baron"), "forms"), ["barons", "ber", "reis"]);
    undo(&server, &done);
    assert_eq!(values(&server.lexeme("baron"), "forms"), ["barons", "ber"]);

    let lexemes = server.get("lexemes")["total"].clone();
    let new = json!({ "accept": [], "new_lexeme": { "lemma": "reizzz", "upos": "NOUN" } });
    let done = server.ok(&route(&card), new);
    assert_eq!(values(&server.lexeme("reizzz"), "forms"), ["reis"]);
    undo(&server, &done);
    assert_eq!(server.get("lexemes")["total"], lexemes);

    server.ok(&route(&card), json!({ "accept": [], "not_a_word": true }));
    folder.succeeds("run --lexicon lexicon.db --corpus corpus --out again --kinds form");
    assert!(folder.rows("again/propositions.tsv").iter().all(|row| row["target"] != "reis"));
}

#[test]
fn a_wrong_id_or_body_changes_nothing() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let (cards, progress) = (server.get("cards?kind=form"), server.get("progress"));
    let [card, other] = [0, 1].map(|place| &cards["items"][place]);
    let (offered, foreign) = (&card["propositions"][0]["id"], &other["propositions"][0]["id"]);
    for (body, status, cause) in [
        (json!({ "accept": [offered, foreign] }), 400, "not a proposition of this card"),
        (json!({}), 400, "accept"),
        (json!({ "accept": offered }), 400, "sequence"),
        (json!({ "accept": [], "reject": [] }), 400, "reject"),
        (json!({ "accept": [offered], "not_a_word": true }), 400, "no lexeme"),
        (json!({ "accept": [offered], "lexeme": 999_999 }), 404, "lexeme"),
        (json!({ "accept": [offered], "seen": [foreign] }), 409, "changed"),
    ] {
        server.refuses(&route(card), body, status, cause);
    }
    server.refuses("POST /api/cards/nothing/decision", json!({ "accept": [] }), 404, "no card");
    server.refuses("GET /api/cards?kind=forms", json!({}), 400, "kind");
    assert_eq!((server.get("cards?kind=form"), server.get("progress")), (cards, progress));
}

#[test]
fn two_people_at_once_get_different_cards() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let dealt = |query: &str| ids(&server.get(&format!("cards?{query}"))["items"]);
    let (first, second) = (dealt("limit=5&annotator=A"), dealt("limit=5&annotator=B"));
    assert_eq!([first.clone(), second].concat(), dealt("limit=10"));
    assert_eq!(dealt("limit=5&annotator=A"), first);
}

#[test]
fn a_bulk_decision_leaves_what_was_unticked_pending() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let selection = json!({ "kind": "pseudo-synonym", "min_confidence": 0 });
    let preview = |seed: u64| {
        server.ok("POST /api/bulk/preview", json!({ "selection": selection, "seed": seed }))
    };
    assert_ne!(preview(1)["sample"], preview(2)["sample"]);
    let except = [preview(1)["sample"][0]["id"].clone()];
    let digest = preview(1)["digest"].clone();
    server.ok(
        "POST /api/bulk",
        json!({ "selection": selection, "digest": digest, "verdict": "reject", "except": except }),
    );
    assert_eq!(
        ids(&server.get("propositions?kind=pseudo-synonym&status=pending")["items"]),
        except
    );
}

#[test]
fn the_pending_propositions_of_an_older_database_become_cards() {
    for version in [1, 2] {
        let folder = Folder::new();
        let fixture = in_project(&format!("tests/fixtures/databases/{version}.db"));
        folder.write("lexicon.db", std::fs::read(fixture).unwrap());
        let server = Server::start(&folder, "");
        for status in ["rejected", "accepted"] {
            let decided = server.items(&format!("propositions?status={status}")).remove(0);
            let id = decided["id"].as_str().unwrap();
            server.ok(&format!("DELETE /api/propositions/{id}/decision"), json!({}));
        }
        let cards = server.items("cards");
        let dealt: usize = cards.iter().map(|card| ids(&card["propositions"]).len()).sum();
        assert_eq!(server.get("propositions?status=pending")["total"], dealt);
        server.ok(&route(&cards[0]), json!({ "accept": [] }));
        assert_eq!(server.get("cards")["total"], cards.len() - 1);
        assert_eq!(server.get("concordance?q=chante")["total"], 0);
    }
}

#[test]
fn a_valency_must_mean_something() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let pending = server.items("propositions?kind=valency").remove(0);
    let route = format!("POST /api/propositions/{}/decision", pending["id"].as_str().unwrap());
    let corrected = |label: &str| json!({ "verdict": "accept", "correction": label });
    server.refuses(&route, corrected("transitive|banana"), 400, "`banana` is no valency");
    server.ok(&route, corrected("transitive|pronominal"));
}

#[test]
fn a_new_lexeme_can_be_taken_back_after_a_run_has_made_propositions_about_it() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let new = json!({ "accept": [], "new_lexeme": { "lemma": "reiz", "upos": "NOUN" } });
    let done = server.ok(&route(&server.card("form", "reis")), new);
    assert_eq!(server.lexeme("reiz")["spellings"], json!({ "reis": 3 }));
    folder.succeeds("run project.toml --lexicon lexicon.db --out out");
    folder.succeeds("load out --db lexicon.db");
    let is_mentioned = || server.get("cards?limit=1000").to_string().contains("\"lemma\":\"reiz\"");
    assert!(is_mentioned());
    undo(&server, &done);
    assert!(!is_mentioned());
    assert_eq!(server.card("form", "reis")["propositions"][0]["lemma"], "roi");
}
