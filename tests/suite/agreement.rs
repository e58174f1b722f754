//! Cards that go to two annotators.

use serde_json::{Value, json};

use crate::support::Folder;
use crate::support::browser::Browser;
use crate::support::mended::{contents, loaded, run_again};
use crate::support::server::{Server, loaded_sample, values};

fn doubled() -> (Folder, Server) {
    let folder = loaded();
    let server = Server::start(&folder, "");
    server.ok("PATCH /api/agreement", json!({ "share": 1 }));
    (folder, server)
}

/// The request that answers the card of a form with one of its lexemes, or with none.
fn answering(server: &Server, annotator: &str, form: &str, lemma: Option<&str>) -> (String, Value) {
    let card = server.card("form", form);
    let rivals = card["propositions"].as_array().unwrap().iter();
    let accept = Vec::from_iter(
        rivals.filter(|rival| rival["lemma"].as_str() == lemma).map(|rival| &rival["id"]),
    );
    assert_eq!(accept.len(), lemma.iter().len());
    let route = format!("POST /api/cards/{}/decision", card["id"].as_str().unwrap());
    (route, json!({ "annotator": annotator, "accept": accept }))
}

fn answer(server: &Server, annotator: &str, form: &str, lemma: Option<&str>) -> Value {
    let (route, body) = answering(server, annotator, form, lemma);
    server.ok(&route, body)
}

fn is_offered(server: &Server, annotator: &str, form: &str) -> bool {
    // One sitting for all, so that nobody's cards are held from the others.
    let cards = server.items(&format!("cards?limit=100&sitting=one&annotator={annotator}"));
    cards.iter().any(|card| card["subject"] == form)
}

#[test]
fn the_first_answer_shows_nowhere_and_counts_once_the_second_agrees() {
    let (folder, server) = doubled();
    let seen_by_others = || {
        let mut page = server.lexeme("cheval");
        page["history"].take();
        (contents(&folder), server.get("progress"), server.card("form", "chevals"), page)
    };
    let before = seen_by_others();
    let (route, body) = answering(&server, "A", "chevals", Some("cheval"));
    server.refuses(&route, json!({ "accept": [] }), 400, "give your name");
    assert_eq!(server.ok(&route, body.clone())["is_held"], true);
    assert_eq!(seen_by_others(), before);
    assert_eq!(server.items("actions")[0]["summary"], "gave one of two answers on form chevals");
    assert_eq!(server.lexeme("cheval")["history"], server.lexeme("ceval")["history"]);
    server.refuses(&route, body, 409, "waits for a second");
    assert!(!is_offered(&server, "A", "chevals") && is_offered(&server, "B", "chevals"));

    // The answer outlasts a run that no longer asks, and a correction.
    folder.write("a.txt", "il va\n");
    run_again(&folder, "lexicon.db", 2);
    server.edit("cheval", json!({ "lemma": "chevau" }));
    let second = answer(&server, "B", "chevals", Some("chevau"));
    assert!(contents(&folder).contains("review by A and B of "));
    assert_eq!(server.get("agreement")["figures"][0]["cards_agreed"], 1);
    server.undo(&second);
    assert!(values(&server.lexeme("chevau"), "forms").is_empty());
    assert_eq!(server.get("agreement")["waiting"], 1);
}

#[test]
fn a_disputed_answer_is_not_exported_until_it_is_settled() {
    let (folder, server) = doubled();
    let before = contents(&folder);
    let first = answer(&server, "B", "chevals", Some("cheval"));
    let (route, third) = answering(&server, "C", "chevals", Some("cheval"));
    answer(&server, "A", "chevals", Some("ceval"));
    assert!(!is_offered(&server, "C", "chevals"));
    server.refuses(&route, third, 409, "disagree");
    let single = format!("POST {}", server.decision("form", "cheval", "chevals"));
    server.refuses(&single, json!({ "verdict": "accept" }), 409, "under Agreement");
    server.refuses(
        &format!("POST /api/actions/{}/undo", first["action"]),
        json!({}),
        409,
        "(A gave one of two answers on form chevals) depends on it",
    );
    let bulk = server.ok("POST /api/bulk/preview", json!({ "selection": { "kind": "form" } }));
    assert!(bulk["items"].as_array().unwrap().iter().all(|item| item["target"] != "chevals"));
    assert_eq!(contents(&folder), before);

    let (dispute, figures) =
        (server.items("agreement/disputes").remove(0), server.get("agreement")["figures"].clone());
    assert_eq!(dispute["answers"][1]["in_words"], "ceval");
    let mut ruling = dispute["answers"][0]["ruling"].clone();
    ruling["arbitrate"] = json!(true);
    server.ok(&route, ruling);
    assert_eq!(values(&server.lexeme("cheval"), "forms"), ["chevals"]);
    assert_eq!(
        (&server.get("agreement")["figures"], server.items("agreement/disputes").len()),
        (&figures, 0)
    );
}

#[test]
fn kappa_is_that_of_the_verdicts_on_each_proposition() {
    let (_folder, server) = doubled();
    let rivals = |form| server.card("form", form)["propositions"].as_array().unwrap().len();
    let total = rivals("chevals") + rivals("bels") + rivals("chastls");
    for (form, first, second) in [
        ("chevals", "cheval", Some("ceval")),
        ("bels", "bel", Some("bel")),
        ("chastls", "chastl", None),
    ] {
        answer(&server, "A", form, Some(first));
        answer(&server, "B", form, second);
    }
    let figures = &server.get("agreement")["figures"][0];
    assert_eq!(
        (&figures["kind"], &figures["cards"], &figures["cards_agreed"]),
        (&json!("form"), &json!(3), &json!(1))
    );
    assert_eq!(figures["confusion"], json!([[total - 4, 1], [2, 1]]));
    let n = total as f64;
    let (observed, chance) = ((n - 3.0) / n, (3.0 * 2.0 + (n - 3.0) * (n - 2.0)) / (n * n));
    assert!(
        (figures["kappa"].as_f64().unwrap() - (observed - chance) / (1.0 - chance)).abs() < 1e-9
    );
}

#[test]
fn only_the_chosen_share_waits_and_it_can_be_released() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    server.refuses("PATCH /api/agreement", json!({ "share": 30 }), 400, "share");
    server.ok("PATCH /api/agreement", json!({ "share": 0.3 }));
    let cards = server.items("cards?kind=pseudo-synonym&limit=200");
    for card in &cards {
        let route = format!("POST /api/cards/{}/decision", card["id"].as_str().unwrap());
        server.ok(&route, json!({ "annotator": "A", "accept": [card["id"]] }));
    }
    let waiting = server.get("agreement")["waiting"].as_u64().unwrap();
    assert!(cards.len() == 200 && (40..80).contains(&waiting), "{waiting}");
    assert_eq!(
        server.ok("POST /api/agreement/release", json!({ "annotator": "B" }))["settled"],
        waiting
    );
    assert_eq!(contents(&folder).matches("review by A of ").count(), 200);
    let public = Server::start(&folder, "--read-only");
    public.refuses("GET /api/agreement", json!({}), 403, "not public");
}

#[test]
fn a_dispute_is_settled_on_its_page() {
    let Some(browser) = Browser::start() else { return };
    let (_folder, server) = doubled();
    answer(&server, "A", "chevals", Some("cheval"));
    answer(&server, "B", "chevals", Some("ceval"));
    browser.open(&server.page("agreement"));
    browser.sees("#figures", "A and B: form");
    browser.sees("#disputes", "B: ceval");
    browser.types("1");
    browser.sees("#disputes", "0 disagreements");
    assert_eq!(values(&server.lexeme("cheval"), "forms"), ["chevals"]);
}
