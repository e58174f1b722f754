//! Every page fits its screen.

use serde_json::json;

use crate::support::browser::Browser;
use crate::support::server::{Server, loaded_sample};

/// The words that are broken over two lines, and the boxes that are narrower than their content.
const FAULTS: &str = r"(() => {
    const [faults, texts] = [[], document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT)];
    while (texts.nextNode()) {
        for (const { 0: word, index } of texts.currentNode.data.matchAll(/\p{L}{2,}/gu)) {
            const range = new Range();
            range.setStart(texts.currentNode, index);
            range.setEnd(texts.currentNode, index + word.length);
            if (new Set([...range.getClientRects()].map((box) => box.top)).size > 1) faults.push(word);
        }
    }
    for (const box of document.querySelectorAll('html, .card, .scrolling, td')) {
        if (box.clientWidth && box.scrollWidth > box.clientWidth + 1) faults.push(box.id || box.className);
    }
    return faults;
})()";

#[test]
fn no_word_is_broken_and_no_column_is_cut_on_a_laptop_or_a_phone() {
    let Some(browser) = Browser::start() else { return };
    let folder = loaded_sample();
    let server = Server::open(&folder, ".");
    server.decide("accept", "variant", "valur", "valor");
    let [lexeme, other] = ["chanter", "canter"].map(|lemma| server.lexeme(lemma)["id"].clone());
    let (fusion, lexeme) =
        (format!("fusion?id={other}&into={lexeme}"), format!("lexeme?id={lexeme}"));
    let pages = [
        "cards",
        "cards?kind=variant",
        "cards?kind=valency",
        "queue",
        "bulk?min_confidence=0",
        "agreement",
        "search?q=a",
        &lexeme,
        &fusion,
        "map",
        "texts",
        "texts?id=0",
        "concordance?q=li",
        "project",
        "download",
        "history",
    ];
    for width in [1280, 375] {
        browser.narrow_to(width);
        for page in pages {
            browser.open("about:blank");
            browser.open(&server.page(page));
            assert!(!browser.sees("h1", "").contains("cannot be shown"), "{page}");
            if page == lexeme {
                browser.types("e");
            }
            assert_eq!(browser.evaluate(FAULTS), json!([]), "{page} at {width}");
        }
    }
    browser.open(&format!("file://{}", folder.path("out/report.html").display()));
    browser.sees("h1", "");
    let overflow = "document.documentElement.scrollWidth - document.documentElement.clientWidth";
    assert_eq!(browser.evaluate(overflow), 0);
}
