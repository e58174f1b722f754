//! A question that has been answered goes, its verdict keeps its annotator, and no answer closes a
//! circle of variants.

use serde_json::{Value, json};

use crate::mending::questions;
use crate::support::mended::{contents, loaded};
use crate::support::proposed::{answering, asked, load, row, served, settle};
use crate::support::server::{Server, values};
use crate::support::{Folder, Outcome};

const REIS: [&str; 3] = ["form roi reis 0.9", "form rei reis 0.3", "form rai reis 0.1"];
const NOTHING: [&str; 0] = [];

fn accept_in_bulk(server: &Server, kind: &str, min_confidence: f64) -> Value {
    let selection = json!({ "kind": kind, "min_confidence": min_confidence });
    let preview = server.ok("POST /api/bulk/preview", json!({ "selection": selection }));
    let body = json!({ "selection": selection, "digest": preview["digest"], "verdict": "accept" });
    server.ok("POST /api/bulk", body)
}

/// Loads rows such as `form roi reis accept`, which may end in a note.
fn load_verdicts(folder: &Folder, annotator: &str, verdicts: &[&str]) -> Outcome {
    let rows: String = verdicts.iter().map(|verdict| row(verdict)).collect();
    folder.write("verdicts.tsv", format!("kind\tlemma\tupos\ttarget\tverdict\tnote\n{rows}"));
    folder.enrich(&format!("load verdicts.tsv --db lexicon.db --annotator {annotator}"))
}

fn last_action(server: &Server) -> Value {
    json!({ "action": server.items("actions")[0]["id"] })
}

fn link(server: &Server, variant: &str, mains: &[&str]) -> Value {
    server.edit(variant, json!({ "fields": { "variant_of": mains } }))
}

#[test]
fn an_acceptance_by_any_route_takes_the_card_away_until_it_is_undone() {
    let (folder, server) = served(&REIS);
    let card = server.card("form", "reis");
    let routes: [&dyn Fn(); 4] = [
        &|| drop(accept_in_bulk(&server, "form", 0.8)),
        &|| drop(server.decide("accept", "form", "roi", "reis")),
        &|| drop(server.ok("POST /api/decisions", json!({ "accept": [card["id"]] }))),
        &|| drop(load_verdicts(&folder, "A", &["form roi reis accept"])),
    ];
    for accept in routes {
        accept();
        assert_eq!(asked(&server), NOTHING);
        assert_eq!(server.get("propositions?status=pending")["total"], 2);
        let (route, body) = answering(&card, "B", &["rei"]);
        server.refuses(&route, body, 409, "already");
        server.undo(&last_action(&server));
        assert_eq!(server.card("form", "reis"), card);
    }
}

#[test]
fn a_later_run_does_not_ask_again_and_reopening_brings_back_one_card() {
    let (folder, server) = served(&REIS);
    server.decide("accept", "form", "roi", "reis");
    load(&folder, &[&REIS[..], &["form loi reis 0.2"]].concat());
    assert_eq!(asked(&server), NOTHING);
    server.ok(&format!("DELETE {}", server.decision("form", "roi", "reis")), json!({}));
    assert_eq!(asked(&server), ["reis: roi rei loi rai"]);
}

#[test]
fn a_question_is_open_again_when_its_answer_is_edited_away() {
    let (_folder, server) = served(&REIS);
    server.decide("accept", "form", "roi", "reis");
    let edited = server.edit("roi", json!({ "fields": { "forms": [] } }));
    assert_eq!(asked(&server), ["reis: rei rai"]);
    server.undo(&edited);
    assert_eq!(asked(&server), NOTHING);
    server.remove("roi");
    assert_eq!(asked(&server), ["reis: rei rai"]);
}

#[test]
fn only_answers_that_compete_close_their_card() {
    let (_folder, server) = served(&[
        "variant rei roi 0.9",
        "variant rei rai 0.2",
        "headword lei loi 0.9",
        "headword lei roi 0.2",
        "valency aler intransitive 0.9",
        "valency aler pronominal 0.2",
        "pseudo-synonym roi loi 0.9",
        "pseudo-synonym roi foi 0.2",
    ]);
    for kind in ["variant", "headword", "valency", "pseudo-synonym"] {
        accept_in_bulk(&server, kind, 0.5);
    }
    assert_eq!(asked(&server), ["aler: pronominal", "roi: foi"]);
}

#[test]
fn a_reversed_link_answers_for_both_lexemes_and_its_reverse_is_not_proposed() {
    let (folder, server) =
        served(&["variant roi rei 0.9", "variant roi loi 0.2", "variant rei rai 0.2"]);
    let reversed = json!({ "verdict": "accept", "correction": "roi" });
    server.ok(&format!("POST {}", server.decision("variant", "roi", "rei")), reversed);
    assert_eq!(asked(&server), NOTHING);
    link(&server, "lei", &["loi"]);
    load(&folder, &["variant rei roi 0.9", "variant loi lei 0.9", "variant loi rai 0.1"]);
    assert_eq!(asked(&server), ["loi: rai"]);
}

#[test]
fn a_pair_of_pseudo_synonyms_is_one_question() {
    let both_ways = ["pseudo-synonym roi loi 0.5", "pseudo-synonym loi roi 0.5"];
    for verdict in ["accept", "reject"] {
        let (folder, server) = served(&both_ways);
        assert_eq!(asked(&server), ["roi: loi"]);
        load(&folder, &both_ways[1..]);
        assert_eq!(asked(&server), ["roi: loi"]);
        server.decide(verdict, "pseudo-synonym", "roi", "loi");
        load(&folder, &["pseudo-synonym loi roi 0.99"]);
        assert_eq!(server.get("propositions?status=pending")["total"], 0);
    }
}

#[test]
fn a_verdict_on_either_row_of_a_pair_is_one_on_the_pair() {
    let (folder, server) = served(&[
        "pseudo-synonym roi loi 0.5",
        "pseudo-synonym loi roi 0.5",
        "pseudo-synonym rei lei 0.5",
    ]);
    let verdicts = ["pseudo-synonym loi roi accept", "pseudo-synonym lei rei reject"];
    assert!(load_verdicts(&folder, "A", &verdicts).stdout.contains("Applied 2 verdicts"));
    assert_eq!(asked(&server), NOTHING);
    let synonyms = || ["roi", "loi"].map(|lemma| values(&server.lexeme(lemma), "synonyms"));
    assert_eq!(synonyms(), [["loi"], ["roi"]]);
    server.ok(&format!("DELETE {}", server.decision("pseudo-synonym", "roi", "loi")), json!({}));
    assert_eq!(synonyms(), [NOTHING; 2]);
}

#[test]
fn a_fusion_does_not_bring_a_rejected_pair_back_reversed() {
    let (_folder, server) = served(&["pseudo-synonym roi loi 0.5", "pseudo-synonym lei roi 0.5"]);
    server.decide("reject", "pseudo-synonym", "roi", "loi");
    let fused = server.fuse("lei", "loi");
    assert_eq!(asked(&server), NOTHING);
    server.undo(&fused);
    assert_eq!(asked(&server), ["lei: roi"]);
}

#[test]
fn after_none_of_these_only_a_clearly_better_answer_is_asked() {
    let (folder, server) = served(&["variant rei roi 0.3", "variant rei rai 0.1"]);
    settle(&server, "A", "variant rei", &[]);
    load(&folder, &["variant rei loi 0.35", "variant rei lei 0.05"]);
    assert_eq!(server.get("propositions?status=pending")["total"], 0);
    for weak in ["variant rei loi 0.3", "variant rei loi 0.2"] {
        load(&folder, &["variant rei lei 0.8", weak]);
        assert_eq!(asked(&server), ["rei: lei"]);
    }
    // The run's own table still has the row that the load left out.
    load_verdicts(&folder, "A", &["variant rei loi accept"]);
    assert_eq!(values(&server.lexeme("rei"), "variant_of"), ["loi"]);
}

#[test]
fn neither_one_rejection_nor_an_undone_card_keeps_new_rivals_away() {
    let (folder, server) = served(&REIS[..2]);
    server.undo(&settle(&server, "A", "form reis", &[]));
    server.decide("reject", "form", "roi", "reis");
    load(&folder, &REIS);
    assert_eq!(asked(&server), ["reis: rei rai"]);
}

#[test]
fn a_run_on_the_database_leaves_out_what_is_no_better_than_a_refused_card() {
    let folder = loaded();
    let offered = |out: &str| {
        let rows = folder.rows(&format!("{out}/propositions.tsv"));
        rows.iter().filter(|row| row["kind"] == "form" && row["target"] == "chastls").count()
    };
    let server = Server::start(&folder, "");
    settle(&server, "A", "form chastls", &[]);
    server.ok("POST /api/lexemes", json!({ "lemma": "chastal", "upos": "NOUN" }));
    folder.succeeds("convert lexicon.db --out unreviewed.tsv");
    folder.succeeds("run --lexicon unreviewed.tsv --corpus a.txt --out unreviewed");
    folder.succeeds("run --lexicon lexicon.db --corpus a.txt --out reviewed");
    assert_eq!((offered("unreviewed"), offered("reviewed")), (3, 0));
}

#[test]
fn a_verdict_keeps_its_annotator_when_a_second_person_gives_it_too() {
    let (folder, server) = served(&REIS);
    let route = format!("POST {}", server.decision("form", "roi", "reis"));
    let id = server.decide("accept", "form", "roi", "reis")["id"].take();
    let again = server.ok(&route, json!({ "verdict": "accept", "annotator": "B" }));
    assert_eq!((&again["annotator"], &again["action"]), (&json!("A"), &Value::Null));
    let noted = |annotator| json!({ "verdict": "accept", "annotator": annotator, "note": "sure" });
    server.refuses(&route, noted("B"), 409, "already accepted by A");
    assert_eq!(server.ok(&route, noted("a"))["annotator"], "A");

    load_verdicts(&folder, "B", &["form roi reis accept plural"]);
    let item = server.items("propositions?status=accepted").remove(0);
    assert_eq!((&item["annotator"], &item["note"]), (&json!("A"), &json!("sure / B: plural")));
    let other = server.items("propositions?status=pending")[0]["id"].clone();
    server
        .ok("POST /api/decisions", json!({ "accept": [id], "reject": [other], "annotator": "B" }));
    assert_eq!(server.items("actions")[0]["summary"], "accepted 0 and rejected 1 from a checklist");

    let reopened = server.ok(&route.replace("POST", "DELETE"), json!({}));
    assert_eq!(values(&server.lexeme("roi"), "forms"), NOTHING);
    server.undo(&reopened);
    assert_eq!(server.items("propositions?status=accepted"), [item]);
}

#[test]
fn no_route_closes_a_circle_of_variants() {
    let (folder, server) =
        served(&["variant roi loi 0.5", "variant lei roi 0.5", "variant rai roi 0.4"]);
    link(&server, "rei", &["roi"]);
    link(&server, "rai", &["rei"]);
    link(&server, "loi", &["rai"]);
    let (before, roi) = (contents(&folder), server.lexeme("roi"));
    let decision = |lemma, target| format!("POST {}", server.decision("variant", lemma, target));
    let (card, _) = answering(&server.card("variant", "roi"), "A", &[]);
    let (rai, fusion) = (server.lexeme("rai"), format!("POST /api/lexemes/{}/fusion", roi["id"]));
    let edit = json!({ "revision": roi["revision"], "fields": { "variant_of": ["rai"] } });
    server.refuses(
        &format!("PATCH /api/lexemes/{}", roi["id"]),
        edit,
        400,
        "roi → rai → rei → roi",
    );
    for (route, body) in [
        (decision("roi", "loi"), json!({ "verdict": "accept" })),
        (decision("roi", "loi"), json!({ "verdict": "accept", "correction": "rei" })),
        (decision("rai", "roi"), json!({ "verdict": "accept", "correction": "rai" })),
        (card, json!({ "accept": [], "lexeme": rai["id"] })),
        (
            fusion,
            json!({ "into": rai["id"], "revision": roi["revision"], "into_revision": rai["revision"] }),
        ),
    ] {
        server.refuses(&route, body, 400, "circle of variants");
    }
    assert_eq!(contents(&folder), before);

    let outcome =
        load_verdicts(&folder, "A", &["variant roi loi accept", "variant lei roi accept"]);
    assert!(outcome.stderr.contains("circle of variants"), "{}", outcome.stderr);
    assert_eq!(values(&server.lexeme("lei"), "variant_of"), ["roi"]);
}

#[test]
fn a_bulk_decision_passes_over_the_link_that_would_close_a_circle() {
    let (_folder, server) = served(&[
        "variant roi rei 0.9",
        "variant rei rai 0.8",
        "variant rai roi 0.7",
        "variant lei loi 0.6",
    ]);
    assert_eq!(accept_in_bulk(&server, "variant", 0.0)["decided"], 3);
    assert!(questions(&server).contains("pending variant rai NOUN roi"));
    let summary = server.items("actions")[0]["summary"].to_string();
    assert!(summary.contains("passed over 1 link that would close a circle"), "{summary}");
}

#[test]
fn an_edited_table_may_turn_a_link_round_but_not_close_a_circle() {
    let (folder, server) = served(&REIS);
    link(&server, "rei", &["roi"]);
    folder.succeeds("export --db lexicon.db --out edited.tsv");
    let mut table = folder.read("edited.tsv");
    for (old, new) in [
        ("\nroi\tNOUN\t", "\nroi\tNOUN\trei"),
        ("\nrei\tNOUN\troi", "\nrei\tNOUN\t"),
        ("\nloi\tNOUN\t", "\nloi\tNOUN\tlei"),
        ("\nlei\tNOUN\t", "\nlei\tNOUN\tloi"),
    ] {
        assert!(table.contains(old), "{table}");
        table = table.replace(old, new);
    }
    folder.write("edited.tsv", table);
    let said = folder.enrich("load edited.tsv --db lexicon.db").stderr;
    assert!(said.contains("(lei → loi → lei)") && said.contains("1 row passed over"), "{said}");
    let mains = ["roi", "rei", "loi", "lei"]
        .map(|lemma| values(&server.lexeme(lemma), "variant_of").concat());
    assert_eq!(mains, ["rei", "", "lei", ""]);
}

#[test]
fn an_undo_does_not_close_a_circle() {
    let (_folder, server) = served(&REIS);
    link(&server, "rei", &["roi"]);
    let unlinked = link(&server, "rei", &[]);
    link(&server, "roi", &["rai"]);
    let closing = link(&server, "rai", &["rei"]);
    let undo = format!("POST /api/actions/{}/undo", unlinked["action"]);
    server.refuses(&undo, json!({}), 409, "(A edited rai) depends on it");
    server.undo(&closing);
    server.undo(&unlinked);
    assert_eq!(values(&server.lexeme("rei"), "variant_of"), ["roi"]);
}

#[test]
fn the_lexemes_of_a_circle_that_the_dictionary_has_stay_editable() {
    let (_folder, server) = served(&REIS);
    server.edit("foi", json!({ "lemma": "foy", "fields": { "variant_of": ["fei", "loi"] } }));
    link(&server, "rei", &["fei"]);
    server.fuse("lei", "fei");
    server.undo(&link(&server, "fei", &[]));
    assert_eq!(values(&server.lexeme("fei"), "variant_of"), ["foy"]);
    assert_eq!(values(&server.lexeme("foy"), "variant_of"), ["fei", "loi"]);
}
