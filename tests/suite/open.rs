//! `enrich open`: from files to a reviewed dictionary, with no terminal.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::json;

use crate::support::browser::{Browser, ESCAPE};
use crate::support::dialects::dialects;
use crate::support::mended::{self, TABLE};
use crate::support::project::{job, run, upload, wait_until};
use crate::support::server::{Server, loaded_sample, values};
use crate::support::{Folder, in_project};

/// End, and then Backspace eight times.
const ERASE_WORD: &str = "\u{E010}\u{E003}\u{E003}\u{E003}\u{E003}\u{E003}\u{E003}\u{E003}\u{E003}";

/// A project in `p` whose run takes some seconds, with the run loaded.
fn slow_project() -> (Folder, Server) {
    let folder = dialects(0.5).folder;
    let server = Server::open(&folder, "p");
    upload(&server, "dictionary", "lexicon.tsv", folder.read("lexicon.tsv"));
    upload(&server, "texts", "corpus.txt", folder.read("corpus.txt"));
    assert_eq!(run(&server)["state"], "finished");
    (folder, server)
}

/// Accepts the first answer of the first card, and gives the id of that proposition.
fn accept_one(server: &Server) -> String {
    let id = server.items("cards?kind=form")[0]["id"].as_str().unwrap().to_owned();
    server.ok(&format!("POST /api/cards/{id}/decision"), json!({ "accept": [id] }));
    id
}

fn start_run_and_wait_for_its_work(server: &Server) {
    server.ok("POST /api/project/job", json!({}));
    wait_until("a stage is under way", || job(server)["stage"] == "learning from forms");
}

#[test]
fn a_philologist_goes_from_files_to_a_mended_dictionary_in_the_browser() {
    let Some(browser) = Browser::start() else { return };
    let folder = Folder::with(&[
        ("mots.tsv", &TABLE.replacen("lemma", "Vedette", 1).replace("VERinf", "verbe")),
        ("conte.txt", "li chevals est bel et il va au chastel\n"),
        ("broken.conllu", "1\tli\tle\tDET\t_\t_\t_\t_\t_\t_\n2\trois\n"),
    ]);
    let server = Server::open(&folder, "project");
    browser.saves_into(&folder.path("saved"));
    browser.open(&server.page(""));
    browser.sees("#job", "Add a dictionary and a text first");
    browser.chooses("#add-dictionary", &folder.path("mots.tsv"));
    browser.sees("#dictionary .problem", "dictionary/mots.tsv");
    assert!(!browser.sees("#dictionary .problem", "Heading of the lemmas").contains("--"));
    browser.click("#dictionary .problem input");
    browser.types("Vedette\n");
    browser.sees("#dictionary", "8 lexemes (7 NOUN, 1 VERB)");
    assert_eq!(browser.value("#dictionary .tags select"), "VERB");
    browser.chooses("#add-texts", &folder.path("broken.conllu"));
    browser.sees("#texts .problem", "texts/broken.conllu:2: ");
    browser.click("#texts .faulty button");
    browser.sees("#message", "set-aside");
    browser.sees("#job", "Add a text first");
    browser.chooses("#add-texts", &folder.path("conte.txt"));
    browser.sees("#texts", "9 words");
    browser.click("#run");
    browser.click("#review");

    browser.sees("#question", "chevals");
    browser.types("1");
    browser.sees("#progress", "1 accepted");
    browser.click("[href='#search']");
    browser.click("[href='#map']");
    browser.sees("#map[data-drawn='8']", "");
    browser.types("fchastl\n");
    browser.sees("#found", "1 lexeme marked");
    browser.click("#map");
    browser.sees("h1", "chastl");
    browser.types(&format!("e{ERASE_WORD}chastel\n"));
    browser.click("#offer-fusion");
    browser.sees("#result", "chastiax, chastels, chastiaus");
    browser.types("a");
    browser.sees("#proposed", "fused chastl NOUN into chastel NOUN");
    browser.types("e");
    browser.click("#edit-forms tr:last-child input");
    browser.types("chastieus\n");
    browser.sees("#known", "chastieus");

    browser.types(&format!("{ESCAPE}d"));
    browser.click("#download-tsv");
    wait_until("the table is saved", || folder.path("saved/lexicon.tsv").exists());
    let table = folder.read("saved/lexicon.tsv");
    assert!(
        table.contains("chastiax|chastels|chastiaus|chastieus") && table.contains("\tchevals\t")
    );
    folder.write("saved/lexicon.tsv", table.replace("horse", "steed"));
    browser.chooses("#add-table", &folder.path("saved/lexicon.tsv"));
    browser.sees("#table-outcome", "“horse” became “steed”");
    browser.click("#apply");
    browser.sees("#table-outcome", "Changed 1 lexeme");
    browser.click("#download-backup");
    wait_until("the backup is saved", || folder.path("saved/backup.zip").exists());

    // An engineer goes on as the project file says.
    folder.succeeds("run project/project.toml --lexicon project/lexicon.db");
    folder.succeeds("load project/out --db project/lexicon.db");
}

#[test]
fn the_demo_runs_and_a_cluster_opens_for_review_and_starting_over_loses_nothing() {
    let Some(browser) = Browser::start() else { return };
    let folder = Folder::new();
    let server = Server::open(&folder, "p");
    // However slowly the page changes, it takes keys as soon as it says that the run has ended.
    browser.delays_answers_by(Duration::from_millis(200));
    browser.open(&server.page(""));
    browser.click("#demo");
    browser.sees("#dictionary", "lexemes");
    browser.types("r");
    browser.sees("#review", "");
    browser.types("g");
    browser.click("#legend li:nth-child(2) a");
    browser.sees("#cluster", "Cluster 1 only");
    let cards = server.items("cards?cluster=1&limit=1000");
    assert!(
        cards.len() > 3 && server.get("cards")["total"].as_u64().unwrap() > 2 * cards.len() as u64
    );
    for card in &cards {
        assert_eq!(
            server.get(&format!("lexemes/{}", card["propositions"][0]["lexeme_id"]))["cluster"],
            1
        );
    }
    server.refuses("POST /api/project/demo", json!({}), 400, "mix");

    let accepted = accept_one(&server);
    assert_eq!(server.ok("DELETE /api/project", json!({}))["kept_at"], "set-aside/project-1");
    assert_eq!(
        (&server.get("project")["lexemes"], &server.get("cards")["total"]),
        (&json!(0), &json!(0))
    );
    let earlier = Server::open(&folder, "p/set-aside/project-1");
    assert_eq!(earlier.get(&format!("propositions/{accepted}"))["status"], "accepted");
    assert_eq!(earlier.get("project")["texts"].as_array().unwrap().len(), 2);
}

#[test]
fn an_edit_that_comes_second_shows_the_first_and_can_be_laid_on_it() {
    let Some(browser) = Browser::start() else { return };
    let folder = mended::loaded();
    let server = Server::start(&folder, "");
    browser.open(&server.page(&format!("lexeme?id={}", server.lexeme("aler")["id"])));
    browser.sees("h1", "aler");
    browser.types("e");
    browser.click("[aria-label='Remove vx']");
    server.edit("aler", json!({ "fields": { "forms": ["va", "vx", "vait"] } }));
    browser.click("#save");
    browser.sees("#refused", "forms: vait added");
    browser.click("#save-too");
    browser.sees("#proposed", "forms: vx removed");
    assert_eq!(values(&server.lexeme("aler"), "forms"), ["va", "vait"]);

    browser.types("e");
    browser.click("#edit-cell-6");
    server.edit("aler", json!({ "cells": { "6": "to walk" } }));
    browser.types(" away\n");
    browser.sees("#save-too", "in place of their gloss “to walk”");
}

#[test]
fn review_goes_on_during_a_run_and_a_run_can_be_cancelled() {
    let (_folder, server) = slow_project();
    let first = accept_one(&server);
    start_run_and_wait_for_its_work(&server);
    server.refuses("DELETE /api/project", json!({}), 409, "a run is going on");
    server.ok("DELETE /api/project/job", json!({}));
    wait_until("it is cancelled", || job(&server)["state"] == "cancelled");

    start_run_and_wait_for_its_work(&server);
    let second = accept_one(&server);
    let lemma = server.items("lexemes")[0]["lemma"].as_str().unwrap().to_owned();
    server.edit(&lemma, json!({ "lemma": "corrected" }));
    wait_until("it has finished", || job(&server)["state"] == "finished");
    for id in [first, second] {
        assert_eq!(server.get(&format!("propositions/{id}"))["status"], "accepted");
    }
    assert!(
        server.items(&format!("lexemes?q={lemma}")).iter().all(|found| found["lemma"] != *lemma)
    );
}

#[test]
fn a_kill_during_a_run_an_upload_or_a_fusion_loses_nothing_that_was_acknowledged() {
    let (folder, mut server) = slow_project();
    accept_one(&server);
    start_run_and_wait_for_its_work(&server);
    let accepted = accept_one(&server);
    server.kill();

    let mut server = Server::open(&folder, "p");
    assert_eq!(server.get(&format!("propositions/{accepted}"))["status"], "accepted");
    assert_eq!(upload(&server, "texts", "whole.txt", "bada dada").0, 200);
    let address = server.url.trim_start_matches("http://").to_owned();
    let bearer = server.bearer();
    let mut unfinished = TcpStream::connect(&address).unwrap();
    let head = format!(
        "PUT /api/project/file?role=texts&name=half.txt HTTP/1.1\r\nHost: {address}\r\nAuthorization: {bearer}\r\nContent-Length: 9000000\r\n\r\n"
    );
    unfinished.write_all((head + &"bada ".repeat(900_000)).as_bytes()).unwrap();
    server.kill();
    assert!(
        folder.read("p/texts/whole.txt") == "bada dada"
            && !folder.path("p/texts/half.txt").exists()
    );

    // Each lexeme gives its one form to the first, until the server dies among the fusions.
    let mut server = Server::open(&folder, "p");
    let add = |number: usize| {
        let fields = json!({ "forms": [format!("form{number}x")] });
        server.ok(
            "POST /api/lexemes",
            json!({ "lemma": format!("zz{number}x"), "upos": "X", "fields": fields }),
        )
    };
    let lexemes = Vec::from_iter((0..60).map(add));
    let (acknowledged, heard) = std::sync::mpsc::channel();
    let (url, bearer, mut survivor) = (server.url.clone(), server.bearer(), lexemes[0].clone());
    let fusing = std::thread::spawn(move || {
        for lexeme in &lexemes[1..] {
            let body = json!({ "into": survivor["id"], "revision": lexeme["revision"], "into_revision": survivor["revision"] });
            let answer = crate::support::http()
                .post(format!("{url}/api/lexemes/{}/fusion", lexeme["id"]))
                .header("Authorization", &bearer)
                .send_json(body);
            let Ok(fused) = answer.and_then(|mut response| response.body_mut().read_json()) else {
                break;
            };
            survivor = fused;
            acknowledged.send(()).unwrap();
        }
    });
    let mut fusions = heard.iter().take(10).count();
    server.kill();
    fusing.join().unwrap();
    fusions += heard.iter().count();

    let server = Server::open(&folder, "p");
    let (forms, left) = (
        values(&server.lexeme("zz0x"), "forms").len(),
        server.items("lexemes?q=zz&limit=100").len(),
    );
    assert!(
        forms > fusions && forms + left == 61,
        "{fusions} fusions, {forms} forms, {left} lexemes"
    );
    assert_eq!(run(&server)["state"], "finished");
}

#[test]
fn an_upload_stays_in_its_folder_and_replaces_nothing_unasked() {
    let folder = Folder::new();
    let server = Server::open(&folder, "p");
    for name in [
        "..%2Fa.txt",
        "..%5Ca.txt",
        "%2Ftmp%2Fa.txt",
        "..",
        ".hidden",
        "C:a.txt",
        "a%00.txt",
        "NUL.txt",
    ] {
        assert_eq!(upload(&server, "texts", name, "li rois").0, 400, "{name}");
    }
    server.refuses(
        "DELETE /api/project/file?role=texts&name=project.toml",
        json!({}),
        400,
        "no file of this project",
    );
    assert_eq!(server.get("project")["texts"], json!([]));
    let statuses =
        ["li rois", "li rois", "la roine"].map(|text| upload(&server, "texts", "a.txt", text).0);
    assert_eq!(statuses, [200, 200, 409]);
    assert_eq!(upload(&server, "texts", "a.txt&replace=1", "la roine").0, 200);
    assert_eq!(
        [folder.read("p/texts/a.txt"), folder.read("p/set-aside/texts-1/a.txt")],
        ["la roine", "li rois"]
    );
    let foreign = [("origin", "http://elsewhere.example")];
    for request in [
        "PUT /api/project/file?role=texts&name=b.txt",
        "POST /api/project/job",
        "POST /api/project/quit",
    ] {
        assert_eq!(server.send(request, &foreign, "").0, 403);
    }
    assert!(run(&server)["message"].as_str().unwrap().contains("no dictionary"));
}

#[test]
fn only_open_offers_uploads_and_runs_and_only_on_loopback() {
    let folder = loaded_sample();
    for flags in ["", "--read-only"] {
        let server = Server::start(&folder, flags);
        assert_eq!(
            [
                upload(&server, "texts", "a.txt", "").0,
                server.send("POST /api/project/job", &[], "").0
            ],
            [403; 2]
        );
    }
    Server::start(&folder, "--read-only").refuses(
        "GET /api/download?format=backup",
        json!({}),
        403,
        "not public",
    );
    assert_eq!(folder.enrich("open p --listen 0.0.0.0:0").status, Some(2));
    // With no terminal and no desktop, no argument is a wrong call, and not a double click.
    assert_eq!(folder.command("").env("TERM", "xterm").output().unwrap().status.code(), Some(2));
}

#[test]
fn an_older_project_opens_once_and_keeps_its_file_as_it_was_written() {
    let project = "# Ours.\nversion = 1\nlexicon = \"lexicon.db\" # reviewed\ncorpus = \"a.txt\"\n";
    let folder = Folder::with(&[("project.toml", project), ("a.txt", "il chante et conte\n")]);
    folder.write("lexicon.db", std::fs::read(in_project("tests/fixtures/databases/1.db")).unwrap());
    let server = Server::open(&folder, "");
    assert!(
        folder
            .succeeds("open --no-browser")
            .stdout
            .contains(&format!("{}/?key={} (it was open already)", server.url, server.key))
    );
    upload(&server, "texts", "b.txt", "il cante\n");
    assert_eq!(folder.read("project.toml"), project.replace("\"a.txt\"", "[\"a.txt\", \"texts\"]"));
    server.refuses("PATCH /api/project", json!({ "encoding": "klingon" }), 400, "klingon");
    assert_eq!(run(&server)["state"], "finished");
    assert_eq!(values(&server.lexeme("canter"), "variant_of"), ["chanter"]);
    assert_eq!(server.items("texts").len(), 2);

    // It has lemmas and parts of speech, but is no lexicon.
    let rejections = "kind\tlemma\tupos\ttarget\tverdict\nform\tlai\tNOUN\tlaid\treject\n";
    let (_, loaded) = server.send("PUT /api/project/table?name=no.tsv", &[], rejections);
    assert_eq!((&loaded["verdicts"], &loaded["changes"]), (&json!(1), &json!([])));
}

#[test]
fn a_setting_from_the_page_names_no_file_outside_the_project() {
    let description = "columns = [\"word\"]\n[fields]\nlemma = \"{word}\"\n";
    let folder = Folder::with(&[("outside.toml", description), ("p/inside.toml", description)]);
    let server = Server::open(&folder, "p");
    for path in
        ["../outside.toml", " ../absent.toml ", folder.path("outside.toml").to_str().unwrap()]
    {
        server.refuses("PATCH /api/project", json!({ "from": path }), 400, "has no description");
    }
    server.ok("PATCH /api/project", json!({ "from": "inside.toml" }));
}

#[test]
fn what_is_too_large_or_unusable_is_refused_before_any_work() {
    let folder = Folder::new();
    let server = Server::open(&folder, "p");
    let address = server.url.trim_start_matches("http://");
    for request in [
        "PUT /api/project/file?role=texts&name=a.txt",
        "PUT /api/project/table?name=a.tsv",
        "POST /api/lexemes",
    ] {
        let mut stream = TcpStream::connect(address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
        let bearer = server.bearer();
        write!(stream, "{request} HTTP/1.1\r\nHost: {address}\r\nAuthorization: {bearer}\r\nContent-Length: 500000001\r\n\r\n").unwrap();
        let mut status = [0; 12];
        stream.read_exact(&mut status).unwrap();
        assert_eq!(&status, b"HTTP/1.1 413");
    }
    for name in ["a\0b".to_owned(), "a".repeat(101)] {
        server.refuses("POST /api/project/job", json!({ "annotator": name }), 400, "name");
    }
}

#[test]
fn a_missing_column_is_reported_with_the_real_header() {
    let folder = Folder::new();
    let server = Server::open(&folder, "p");
    upload(
        &server,
        "dictionary",
        "a.csv",
        "Vedette;Nature;Formes\na;v.;a\nabatre;v.;abat, abati\n",
    );
    let error = server.get("project/file?role=dictionary&name=dictionary/a.csv")["error"].take();
    assert!(
        error
            .as_str()
            .unwrap()
            .contains("a.csv:1: missing column `lemma` in the header `Vedette, Nature")
    );
}

#[test]
fn every_format_can_be_downloaded() {
    let folder = Folder::new();
    let server = Server::open(&folder, "p");
    let original = crate::dictionaries::fixture("words.lift");
    upload(&server, "dictionary", "words.lift", &original);
    upload(&server, "texts", "a.txt", "tamo kili\n");
    assert_eq!(run(&server)["state"], "finished");
    for format in server.items("formats").iter().filter(|format| format["written"] == true) {
        let (name, bytes) = server.download(format["name"].as_str().unwrap());
        assert!(!bytes.is_empty(), "{format}");
        if format["name"] == "source" {
            assert_eq!(name, "words.lift");
            assert_eq!(bytes, original.as_bytes());
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_double_click_on_a_desktop_opens_a_project_in_the_home_folder() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::with(&[("bin/xdg-open", "#!/bin/sh\necho \"$1\" > \"$HOME/shown\"\n")]);
    std::fs::set_permissions(folder.path("bin/xdg-open"), PermissionsExt::from_mode(0o755))
        .unwrap();
    let mut command = folder.command("");
    command
        .env_clear()
        .env("DISPLAY", ":9")
        .env("HOME", folder.path(""))
        .env("PATH", folder.path("bin"));
    let server = Server::spawn(command);
    let shown = || std::fs::read_to_string(folder.path("shown")).unwrap_or_default();
    wait_until("the browser is started", || shown().ends_with('\n'));
    // Other accounts can read a command line, so it has a ticket that serves once.
    let ticket = shown().trim().replace(&format!("{}/?key=", server.url), "Bearer ");
    assert!(!ticket.contains(&server.key));
    let trade = || server.send("POST /api/session", &[("Authorization", &ticket)], "");
    assert_eq!((trade().1["key"].as_str(), trade().0), (Some(&*server.key), 401));
    assert!(folder.path("enrich-project/project.toml").exists());
}
