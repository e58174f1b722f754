//! The corpus in the database: concordances, texts, and the share that is explained.

use serde_json::{Value, json};

use crate::support::Folder;
use crate::support::server::Server;

const LEXICON: &str = "lemma\tupos\tforms\nroi\tNOUN\trois\nœil\tNOUN\t\n\
                       avoir\tADP\t\navoir\tVERB\ta|ot\n";

/// The first text is long enough for lines to cross the passages in which it is stored.
fn loaded() -> Folder {
    let long: String = (0..300).map(|line| format!("Li rois ot {line} chevaus.\n")).collect();
    let folder = Folder::with(&[
        ("lexicon.tsv", LEXICON),
        ("a.txt", &long),
        ("b.txt", "Roi, l'œil del roiz\n"),
    ]);
    folder.succeeds("run --lexicon lexicon.tsv --corpus a.txt b.txt --clusters 1 --epochs 1");
    folder.succeeds("load out --db lexicon.db");
    folder
}

#[test]
fn a_concordance_has_every_line_of_a_word_or_a_lexeme() {
    let folder = loaded();
    let server = Server::start(&folder, "");
    let lines = server.items("concordance?q=ROIS&limit=1000");
    assert_eq!(lines.len(), 300);
    for (place, line) in lines.iter().enumerate().skip(1) {
        assert_eq!((&line["text"], &line["line"]), (&json!("a.txt"), &json!(place + 1)));
        assert!(line["left"].as_str().unwrap().ends_with(&format!("{} chevaus. Li", place - 1)));
        assert!(line["right"].as_str().unwrap().starts_with(&format!("ot {place} chevaus.")));
    }
    assert_eq!(lines[299]["right"], "ot 299 chevaus.");
    let of_lexeme =
        server.get(&format!("concordance?lexeme={}&offset=300", server.lexeme("roi")["id"]));
    let last = &of_lexeme["items"][0];
    assert_eq!(
        [&of_lexeme["total"], &last["left"], &last["word"]],
        [&json!(301), &json!(""), &json!("Roi")]
    );
    assert_eq!(server.get("concordance?q=oeil")["total"], 1);
    assert_eq!(
        server.get("concordance?q=absent"),
        json!({ "items": [], "total": 0, "word": null })
    );
    server.refuses("GET /api/concordance", json!({}), 400, "`q`");
}

#[test]
fn a_text_marks_the_words_that_the_lexicon_lacks_until_it_has_them() {
    let folder = loaded();
    let server = Server::start(&folder, "");
    let page = format!("texts/{}", server.items("texts")[1]["id"]);
    let marked = || -> Vec<Value> {
        let tokens = server.get(&page)["tokens"].as_array().unwrap().clone();
        tokens
            .iter()
            .filter(|token| token["unexplained"] == true)
            .map(|token| token["surface"].clone())
            .collect()
    };
    assert_eq!(marked(), ["l'", "del", "roiz"]);
    assert_eq!(server.get("progress")["corpus"], json!({ "words": 1205, "explained": 602 }));
    assert_eq!(server.get(&page)["tokens"][5]["card"], server.card("form", "roiz")["id"]);
    server.decide("accept", "form", "roi", "roiz");
    server.ok("POST /api/lexemes", json!({ "lemma": "del", "upos": "ADP" }));
    assert_eq!(marked(), ["l'"]);
    assert_eq!(server.get("progress")["corpus"]["explained"], 604);
    server.refuses(&format!("GET /api/{page}?page=2"), json!({}), 404, "no page 2");
}

#[test]
fn a_search_forgives_ligatures_and_puts_the_commoner_homograph_first() {
    let folder = loaded();
    let server = Server::start(&folder, "");
    assert_eq!(server.lexeme("oeil")["lemma"], "œil");
    assert_eq!(server.lexeme("avoir")["upos"], "VERB");
}
