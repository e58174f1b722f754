//! Several people at one server, and those who may only read.

use serde_json::{Value, json};

use crate::support::browser::Browser;
use crate::support::project::wait_until;
use crate::support::server::{Server, loaded_sample};

fn ids(items: &[Value]) -> Vec<&str> {
    items.iter().map(|item| item["id"].as_str().unwrap()).collect()
}

#[test]
fn the_queue_gives_two_people_different_propositions_and_one_person_their_own() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    for list in ["cards?limit=3", "propositions?status=pending&hold=1&limit=3"] {
        let all = server.items(&list.replace("limit=3", "limit=6"));
        let of = |asker: &str| server.items(&format!("{list}&{asker}"));
        assert_eq!(ids(&of("annotator=Ada&sitting=1")), ids(&all[..3]));
        assert_eq!(ids(&of("annotator=Bo&sitting=2")), ids(&all[3..]));
        assert_eq!(ids(&of("annotator=ada&sitting=3")), ids(&all[..3]));
    }
}

#[test]
fn a_skipped_card_that_another_settles_makes_nobody_jump() {
    let Some(browser) = Browser::start() else { return };
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let cards = server.items("cards?kind=form");
    let sees_card = |place: usize| {
        browser.sees("#question", &format!(" {}?", cards[place]["subject"].as_str().unwrap()))
    };
    browser.open(&server.page("cards?kind=form"));
    sees_card(0);
    browser.types("s");
    sees_card(1);
    server.ok(
        &format!("POST /api/cards/{}/decision", ids(&cards)[0]),
        json!({ "accept": [], "annotator": "B" }),
    );
    browser.types("r");
    sees_card(2);

    // Going back reaches a card that another holds by now, and a closed page holds none.
    browser.types("s");
    sees_card(3);
    assert_eq!(ids(&server.items("cards?kind=form&limit=1&annotator=B")), ids(&cards[2..3]));
    browser.types("b");
    sees_card(2);
    browser.open("about:blank");
    wait_until("its cards are free", || server.items("cards?kind=form&annotator=C")[0] == cards[3]);
}

#[test]
fn a_bad_or_revoked_token_leads_back_to_the_form_with_the_work_kept() {
    let Some(browser) = Browser::start() else { return };
    let folder = loaded_sample();
    let new_token = || folder.succeeds("token add B --db lexicon.db").stdout;
    let (token, server) = (new_token(), Server::start(&folder, "--require-token"));
    browser.open(&server.page(""));
    browser.sees("#sign-in", "needs a token");
    browser.types("clœf\n");
    browser.sees("#sign-in", "not valid");
    browser.types(&token);
    browser.sees("#question", "?");
    assert_eq!(browser.value("#annotator"), "B");

    folder.succeeds("token revoke B --db lexicon.db");
    browser.types("nhalf a thought\nr");
    browser.sees("#sign-in", "revoked");
    browser.types(&new_token());
    assert_eq!(browser.value("[data-key=n]"), "half a thought");
    browser.click("#sign-out");
    browser.sees("#sign-in", "needs a token");
    assert_eq!(
        browser.evaluate(
            "JSON.stringify([localStorage.token, { ...sessionStorage }]).includes('thought')"
        ),
        false
    );
}

#[test]
fn a_read_only_server_offers_nothing_that_it_would_refuse() {
    let Some(browser) = Browser::start() else { return };
    let folder = loaded_sample();
    let server = Server::start(&folder, "--read-only");
    for page in [
        "cards",
        "bulk",
        "agreement",
        "texts",
        "concordance?q=li",
        "download",
        "history",
        "project",
        "fusion?id=1&into=2",
    ] {
        browser.open("about:blank");
        browser.open(&server.page(page));
        browser.sees("h1", "Search");
        assert_eq!(
            browser.sees("#groups", "").split_whitespace().collect::<Vec<_>>(),
            ["Review", "Lexicon"]
        );
    }
    browser.open(&server.page(&format!("lexeme?id={}", server.lexeme("chanter")["id"])));
    browser.sees("#proposed", "is a form of");
    browser.types("e");
    assert_eq!(browser.count("#view :is(button, input, [href^='#concordance'])"), 0);
}
