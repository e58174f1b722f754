//! Cards that go to two annotators.

use serde_json::{Value, json};

use crate::support::browser::Browser;
use crate::support::mended::{contents, loaded, run_again};
use crate::support::proposed::{self, asked, load, served, settle};
use crate::support::server::{Server, loaded_sample, values};
use crate::support::{Folder, in_project};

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
    let cards = server.items("cards?kind=pseudo-synonym&limit=150");
    for card in &cards {
        let route = format!("POST /api/cards/{}/decision", card["id"].as_str().unwrap());
        server.ok(&route, json!({ "annotator": "A", "accept": [card["id"]] }));
    }
    let waiting = server.get("agreement")["waiting"].as_u64().unwrap();
    assert!(cards.len() == 150 && (30..60).contains(&waiting), "{waiting}");
    assert_eq!(
        server.ok("POST /api/agreement/release", json!({ "annotator": "B" }))["settled"],
        waiting
    );
    let exported = contents(&folder);
    let source = |card: &Value| format!("review by A of {}", card["id"].as_str().unwrap());
    assert!(cards.iter().all(|card| exported.contains(&source(card))));
    let public = Server::start(&folder, "--read-only");
    public.refuses("GET /api/agreement", json!({}), 403, "not public");
}

const RIVALS: [&str; 3] = ["form roi reis 0.6", "form rei reis 0.3", "form rai reis 0.1"];

fn doubled_run(propositions: &[&str]) -> (Folder, Server) {
    let (folder, server) = served(propositions);
    server.ok("PATCH /api/agreement", json!({ "share": 1 }));
    (folder, server)
}

/// The cards, those with the same answer, and the verdicts, of the first pair of annotators.
fn counts(server: &Server) -> Value {
    let figures = &server.get("agreement")["figures"][0];
    json!([figures["cards"], figures["cards_agreed"], figures["confusion"]])
}

#[test]
fn nothing_changes_the_figures_of_a_card_once_both_have_answered() {
    let (_folder, server) = doubled_run(&RIVALS);
    // A slip that is taken back before the second answer does not count.
    server.undo(&settle(&server, "A", "form reis", &["rai"]));
    let first = settle(&server, "A", "form reis", &["roi"]);
    let second = settle(&server, "B", "form reis", &["rei"]);
    assert_eq!(counts(&server), json!([1, 0, [[1, 1], [1, 0]]]));
    let figures = server.get("agreement")["figures"].take();

    server.undo(&second);
    assert_eq!(server.get("agreement")["figures"], figures);
    let copied = settle(&server, "B", "form reis", &["roi"]);
    assert_eq!(server.get("agreement")["figures"], figures);
    server.undo(&copied);
    server.undo(&first);
    for (lemma, corrected) in [("roi", "roy"), ("rei", "rey"), ("rai", "ray")] {
        server.edit(lemma, json!({ "lemma": corrected }));
    }
    settle(&server, "C", "form reis", &["roy"]);
    settle(&server, "A", "form reis", &["roy"]);
    assert_eq!(values(&server.lexeme("roy"), "forms"), ["reis"]);
    assert_eq!(server.get("agreement")["figures"], figures);
}

#[test]
fn a_card_that_was_agreed_and_is_reopened_is_no_dispute() {
    let (_folder, server) = doubled_run(&RIVALS);
    settle(&server, "A", "form reis", &["roi"]);
    settle(&server, "B", "form reis", &["roi"]);
    server.ok(&format!("DELETE {}", server.decision("form", "roi", "reis")), json!({}));
    assert_eq!(asked(&server), ["reis: roi"]);
    settle(&server, "A", "form reis", &[]);
    assert_eq!(server.get("propositions?status=pending")["total"], 0);
    assert_eq!(counts(&server), json!([1, 1, [[2, 0], [0, 1]]]));
}

#[test]
fn the_second_annotator_sees_the_card_of_the_first_whatever_a_run_brings() {
    let (folder, server) = doubled_run(&RIVALS);
    settle(&server, "A", "form reis", &["rai"]);
    load(&folder, &["form loi reis 0.9", "form lei reis 0.8", "form foi reis 0.7"]);
    assert_eq!(asked(&server), ["reis: roi rei rai"]);
    settle(&server, "B", "form reis", &["rai"]);
    assert_eq!(counts(&server), json!([1, 1, [[2, 0], [0, 1]]]));
    assert!(asked(&server).is_empty());
}

#[test]
fn a_run_s_rivals_join_a_card_whose_first_answer_is_undone_and_leave_it_at_the_redo() {
    let (folder, server) = doubled_run(&RIVALS);
    let first = settle(&server, "A", "form reis", &["rai"]);
    load(&folder, &["form loi reis 0.9"]);
    let undone = server.undo(&first);
    assert_eq!(asked(&server), ["reis: loi roi rei rai"]);
    server.undo(&undone);
    assert_eq!(asked(&server), ["reis: loi", "reis: roi rei rai"]);
}

#[test]
fn an_answer_follows_its_lexeme_into_a_fusion() {
    for (survivor, confusion) in [("roi", [[1, 0], [0, 1]]), ("loi", [[2, 0], [0, 1]])] {
        let (folder, server) = doubled_run(&RIVALS);
        settle(&server, "A", "form reis", &["rei"]);
        server.undo(&server.fuse("rei", "rai"));
        server.fuse("rei", survivor);
        settle(&server, "B", "form reis", &[survivor]);
        assert_eq!(counts(&server), json!([1, 1, confusion]));
        assert!(contents(&folder).contains("review by A and B of "));
    }
}

#[test]
fn an_answer_outranks_the_unanswered_proposition_that_a_fusion_makes_its_twin() {
    let (_folder, server) = doubled_run(&["variant rei roi 0.3", "variant rai roi 0.6"]);
    settle(&server, "A", "variant rei", &["roi"]);
    server.fuse("rei", "rai");
    server.ok("POST /api/agreement/release", json!({}));
    assert_eq!(values(&server.lexeme("rai"), "variant_of"), ["roi"]);
}

#[test]
fn another_lexeme_that_was_named_is_followed_too() {
    let (_folder, server) = doubled_run(&RIVALS);
    let (route, mut body) = proposed::answering(&server.card("form", "reis"), "A", &[]);
    body["lexeme"] = server.lexeme("loi")["id"].take();
    server.ok(&route, body);
    server.fuse("loi", "roi");
    settle(&server, "B", "form reis", &["roi"]);
    assert_eq!(counts(&server), json!([1, 1, [[2, 0], [0, 1]]]));
}

#[test]
fn a_name_is_one_person_in_any_case_and_composition() {
    let (folder, server) = doubled_run(&[&RIVALS[..], &["form loi leis 0.5"]].concat());
    settle(&server, "Zoé", "form reis", &["roi"]);
    let (route, body) = proposed::answering(&server.card("form", "reis"), "ZOE\u{301}", &["roi"]);
    server.refuses(&route, body, 409, "you have answered");
    server.refuses(&route, json!({ "annotator": "Anonymous", "accept": [] }), 400, "your name");
    assert!(!is_offered(&server, "zo%C3%A9", "reis"));
    settle(&server, "anne", "form reis", &[]);
    settle(&server, "Anne", "form leis", &[]);
    settle(&server, "zoé", "form leis", &["loi"]);
    assert_eq!(server.get("agreement")["figures"][0]["annotators"], json!(["anne", "Zoé"]));
    assert_eq!(counts(&server), json!([2, 0, [[2, 2], [0, 0]]]));

    folder.succeeds("token add Anne --db lexicon.db");
    folder.succeeds("token add ANNE --db lexicon.db");
    assert_eq!(folder.succeeds("token list --db lexicon.db").stdout.trim(), "ANNE");
    folder.succeeds("token revoke anne --db lexicon.db");
}

#[test]
fn an_older_database_gives_its_first_answers_and_asks_each_pair_once() {
    let folder = Folder::new();
    folder.write("lexicon.db", std::fs::read(in_project("tests/fixtures/databases/5.db")).unwrap());
    // A has accepted one of three. B rejects all, takes that back, and then answers as A did.
    let history = "
        INSERT INTO actions (id, annotator, summary, undoes) VALUES (10, 'B', '', NULL), (11, 'B', '', 10), (12, 'B', '', NULL);
        CREATE TEMP VIEW of_b AS SELECT lexeme, proposition, json_set(change, '$.annotator', 'B') AS change FROM events WHERE action = 9;
        INSERT INTO events (action, lexeme, proposition, change)
            SELECT 10, lexeme, proposition, json_set(change, '$.after.accepts', json('false')) FROM of_b;
        INSERT INTO events (action, lexeme, proposition, change)
            SELECT 11, lexeme, proposition, json_set(change, '$.before', change -> 'after', '$.after', NULL) FROM events WHERE action = 10;
        INSERT INTO events (action, lexeme, proposition, change) SELECT 12, * FROM of_b;
        INSERT INTO votes SELECT proposition, 'B', 12, vote FROM votes;
        INSERT INTO propositions (id, kind, lexeme, upos, target, target_lexeme, confidence, source, evidence, load)
        VALUES ('one', 'pseudo-synonym', 1, 'VERB', 'canter', 2, 0.5, '', '', 1),
               ('two', 'pseudo-synonym', 2, 'VERB', 'chanter', 1, 0.5, '', '', 1);";
    rusqlite::Connection::open(folder.path("lexicon.db")).unwrap().execute_batch(history).unwrap();
    let server = Server::start(&folder, "");
    assert_eq!(counts(&server), json!([1, 0, [[2, 0], [1, 0]]]));
    assert_eq!(server.get("propositions?kind=pseudo-synonym")["total"], 1);
    let rejected = server.ok("POST /api/propositions/two/decision", json!({ "verdict": "reject" }));
    assert_eq!(rejected["id"], "one");
}

#[test]
fn the_waiting_answer_of_an_older_database_meets_its_second() {
    let folder = Folder::new();
    folder.write("lexicon.db", std::fs::read(in_project("tests/fixtures/databases/5.db")).unwrap());
    let server = Server::start(&folder, "");
    assert_eq!(server.get("agreement")["waiting"], 1);
    settle(&server, "B", "form cante", &["canter"]);
    assert_eq!(counts(&server), json!([1, 1, [[2, 0], [0, 1]]]));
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
