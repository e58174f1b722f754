//! The project's page shows what is used, and says what is so.

use serde_json::{Value, json};

use crate::support::Folder;
use crate::support::browser::{Browser, ESCAPE};
use crate::support::mended::TABLE;
use crate::support::project::{job, run, upload};
use crate::support::saved::workbook;
use crate::support::server::Server;

const TEXT: &str = "li chevals est bel et il va au chastel\n";

#[test]
fn a_usual_label_shows_its_meaning_in_a_table_that_was_copied_into_the_folder() {
    let Some(browser) = Browser::start() else { return };
    let table = "lemma\tPOS\ncheval\tn.m.\namé\tpart. passé\n";
    let folder = Folder::with(&[("p/dictionary/mots.tsv", table)]);
    let server = Server::open(&folder, "p");
    browser.open(&server.page(""));
    browser.sees("#dictionary", "1 NOUN");
    let (usual, unknown) =
        ("[aria-label='The meaning of n.m.']", "[aria-label='The meaning of part. passé']");
    let can_be_kept = |menu: &str| browser.count(&format!("{menu} [value='']")) == 1;
    assert_eq!((browser.value(usual), browser.value(unknown)), (json!("NOUN"), json!("")));
    assert!(!can_be_kept(usual) && can_be_kept(unknown));
    assert_eq!(browser.count("#use-likely"), 0);

    browser.click(&format!("{usual} [value=PROPN]"));
    browser.sees("#dictionary", "1 PROPN");
    assert_eq!(browser.value(usual), "PROPN");
    assert!(!can_be_kept(usual));
}

#[test]
fn the_parts_of_speech_and_the_settings_that_are_shown_are_those_of_the_run() {
    let Some(browser) = Browser::start() else { return };
    let table = "lemma\tPOS\tforms\ncheval\tn.m.\tchevax, chevaus\naler\tv. intr.\tva\n";
    let folder =
        Folder::with(&[("mots.tsv", table), ("conte.txt", TEXT), ("new/conte.txt", "li rois")]);
    let server = Server::open(&folder, "p");
    browser.open(&server.page(""));
    browser.chooses("#add-dictionary", &folder.path("mots.tsv"));
    assert_eq!(browser.value("[aria-label='The meaning of n.m.']"), "NOUN");
    browser.click("[aria-label='The meaning of v. intr.'] [value=AUX]");
    browser.sees("#dictionary", "1 AUX");
    assert!(
        !browser.sees("#dictionary .warnings", "to part them, fill in this field").contains("--")
    );
    browser.click("#dictionary .warnings input");
    browser.types(&format!(",{ESCAPE}"));

    browser.chooses("#add-texts", &folder.path("conte.txt"));
    browser.sees("#message", "Added 1 file.");
    browser.will_answer(false);
    browser.chooses("#add-texts", &folder.path("new/conte.txt"));
    assert_eq!(browser.sees("#message", "Did not"), "Did not replace 1 file.");
    browser.reloads();
    assert_eq!(browser.value("#setting-list_separator"), ",");
    browser.click("#run");
    browser.sees("#review", "");
    assert_eq!(
        (&server.lexeme("aler")["upos"], &server.lexeme("cheval")["upos"]),
        (&json!("AUX"), &json!("NOUN"))
    );
    assert_eq!(server.lexeme("cheval")["facts"][1]["value"], "chevaus");
}

#[test]
fn a_table_is_previewed_again_when_what_it_would_do_changes() {
    let Some(browser) = Browser::start() else { return };
    let folder = Folder::with(&[("p/dictionary/a.tsv", TABLE), ("p/texts/a.txt", TEXT)]);
    let server = Server::open(&folder, "p");
    run(&server);
    let export = String::from_utf8(server.download("tsv").1).unwrap().replace("horse", "steed");
    let part = export.lines().filter(|line| line.starts_with("lemma") || line.contains("steed"));
    folder.write("part.tsv", Vec::from_iter(part).join("\n"));
    browser.open(&server.page("download"));
    browser.click("#is-part");
    browser.chooses("#add-table", &folder.path("part.tsv"));
    browser.sees("#apply", "Change 1 lexeme, of which 0 removed");
    browser.click("#is-part");
    browser.sees("#apply", "of which 7 removed");
    server.edit("aler", json!({ "fields": { "forms": ["vait"] } }));
    browser.click("#apply");
    browser.sees("#table-outcome", "has changed since the preview");
    assert_eq!(server.get("project")["lexemes"], 8);
}

#[test]
fn the_error_of_a_run_goes_with_its_cause() {
    let folder = Folder::with(&[
        ("p/dictionary/a.tsv", &TABLE.replacen("lemma", "Vedette", 1)),
        ("p/texts/a.txt", TEXT),
    ]);
    let server = Server::open(&folder, "p");
    let failed = run(&server);
    assert_eq!(
        (&failed["fault"]["setting"], job(&server)),
        (&json!("lemma_column"), failed.clone())
    );
    server.ok("PATCH /api/project", json!({ "lemma_column": "Vedette" }));
    assert_eq!(job(&server), Value::Null);
}

#[test]
fn a_title_stays_one_however_often_the_project_is_run() {
    let folder = Folder::with(&[("p/texts/a.txt", TEXT)]);
    let server = Server::open(&folder, "p");
    upload(&server, "dictionary", "a.xlsx", workbook(&format!("Glossaire picard\n{TABLE}")));
    for round in 0..3 {
        folder.write(&format!("p/texts/{round}.txt"), TEXT);
        assert_eq!(run(&server)["state"], "finished");
        let table = String::from_utf8(server.download("csv").1).unwrap();
        assert_eq!(table.matches("Glossaire picard").count(), 1, "{table}");
    }
}

#[test]
fn only_a_file_that_the_project_lists_is_read() {
    let folder =
        Folder::with(&[("p/texts/sub/a.txt", TEXT), ("p/texts/.b.txt", TEXT), ("c.txt", TEXT)]);
    let server = Server::open(&folder, "p");
    assert_eq!(server.get("project/file?role=texts&name=texts/sub/a.txt")["counts"][0], "9 words");
    for name in
        ["texts/.b.txt", "texts/../../c.txt", "texts/sub", "texts", "project.toml", "lexicon.db"]
    {
        server.refuses(
            &format!("GET /api/project/file?role=texts&name={name}"),
            json!({}),
            400,
            "no file of this project",
        );
    }
}

#[test]
fn a_table_under_a_title_shows_its_own_headings_and_is_asked_for_its_forms() {
    let folder =
        Folder::with(&[("p/dictionary/a.csv", "Glossario,,\nVoce,Categoria,Forme\nil,art.,la\n")]);
    let server = Server::open(&folder, "p");
    let inspected = || server.get("project/file?role=dictionary&name=dictionary/a.csv");
    assert!(inspected()["fault"]["text"].as_str().unwrap().contains("`Voce, Categoria, Forme`"));
    server.ok("PATCH /api/project", json!({ "lemma_column": "Voce", "upos_column": "Categoria" }));
    assert_eq!(inspected()["advice"][0]["setting"], "forms_column");
}
