//! Renaming, removing and fusing lexemes.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::mended::{cell, contents, loaded, run_again};
use crate::support::server::{Server, values};

/// Every proposition in words, with its status.
pub(crate) fn questions(server: &Server) -> BTreeSet<String> {
    let describe = |item: &Value| {
        ["status", "kind", "lemma", "upos", "target"]
            .map(|key| item[key].as_str().unwrap())
            .join(" ")
    };
    server.items("propositions?limit=1000").iter().map(describe).collect()
}

/// Asserts that the counts are right, and that each pending proposition is on exactly one card,
/// unless a person has answered its question.
#[track_caller]
pub(crate) fn check_cards(server: &Server) {
    let ids = |items: &[Value]| {
        let mut ids = Vec::from_iter(items.iter().map(|item| item["id"].to_string()));
        ids.sort();
        ids
    };
    let (pending, cards) =
        (server.get("propositions?status=pending&limit=1000"), server.get("cards?limit=1000"));
    let (pending_items, card_items) =
        (pending["items"].as_array().unwrap(), cards["items"].as_array().unwrap());
    assert!(pending["total"] == pending_items.len() && cards["total"] == card_items.len());
    let all = server.items("propositions?limit=1000");
    let dealt = card_items.iter().flat_map(|card| card["propositions"].as_array().unwrap().clone());
    let dealt = ids(&Vec::from_iter(dealt));
    let is_reviewed = |item: &Value, field: &str| {
        let facts = server.get(&format!("lexemes/{}", item["lexeme_id"]))["facts"].take();
        facts.as_array().unwrap().iter().any(|fact| {
            fact["field"] == field
                && (field != "forms" || fact["value"] == item["target"])
                && (item["status"] == "accepted" || fact.to_string().contains("review by"))
        })
    };
    let is_answered = |item: &Value| {
        let (field, topic) = match item["kind"].as_str().unwrap() {
            "form" => ("forms", "target"),
            "variant" => ("variant_of", "lexeme_id"),
            "headword" => ("headword", "lexeme_id"),
            _ => return false,
        };
        let rivals = all.iter().filter(|rival| rival["kind"] == item["kind"]);
        rivals.filter(|rival| rival[topic] == item[topic]).any(|rival| is_reviewed(rival, field))
    };
    let open = Vec::from_iter(pending_items.iter().filter(|item| !is_answered(item)).cloned());
    assert_eq!(dealt, ids(&open));
}

#[test]
fn facts_links_and_questions_follow_a_corrected_lemma_through_later_runs() {
    let folder = loaded();
    let server = Server::start(&folder, "");
    server.decide("reject", "form", "chastl", "chastls");
    let before = questions(&server);
    server.edit("chastl", json!({ "lemma": "chastiel" }));
    let renamed = |question: &String| {
        question.replace(" chastl ", " chastiel ").replace("N chastl", "N chastiel")
    };
    let expected = BTreeSet::from_iter(
        before.iter().map(|question| renamed(question).replace("chastiels", "chastls")),
    );
    assert_eq!(questions(&server), expected);
    check_cards(&server);

    let mended = contents(&folder);
    assert!(
        mended
            .contains("chastiel\tNOMcom\t\tchastiaus|chastiax\tnom.sg|obl.pl\tchastiel\tcastle\n")
    );
    assert!(mended.contains("castel\tNOMcom\tchastiel\t\t\tchastiel\t\n"));
    for (lexicon, seed) in [("lexicon.tsv", 2), ("lexicon.db", 3)] {
        run_again(&folder, lexicon, seed);
        assert_eq!(contents(&folder), mended);
        let asked = questions(&server);
        assert!(asked.contains("rejected form chastiel NOUN chastls"));
        assert!(!asked.contains("pending form chastiel NOUN chastls"));
        assert!(asked.iter().all(|question| !question.split(' ').any(|word| word == "chastl")));
    }
}

#[test]
fn a_verdict_from_before_a_correction_can_still_be_loaded_and_taken_back() {
    let folder = loaded();
    let server = Server::start(&folder, "");
    let id = server.decision("form", "cheval", "chevals").split('/').nth(3).unwrap().to_owned();
    let accepted = server.decide("accept", "variant", "ceval", "cheval");
    server.edit("cheval", json!({ "lemma": "chevau" }));
    folder.write("v.tsv", format!("id\tverdict\n{id}\taccept\n"));
    folder.succeeds("load v.tsv --db lexicon.db");
    assert_eq!(values(&server.lexeme("chevau"), "forms"), ["chevals"]);
    assert_eq!(values(&server.lexeme("ceval"), "variant_of"), ["chevau"]);
    let id = accepted["id"].as_str().unwrap();
    server.ok(&format!("DELETE /api/propositions/{id}/decision"), json!({}));
    assert!(values(&server.lexeme("ceval"), "variant_of").is_empty());
    assert!(questions(&server).contains("pending variant ceval NOUN chevau"));
}

#[test]
fn variants_take_the_part_of_speech_of_their_main_entry() {
    let folder = loaded();
    let (server, before) = (Server::start(&folder, ""), contents(&folder));
    let edited = server.edit("bel", json!({ "upos": "ADJ" }));
    assert_eq!(edited["variants"][0]["lemma"], "biau");
    assert!(questions(&server).contains("pending form bel ADJ bels"));
    run_again(&folder, "lexicon.tsv", 2);
    assert_eq!(cell(&folder, "biau ADJ", "variant_of").unwrap(), "bel");
    assert_eq!(cell(&folder, "bel NOMcom", "forms"), None);
    server.undo(&edited);
    assert_eq!(contents(&folder), before);
}

#[test]
fn a_removed_lexeme_stays_away_and_frees_its_name() {
    let folder = loaded();
    let (server, before) = (Server::start(&folder, ""), contents(&folder));
    let explained = || server.get("progress")["corpus"]["explained"].as_u64().unwrap();
    let (route, at_first) = (format!("/api/lexemes/{}", server.lexeme("bel")["id"]), explained());
    let removed = server.remove("bel");
    assert_eq!(explained(), at_first - 1);
    server.refuses(&format!("GET {route}"), json!({}), 404, "A removed bel NOUN");
    run_again(&folder, "lexicon.tsv", 2);
    assert!(contents(&folder).contains("# Ask about the next one.\nbiau\tNOMcom\t\t"));
    assert!(
        questions(&server).iter().all(|question| !question.split(' ').any(|word| word == "bel"))
    );
    assert_eq!(server.get("lexemes?q=biaus")["items"][0]["lemma"], "biau");

    let added = server.ok("POST /api/lexemes", json!({ "lemma": "bel", "upos": "NOUN" }));
    assert!(values(&added, "forms").is_empty());
    server.refuses(
        &format!("POST /api/actions/{}/undo", removed["action"]),
        json!({}),
        409,
        "(anonymous added bel) depends on it",
    );
    server.undo(&added);
    server.undo(&removed);
    assert_eq!((contents(&folder), explained()), (before, at_first));
}

#[test]
fn a_rename_onto_a_taken_name_offers_a_fusion_that_does_what_its_preview_says() {
    let folder = loaded();
    let (server, before) = (Server::start(&folder, ""), contents(&folder));
    let route = format!("/api/lexemes/{}", server.lexeme("chastl")["id"]);
    let rename = json!({ "revision": server.lexeme("chastl")["revision"], "lemma": "chastel" });
    let (status, refusal) = server.send(&format!("PATCH {route}"), &[], rename.to_string());
    assert_eq!((status, &refusal["fuse_with"]["id"]), (409, &server.lexeme("chastel")["id"]));
    let preview =
        server.get(&format!("{}/fusion?into={}", &route[5..], refusal["fuse_with"]["id"]));
    assert_eq!(contents(&folder), before);

    let fused = server.fuse("chastl", "chastel");
    assert_eq!(fused["facts"], preview["result"]["facts"]);
    assert!(questions(&server).contains("pending form chastel NOUN chastls"));
    check_cards(&server);
    run_again(&folder, "lexicon.tsv", 2);
    let after = contents(&folder);
    let row = "chastel\tNOMcom\t\tchastiax|chastels|chastiaus\tnom.pl obl.pl||nom.sg\tchastel\tfort|castle\n";
    assert!(after.contains(row) && after.contains("castel\tNOMcom\tchastel\t"), "{after}");
    assert!(!after.contains("chastl\t"));
    server.undo(&fused);
    assert_eq!(contents(&folder), before);
    assert!(questions(&server).contains("pending form chastl NOUN chastls"));
}

#[test]
fn a_stale_revision_shows_what_the_other_person_did() {
    let folder = loaded();
    let server = Server::start(&folder, "");
    let seen = server.lexeme("aler");
    server.edit("aler", json!({ "fields": { "forms": ["va", "vont"] } }));
    for method in ["PATCH", "DELETE"] {
        let body = json!({ "revision": seen["revision"], "lemma": "aller" }).to_string();
        let (status, refusal) =
            server.send(&format!("{method} /api/lexemes/{}", seen["id"]), &[], &body);
        assert_eq!((status, &refusal["changes"][0]["annotator"]), (409, &json!("A")));
        assert!(
            refusal["error"].as_str().unwrap().contains("forms: vx removed; forms: vont added")
        );
        assert_eq!(values(&refusal["current"], "forms"), ["va", "vont"]);
    }
}

#[test]
fn a_mistyped_field_is_refused_and_a_page_may_be_sent_back() {
    let folder = loaded();
    let server = Server::start(&folder, "");
    let mut page = server.edit("aler", json!({ "tags": { "vx": "P3p P2p" } }));
    let route = format!("PATCH /api/lexemes/{}", page["id"]);
    let revision = &page["revision"];
    server.refuses(&route, json!({ "revision": revision, "lema": "x" }), 400, "no field `lema`");
    server.refuses(&route, json!({ "revision": revision, "forms": ["x"] }), 400, "inside `fields`");
    server.refuses(
        &route,
        json!({ "revision": revision, "upos": "VREB" }),
        400,
        "neither a UD tag",
    );
    server.refuses(&route, json!({ "revision": revision, "lemma": " " }), 400, "not empty");
    assert_eq!(server.ok(&route, page.clone())["action"], Value::Null);
    (page["lemma"], page["cells"][0]["value"]) = (json!("aller"), json!("to walk"));
    server.ok(&route, page);
    run_again(&folder, "lexicon.tsv", 2);
    assert!(contents(&folder).contains("aller\tVERinf\t\tva|vx\tP3s|P3p P2p\t\tto walk\n"));
}

#[test]
fn rejections_go_into_a_database_that_never_asked() {
    let folder = loaded();
    let server = Server::start(&folder, "");
    let route = format!("POST {}", server.decision("variant", "ceval", "cheval"));
    server.ok(&route, json!({ "verdict": "reject", "annotator": "B", "note": "a ghost" }));
    let card =
        format!("POST /api/cards/{}/decision", server.card("form", "bels")["id"].as_str().unwrap());
    server.ok(&card, json!({ "accept": [], "not_a_word": true, "annotator": "C" }));
    folder.succeeds("export --db lexicon.db --rejections --out no.tsv");

    folder.succeeds("run --lexicon lexicon.tsv --corpus a.txt --kinds valency --out other");
    folder.succeeds("load other --db other.db");
    folder.succeeds("load no.tsv --db other.db");
    folder.succeeds("export --db other.db --rejections --out again.tsv");
    assert_eq!(folder.rows("again.tsv"), folder.rows("no.tsv"));
    assert!(folder.read("no.tsv").contains("\tceval\tNOUN\tcheval\treject\tB\ta ghost\t"));
    folder.succeeds("run --lexicon other.db --corpus a.txt --out out");
    assert!(folder.propositions("form").iter().all(|row| row["target"] != "bels"));
    assert!(
        folder
            .propositions("variant")
            .iter()
            .all(|row| row["lemma"] != "ceval" || row["target"] != "cheval")
    );
}
