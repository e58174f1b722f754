//! What every page relies on, in a browser: keys, single actions, previews, undoing and drafts.

use serde_json::{Value, json};

use crate::support::Folder;
use crate::support::browser::{BACKSPACE, Browser, DOWN, ESCAPE};
use crate::support::server::{Server, loaded_sample, values};

/// A browser on a page of the sample's workbench.
fn opened(page: &str) -> Option<(Browser, Server, Folder)> {
    let (browser, folder) = (Browser::start()?, loaded_sample());
    let server = Server::start(&folder, "");
    browser.open(&server.page(page));
    browser.sees("h1", "");
    Some((browser, server, folder))
}

fn summaries(server: &Server) -> Vec<String> {
    let undoable = server.items("actions").into_iter().filter(|action| action["undoable"] == true);
    undoable.map(|action| action["summary"].as_str().unwrap().to_owned()).collect()
}

fn question(card: &Value) -> String {
    format!(" {}?", card["subject"].as_str().unwrap())
}

#[test]
fn keys_belong_to_the_control_that_has_the_focus() {
    let Some((browser, server, _folder)) = opened("cards?kind=form") else { return };
    browser.types("1");
    browser.sees("#progress", "1 accepted");
    browser.types("q");
    browser.sees("#claim", "");
    browser.evaluate("document.querySelector('[name=upos]').focus()");
    browser.types("noun\n");
    browser.sees("#case h2", "NOUN");
    assert_eq!(browser.value("#view:not(.outdated) [name=upos]"), "NOUN");
    assert_eq!(summaries(&server).len(), 1);

    // A kind that was chosen with the pointer leaves the arrows to the card.
    browser.types("k");
    browser.sees("#card", "");
    browser.click("[name=kind] [value=form]");
    browser.sees("#view:not(.outdated) #question", "Whose form");
    browser.types(&format!("{DOWN}r"));
    browser.sees("#message", "none of these");
    assert_eq!(browser.value("[name=kind]"), "form");
}

#[test]
fn a_double_click_acts_once() {
    let Some((browser, server, _folder)) = opened("cards?kind=form") else { return };
    let cards = server.items("cards?kind=form");
    for (place, pause) in [0, 150, 300].into_iter().enumerate() {
        browser.clicks_at("#card .reject", &[pause]);
        browser.sees("#view:not(.shielded) #question", &question(&cards[place + 1]));
        assert_eq!(summaries(&server).len(), place + 1);
    }
    browser.types("h");
    browser.clicks_at("#actions button", &[200]);
    browser.sees("#view:not(.shielded) #actions", "undid");
    assert_eq!(server.items("actions")[1]["undone"], true);
    assert_eq!(server.get("actions")["total"], 5);
}

#[test]
fn a_button_does_what_its_preview_showed() {
    let Some((browser, server, _folder)) = opened("bulk?kind=form&min_confidence=0.5") else {
        return;
    };
    let count = |least: &str| {
        server.get(&format!("propositions?kind=form&min_confidence={least}"))["total"].clone()
    };
    assert_ne!(count("0.5"), count("0.95"));
    browser.click("[name=min_confidence]");
    browser.types(&format!("{BACKSPACE}95"));
    browser.clicks_at("#preview .accept", &[]);
    browser.sees("#view:not(.outdated) #preview .accept", &format!("Accept all {}", count("0.95")));
    assert_eq!(summaries(&server), [""; 0]);

    browser.evaluate("location.hash = '#cards?kind=valency'");
    browser.sees("#question", "Which of these");
    browser.evaluate("document.querySelectorAll('#rivals :checked').forEach((box) => box.click())");
    browser.types("a");
    browser.sees("#message", "Nothing is ticked");
    assert_eq!(summaries(&server), [""; 0]);
}

#[test]
fn the_server_knows_my_last_action() {
    let Some((browser, server, _folder)) = opened("cards?kind=form") else { return };
    let cards = server.items("cards?kind=form");
    server.edit("roi", json!({ "fields": { "forms": ["rois", "roys"] } }));
    server.ok("POST /api/lexemes", json!({ "lemma": "bruine", "upos": "NOUN" }));
    browser.types("u");
    browser.sees("#message", "nothing to undo");

    browser.types("r");
    browser.sees("#question", &question(&cards[1]));
    browser.types("eheaume\n");
    browser.sees("#question", &question(&cards[2]));
    let later = server.edit("heaume", json!({ "lemma": "helme" }));
    for _ in 0..2 {
        browser.reloads();
        browser.sees("#question", "?");
        browser.types("u");
        browser.sees("#message", "depends on it");
    }
    assert_eq!(summaries(&server).len(), 5);
    server.undo(&later);
    browser.types("u");
    browser.sees("#message", "Undone: settled form");
    browser.sees("#question", &question(&cards[1]));
}

#[test]
fn typed_work_outlasts_a_refusal_another_page_and_a_reload() {
    let Some((browser, server, _folder)) = opened("cards?kind=form") else { return };
    browser.types("nsee the rhyme\neroi\t");
    browser.types("NOUN\n");
    browser.sees("#message", "already there");
    assert_eq!(browser.value("#other input"), "roi");
    browser.reloads();
    assert_eq!(
        (browser.value("[data-key=n]"), browser.value("#other select")),
        (json!("see the rhyme"), json!("NOUN"))
    );

    let lexeme = format!("location.hash = '#lexeme?id={}'", server.lexeme("roi")["id"]);
    browser.evaluate(&lexeme);
    browser.sees("#known", "");
    browser.types("e");
    browser.click("#edit-forms tr:last-child input");
    browser.types(&format!("roys{ESCAPE}h"));
    browser.sees("#actions", "");
    browser.evaluate(&lexeme);
    browser.reloads();
    browser.sees("#editor", "not saved yet");
    browser.click("#save");
    browser.sees("#known", "roys");
    assert_eq!(values(&server.lexeme("roi"), "forms"), ["rois", "roys"]);
    assert_eq!(browser.count("#editor"), 0);

    browser.evaluate("location.hash = '#bulk?kind=form&min_confidence=0.5'");
    browser.click("#preview [type=checkbox]");
    let label = browser.sees("#preview .accept", "the ticked");
    browser.reloads();
    browser.sees("#preview .accept", &label);
}

#[test]
fn a_question_that_has_been_answered_in_bulk_goes() {
    let Some((browser, server, _folder)) = opened("bulk?kind=form&min_confidence=0.5") else {
        return;
    };
    let is_likely = |card: &Value| card["propositions"][0]["confidence"].as_f64() >= Some(0.5);
    let (answered, left): (Vec<_>, Vec<_>) =
        server.items("cards?kind=form&limit=1000").into_iter().partition(is_likely);
    assert!(answered.iter().any(|card| card["propositions"][1].is_object()));
    browser.click("#preview .accept");
    browser.sees("#message", "Accepted");
    browser.evaluate("location.hash = '#cards?kind=form'");
    browser.sees("#left", &format!("{} cards", left.len()));
    browser.sees("#question", &question(&left[0]));
}
