//! The pages that a run writes, in a browser.

use crate::support::Folder;
use crate::support::browser::Browser;
use crate::support::dialects::dialects;

fn open(browser: &Browser, folder: &Folder, name: &str) {
    browser.open(&format!("file://{}", folder.path(name).display()));
}

#[test]
fn the_report_searches_filters_sorts_and_shows_corpus_lines() {
    let Some(browser) = Browser::start() else { return };
    let folder = Folder::new();
    folder.succeeds("demo --out out");
    open(&browser, &folder, "out/report.html");
    browser.sees("#status", "1 to 50 of");
    assert_eq!(browser.evaluate("document.querySelectorAll('#map circle').length"), 4);
    browser.click("#kinds [value=variant]");
    browser.types("/CHANCON");
    browser.sees("#table tbody", "chançon");
    browser.click(".proposition");
    assert!(browser.sees(".detail", "aligned").contains("une douce chançon"));
    browser.click("[type=reset]");
    browser.sees("#status", "1 to 50 of");
    browser.click("#table th:nth-child(2) button");
    assert_eq!(browser.sees(".proposition td:nth-child(2)", ""), "a");
    browser.sees("#changes", "u → o");
}

#[test]
fn markup_in_a_lexicon_or_a_corpus_stays_text() {
    let Some(browser) = Browser::start() else { return };
    let markup = "</script><img src=x onerror=document.title='run'><!--";
    let folder = Folder::with(&[
        ("<i>.tsv", &format!("lemma\tupos\n{markup}\tNOUN\nroi\tNOUN\n")),
        ("c.tsv", &format!("form\tupos\nroi\tNOUN\n{markup}\tNOUN\n")),
    ]);
    folder.succeeds("run --lexicon <i>.tsv --corpus c.tsv --clusters 1");
    open(&browser, &folder, "out/report.html");
    browser.click(".proposition");
    browser.sees(".detail .lines", markup);
    assert_eq!(
        browser.evaluate("[document.title, document.images.length]"),
        serde_json::json!(["Propositions for <i>.tsv", 0])
    );
}

#[test]
fn a_large_report_unpacks_its_details_and_an_evaluation_draws_its_plots() {
    let Some(browser) = Browser::start() else { return };
    let folder = dialects(0.5).folder;
    let inputs = "--lexicon lexicon.tsv --corpus corpus.txt --dimension 16 --epochs 1";
    folder.succeeds(&format!("run {inputs} --kinds pseudo-synonym --neighbours 6"));
    assert!(!folder.read("out/report.html").contains("chain: "));
    open(&browser, &folder, "out/report.html");
    browser.sees(".proposition", "chain: ");

    folder.succeeds(&format!("evaluate variants {inputs} --kinds form"));
    open(&browser, &folder, "evaluation/evaluation.html");
    browser.sees(".figures", "Levenshtein distance");
    assert_eq!(browser.evaluate("document.querySelectorAll('svg polyline').length"), 4);
}
