//! The workbench's routes.

use serde_json::{Value, json};

use crate::support::confidence;
use crate::support::proposed::stored_rows;
use crate::support::server::{Server, loaded_sample, values};

#[test]
fn propositions_are_those_of_the_run_filtered_and_most_confident_first() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let mut rows = stored_rows(&folder, "out");
    rows.sort_by(|a, b| confidence(b).total_cmp(&confidence(a)));
    for (query, kind, upos, least) in [
        ("status=&kind=", "", "", 0.0),
        ("status=pending&kind=variant&upos=NOUN", "variant", "NOUN", 0.0),
        ("min_confidence=0.057", "", "", 0.057),
        ("upos=VERB&min_confidence=0.29", "", "VERB", 0.29),
    ] {
        let wanted = rows.iter().filter(|row| {
            row["kind"].ends_with(kind) && row["upos"].ends_with(upos) && confidence(row) >= least
        });
        let wanted: Vec<_> = wanted.collect();
        let page = server.get(&format!("propositions?{query}&offset=3&limit=1000"));
        assert_eq!(page["total"], wanted.len(), "{query}");
        let items = page["items"].as_array().unwrap();
        assert_eq!(items.len(), (wanted.len() - 3).min(1000));
        for (item, row) in items.iter().zip(&wanted[3..]) {
            assert!(
                ["id", "kind", "lemma", "upos", "target", "source", "evidence"]
                    .iter()
                    .all(|&key| item[key] == row[key])
            );
        }
    }
    assert_eq!(server.get("propositions?status=accepted"), json!({ "items": [], "total": 0 }));
}

#[test]
fn search_forgives_case_accents_and_a_slip() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    for (query, lemma, matched) in [
        ("CHANCON", "chançon", "lemma"),
        ("chastiaus", "chastel", "form"),
        ("chevali", "chevalier", "lemma-prefix"),
        ("chastia", "chastel", "form-prefix"),
        ("chevaleir", "chevalier", "near"),
        ("l%E2%80%99", "le", "form"),
    ] {
        let first = server.items(&format!("lexemes?q={query}")).remove(0);
        assert_eq!([&first["lemma"], &first["matched"]], [lemma, matched], "{query}");
    }
    assert_eq!(server.get("lexemes?q=&limit=1")["total"], folder.rows("lexicon.tsv").len());
    for query in ["%25", "_", "%27%20OR%201=1--", "%00"] {
        assert_eq!(server.get(&format!("lexemes?q={query}"))["total"], 0, "{query}");
    }
}

#[test]
fn a_case_and_a_lexeme_show_entries_counts_and_corpus_lines() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let case = server.get(
        &server
            .decision("variant", "cemin", "chemin")
            .replace("/api/", "")
            .replace("/decision", ""),
    );
    assert_eq!(
        [&case["entry"]["lines"][0]["word"], &case["target_entry"]["lines"][0]["word"]],
        ["cemin", "chemin"]
    );
    assert_eq!(server.lexeme("amur")["siblings"][0]["lemma"], "amour");
    let garder = server.lexeme("garder");
    assert_eq!(garder["variants"][0]["lemma"], "warder");
    assert_eq!(garder["counts"][0], json!({ "form": "gardent", "tagged": 1, "untagged": 1 }));
    assert_eq!(garder["facts"][3]["in_words"], "transitive: takes a direct object");
    assert_eq!(garder["counted_forms"][0]["form"], "gardent");
    let session = server.get("session");
    let offered = ["annotator", "read_only", "has_corpus_lines"].map(|name| &session[name]);
    assert_eq!(json!(offered), json!([null, false, true]));
}

#[test]
fn a_decision_can_be_repeated_and_reopened_but_not_overwritten() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let route = server.decision("variant", "cemin", "chemin");
    let decided = server.decide("accept", "variant", "cemin", "chemin");
    assert_eq!([&decided["status"], &decided["annotator"]], ["accepted", "A"]);
    assert_eq!(server.decide("accept", "variant", "cemin", "chemin")["action"], Value::Null);
    server.refuses(
        &format!("POST {route}"),
        json!({ "verdict": "reject" }),
        409,
        "already accepted by A",
    );
    assert_eq!(
        server.ok(
            &format!("POST {route}"),
            json!({ "verdict": "accept", "note": "Picard", "annotator": "A" })
        )["note"],
        "Picard"
    );
    assert_eq!(server.get("progress")["kinds"]["variant"]["accepted"], 1);
    assert_eq!(values(&server.lexeme("cemin"), "variant_of"), ["chemin"]);

    assert_eq!(server.ok(&format!("DELETE {route}"), json!({}))["status"], "pending");
    assert!(values(&server.lexeme("cemin"), "variant_of").is_empty());
    server.decide("reject", "variant", "cemin", "chemin");
    let history: Vec<Value> =
        server.items("actions").iter().map(|action| action["summary"].clone()).collect();
    assert_eq!(
        history[..4],
        ["rejected", "reopened", "annotated", "accepted"]
            .map(|verb| format!("{verb} variant cemin → chemin"))
    );
}

#[test]
fn a_correction_is_accepted_in_place_of_the_target() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let correct = |value: &str| json!({ "verdict": "accept", "correction": value });
    let variant = format!("POST {}", server.decision("variant", "cemin", "chemin"));
    server.refuses(&variant, correct("nowhere"), 400, "the lexicon has no NOUN `nowhere`");
    server.ok(&variant, correct("cemin"));
    assert_eq!(values(&server.lexeme("chemin"), "variant_of"), ["cemin"]);
    server.ok(
        &format!("POST {}", server.decision("valency", "warder", "transitive")),
        correct("pronominal | transitive"),
    );
    assert_eq!(values(&server.lexeme("warder"), "valency"), ["pronominal", "transitive"]);
}

#[test]
fn an_edit_needs_the_current_revision_and_can_be_undone() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let roi = server.lexeme("roi");
    let route = format!("PATCH /api/lexemes/{}", roi["id"]);
    let edit = |revision: &Value, form: &str| json!({ "revision": revision, "fields": { "forms": [form] } });
    let first = server.ok(&route, edit(&roi["revision"], "royz"));
    assert_eq!(server.items("lexemes?q=royz")[0]["matched"], "form");
    server.refuses(&route, edit(&roi["revision"], "rex"), 409, "has changed since");
    server.refuses(&route, edit(&first["revision"], "a|b"), 400, "one value at a time");

    let undo = format!("POST /api/actions/{}/undo", first["action"]);
    server.ok(&undo, json!({}));
    assert_eq!(server.lexeme("roi")["facts"], roi["facts"]);
    assert!(server.items("lexemes?q=royz").is_empty());
    server.refuses(&undo, json!({}), 409, "already been undone");
}

#[test]
fn a_lexeme_can_be_added_and_taken_back_while_nothing_rests_on_it() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let new = |lemma: &str, main: &[&str]| json!({ "lemma": lemma, "upos": "NOUN", "fields": { "variant_of": main } });
    let undo = |added: &Value| format!("POST /api/actions/{}/undo", added["action"]);
    let main = server.ok("POST /api/lexemes", new("hëaume", &[]));
    server.refuses("POST /api/lexemes", new("he\u{308}aume", &[]), 409, "already there");
    let variant = server.ok("POST /api/lexemes", new("helme", &["hëaume"]));
    server.refuses(&undo(&main), json!({}), 409, "depends on it");
    for added in [variant, main] {
        server.ok(&undo(&added), json!({}));
    }
    assert!(server.items("lexemes?q=heaume").is_empty());
    server.ok("POST /api/lexemes", new("hëaume", &[]));
}

#[test]
fn a_bulk_decision_does_what_its_preview_showed_and_undoes_as_one() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    assert!(
        server
            .get("changes")
            .as_array()
            .unwrap()
            .iter()
            .any(|change| change["change"] == "u/o inside")
    );
    let selection = json!({ "kind": "variant", "change": "u/o inside" });
    let preview = || server.ok("POST /api/bulk/preview", json!({ "selection": selection }));
    let bulk = |preview: &Value| json!({ "selection": selection, "digest": preview["digest"], "verdict": "accept" });
    let stale = preview();
    server.decide("reject", "variant", "dolur", "dolor");
    server.refuses("POST /api/bulk", bulk(&stale), 409, "changed since its preview");

    let shown = preview();
    let done = server.ok("POST /api/bulk", bulk(&shown));
    let ids = |items: &Value| {
        items.as_array().unwrap().iter().map(|item| item["id"].clone()).collect::<Vec<_>>()
    };
    assert!(done["decided"].as_u64() > Some(2));
    assert_eq!(ids(&server.get("propositions?status=accepted")["items"]), ids(&shown["items"]));
    assert_eq!(values(&server.lexeme("valur"), "variant_of"), ["valor"]);
    server.ok(&format!("POST /api/actions/{}/undo", done["action"]), json!({}));
    assert_eq!(preview(), shown);
    assert!(values(&server.lexeme("valur"), "variant_of").is_empty());
}

#[test]
fn a_bad_request_gets_a_4xx_with_its_cause() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let decision = format!("POST {}", server.decision("variant", "cemin", "chemin"));
    for (request, body, status, cause) in [
        ("GET /api/propositions?limit=1001", json!({}), 400, "`limit` is 1001"),
        ("GET /api/propositions?offset=-1", json!({}), 400, "`offset` is `-1`"),
        ("GET /api/propositions?status=maybe", json!({}), 400, "expected one of `pending`"),
        ("GET /api/propositions?min_confidence=NaN", json!({}), 400, "from 0 to 1"),
        ("GET /api/lexemes/abc", json!({}), 400, "abc"),
        ("GET /api/lexemes/99999", json!({}), 404, "no lexeme 99999"),
        ("GET /api/nothing", json!({}), 404, "no such route"),
        ("PUT /api/progress", json!({}), 405, "method"),
        (
            "POST /api/propositions/0/decision",
            json!({ "verdict": "accept" }),
            404,
            "no proposition",
        ),
        (&decision, json!({ "verdict": "perhaps" }), 400, "perhaps"),
        (&decision, json!([]), 400, "a JSON object"),
        (&decision, json!({ "verdict": "accept", "annotator": "a|b" }), 400, "name"),
        (&decision, json!({ "verdict": "accept", "note": "n".repeat(20_000) }), 400, "longer than"),
        (&decision, json!({ "verdict": "accept", "note": "n".repeat(270_000) }), 413, "limit"),
    ] {
        server.refuses(request, body, status, cause);
    }
    assert_eq!(server.get("propositions?status=accepted")["total"], 0);
}

#[test]
fn every_documented_operation_exists() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    for (path, operations) in server.openapi["paths"].as_object().unwrap() {
        for method in ["get", "post", "patch", "delete", "put"] {
            let (status, _) = server.send(
                &format!("{} {}", method.to_uppercase(), path.replace("{id}", "1")),
                &[],
                "",
            );
            assert_eq!(status != 405, operations.get(method).is_some(), "{method} {path}");
        }
    }
}
