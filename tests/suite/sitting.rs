//! A whole sitting in a browser, by keyboard alone.

use serde_json::Value;

use crate::support::browser::Browser;
use crate::support::server::{Server, loaded_sample, values};

const TAB: &str = "\u{E004}";

fn subject(card: &Value) -> &str {
    card["subject"].as_str().unwrap()
}

#[test]
fn cards_are_settled_in_every_way_and_the_explained_share_follows() {
    let Some(browser) = Browser::start() else { return };
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let cards = server.items("cards?kind=form");
    let sees_card =
        |place: usize| browser.sees("#question", &format!(" {}?", subject(&cards[place])));
    browser.open(&server.page("cards?kind=form"));
    sees_card(0);
    browser.sees("#lines", subject(&cards[0]));
    let at_first = browser.sees("#explained", "% explained");
    browser.click("#annotator");
    browser.types("A\n1");
    sees_card(1);
    assert_ne!(browser.sees("#explained", "% explained"), at_first);
    browser.types("u");
    sees_card(0);
    assert_eq!(browser.sees("#explained", "% explained"), at_first);

    for (keys, next) in [
        ("a", 1),
        ("nnot sure\nr", 2),
        ("w", 3),
        ("obaron\n", 4),
        ("eheaume\n", 5),
        ("s", 6),
        ("b", 5),
    ] {
        browser.types(keys);
        sees_card(next);
    }
    let accepted = server.items("propositions?status=accepted");
    assert_eq!((accepted.len(), &accepted[0]["annotator"]), (1, &Value::from("A")));
    assert_eq!(accepted[0]["id"], cards[0]["propositions"][0]["id"]);
    assert_eq!(
        server.get(&format!("propositions/{}", cards[1]["id"].as_str().unwrap()))["note"],
        "not sure"
    );
    assert!(values(&server.lexeme("baron"), "forms").contains(&subject(&cards[3]).to_owned()));
    assert_eq!(values(&server.lexeme("heaume"), "forms"), [subject(&cards[4])]);
    browser.types("h");
    browser.sees("#actions", "not a word");
    browser.sees("#actions", "heaume ");
    browser.sees("#actions", "baron NOUN");
}

#[test]
fn a_marked_word_opens_its_card_and_a_checklist_is_confirmed_together() {
    let Some(browser) = Browser::start() else { return };
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    browser.open(&server.page("texts?id=0"));
    let with_a_card = "#reader .unexplained[href^='#cards']";
    let word = browser.sees(with_a_card, "").to_lowercase();
    browser.click(with_a_card);
    browser.sees("#question", &word);
    browser.types("1");
    assert_ne!(browser.sees(with_a_card, "").to_lowercase(), word);

    browser.open(&server.page(&format!("lexeme?id={}", server.lexeme("chanter")["id"])));
    browser.sees("#checklist", "cante");
    browser.types(&format!("c {TAB} a"));
    browser.sees("#progress", "3 accepted");
}

#[test]
fn a_row_stays_unticked_when_the_selection_widens_and_a_word_needs_no_card() {
    let Some(browser) = Browser::start() else { return };
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    browser.open(&server.page("bulk?kind=form&min_confidence=0.95"));
    browser.click("#preview [type=checkbox]");
    let unticked = browser.evaluate("document.querySelector('#preview [type=checkbox]').value");
    let narrow = browser.sees("#preview .accept", "the ticked");
    let count: usize = narrow.rsplit(' ').next().unwrap().parse().unwrap();
    let total = server.get("propositions?kind=form&min_confidence=0.5")["total"].as_u64().unwrap();
    assert!(total as usize > count + 1);
    browser.evaluate("location.hash = '#bulk?kind=form&min_confidence=0.5'");
    browser.sees("#preview .accept", &format!("the ticked {}", total - 1));
    browser.click("#preview .accept");
    browser.sees("#progress", &format!("{} accepted", total - 1));
    assert_eq!(
        server.get(&format!("propositions/{}", unticked.as_str().unwrap()))["status"],
        "pending"
    );

    browser.evaluate("location.hash = '#concordance?q=ki'");
    browser.sees("#lines", "Add ki to a lexeme");
    browser.types("obaron\n");
    browser.sees("#message", "ki: baron");
    assert_eq!(values(&server.lexeme("baron"), "forms"), ["barons", "ber", "ki"]);
}
