//! The workbench in a browser.

use serde_json::json;

use crate::support::browser::{Browser, ESCAPE};
use crate::support::server::{Server, loaded_sample, values};

#[test]
fn the_queue_is_worked_by_keyboard_alone() {
    let Some(browser) = Browser::start() else { return };
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let queue = server.items("propositions?kind=variant");
    let sees_case = |index: usize| {
        let [lemma, target] = ["lemma", "target"].map(|key| queue[index][key].as_str().unwrap());
        browser.sees("#claim", &format!("{lemma} is a variant of {target}"));
    };
    browser.open(&server.page("queue"));
    sees_case(0);
    assert!(browser.sees("#case", "aligned").contains("conte.txt:"));
    for (keys, next) in [("a", 1), ("nnot sure\nr", 2), ("s", 3), ("a", 4), ("u", 3), ("b", 2)] {
        browser.types(keys);
        sees_case(next);
    }
    browser.sees("#progress", "1 accepted · 1 rejected");
    assert_eq!(server.items("propositions?status=accepted")[0]["id"], queue[0]["id"]);
    assert_eq!(server.items("propositions?status=rejected")[0]["note"], "not sure");

    server.ok(
        &format!("POST /api/propositions/{}/decision", queue[2]["id"].as_str().unwrap()),
        json!({ "verdict": "reject", "annotator": "B" }),
    );
    browser.types("a");
    browser.sees("#message", "already rejected by B");
    sees_case(3);
    let foreign = "performance.getEntriesByType('resource').filter((entry) => !entry.name.startsWith(location.origin)).length";
    assert_eq!(browser.evaluate(foreign), 0);
}

#[test]
fn a_lexeme_is_found_edited_and_added_and_markup_stays_text() {
    let Some(browser) = Browser::start() else { return };
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    browser.open(&server.page(""));
    browser.sees("#question", "?");
    browser.types("/");
    browser.sees("#results", "results");
    browser.types("CHANCON\n");
    browser.sees("h1", "chançon");
    browser.sees("#checklist", "canchon is a variant of chançon");

    let markup = "<img src=x onerror=alert(1)>";
    browser.types("e");
    browser.click("#edit-forms tr:last-child input");
    browser.types(&format!("{markup}\n"));
    browser.sees("#known", markup);
    assert_eq!(values(&server.lexeme("chancon"), "forms"), ["chançons", markup]);
    assert_eq!(browser.evaluate("document.images.length"), 0);
    browser.sees("#proposed", "edited chançon");

    browser.types(&format!("{ESCAPE}/"));
    browser.sees("#results", "results");
    browser.types("heaume");
    browser.click("#add");
    browser.sees("h1", "heaume");
}

#[test]
fn a_bulk_decision_is_previewed_then_undone_from_the_history() {
    let Some(browser) = Browser::start() else { return };
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    browser.open(&server.page("bulk?kind=variant&change=u/o+inside&min_confidence=0"));
    browser.sees("#preview", "valur is a variant of valor");
    browser.types("na regular change\n");
    browser.click("#preview .accept");
    browser.sees("#preview", "Accept all 0");
    assert_eq!(values(&server.lexeme("valur"), "variant_of"), ["valor"]);
    browser.types("h");
    browser.sees("#actions", "with u/o inside");
    browser.sees("#actions", "a regular change");
    browser.click("#actions button");
    browser.sees("#progress", "0 accepted");
}
