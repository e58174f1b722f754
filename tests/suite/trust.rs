//! No decision is lost, and only those who should can make one.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;

use crate::support::mended::without_identities;
use crate::support::server::{Server, loaded_sample, values};
use crate::support::{Folder, http, in_project};

#[test]
fn acknowledged_decisions_survive_being_killed_under_load() {
    let folder = loaded_sample();
    let ids: Vec<String> =
        folder.rows("out/propositions.tsv").into_iter().map(|row| row["id"].clone()).collect();
    let (next, acknowledged) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    for round in 0..25 {
        let mut server = Server::start(&folder, "");
        let (url, bearer, enough) = (
            server.url.clone(),
            server.bearer(),
            acknowledged.lock().unwrap().len() + 1 + round % 7,
        );
        let decide = || {
            while let Some(id) = ids.get(next.fetch_add(1, Ordering::Relaxed)) {
                match http()
                    .post(format!("{url}/api/propositions/{id}/decision"))
                    .header("Authorization", &bearer)
                    .send_json(json!({ "verdict": "accept" }))
                {
                    Ok(response) if response.status() == 200 => {
                        acknowledged.lock().unwrap().push(id)
                    }
                    _ => break,
                }
            }
        };
        std::thread::scope(|scope| {
            let clients = [(); 4].map(|()| scope.spawn(decide));
            while acknowledged.lock().unwrap().len() < enough
                && !clients.iter().all(|client| client.is_finished())
            {
                std::thread::yield_now();
            }
            server.kill();
        });
    }
    let server = Server::start(&folder, "");
    let (accepted, acknowledged) = (
        server.items("propositions?status=accepted&limit=1000"),
        acknowledged.into_inner().unwrap(),
    );
    assert!(acknowledged.len() > 90);
    assert!(acknowledged.iter().all(|id| accepted.iter().any(|item| item["id"] == **id)));
    assert_eq!(server.get("actions")["total"], 1 + accepted.len());
    for item in accepted.iter().filter(|item| item["kind"] == "variant") {
        let lexeme = server.get(&format!("lexemes/{}", item["lexeme_id"]));
        assert!(
            values(&lexeme, "variant_of").iter().any(|main| item["target"] == *main),
            "half a decision: {item}"
        );
    }
}

#[test]
fn of_two_contrary_decisions_at_once_exactly_one_stands() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    for item in server.items("propositions?limit=30") {
        let request = format!("POST /api/propositions/{}/decision", item["id"].as_str().unwrap());
        let send =
            |verdict| server.send(&request, &[], json!({ "verdict": verdict }).to_string()).0;
        let mut statuses = std::thread::scope(|scope| {
            ["accept", "reject"]
                .map(|verdict| scope.spawn(move || send(verdict)))
                .map(|sent| sent.join().unwrap())
        });
        statuses.sort_unstable();
        assert_eq!(statuses, [200, 409]);
    }
}

#[test]
fn a_backup_while_serving_has_every_decision() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    server.decide("accept", "variant", "cemin", "chemin");
    folder.succeeds("backup --db lexicon.db --out copy/lexicon.db");
    folder.fails("backup --db lexicon.db --out lexicon.db", "already exists");
    let restored = Folder::new();
    restored.write("lexicon.db", folder.bytes("copy/lexicon.db"));
    assert_eq!(Server::start(&restored, "").get("propositions?status=accepted")["total"], 1);
}

#[test]
fn a_newer_or_foreign_file_is_refused_untouched() {
    let folder = loaded_sample();
    let with_header_byte = |offset: usize| {
        let mut bytes = folder.bytes("lexicon.db");
        bytes[offset] = 99;
        bytes
    };
    for (bytes, expected) in [
        (with_header_byte(63), "schema version 99 needs a newer enrich"),
        (with_header_byte(68), "not a database of enrich"),
        (b"lemma\tupos\n".to_vec(), "not a database of enrich"),
    ] {
        folder.write("other.db", &bytes);
        for command in
            ["load out", "serve", "export --to tsv --out x", "backup --out x", "token list"]
        {
            folder.fails(&format!("{command} --db other.db"), expected);
        }
        assert!(folder.bytes("other.db") == bytes && !folder.path("other.db-wal").exists());
    }
    folder.fails("serve --db absent.db", "no such database");
    folder.fails("load corpus --db absent.db", "no propositions.tsv here");
    assert!(!folder.path("absent.db").exists());
}

/// `tests/fixtures/databases/README.md` says what each holds.
#[test]
fn a_database_of_every_version_opens_whole() {
    let current =
        u32::from_be_bytes(loaded_sample().bytes("lexicon.db")[60..64].try_into().unwrap());
    for version in 1..=current {
        let fixture = |extension| {
            std::fs::read(in_project(&format!("tests/fixtures/databases/{version}.{extension}")))
                .unwrap()
        };
        let folder = Folder::new();
        folder.write("lexicon.db", fixture("db"));
        folder.succeeds("export --db lexicon.db --to tsv --out export.tsv");
        assert_eq!(without_identities(&folder.read("export.tsv")).as_bytes(), fixture("tsv"));
        assert!(folder.bytes("lexicon.db") == fixture("db"));

        let server = Server::start(&folder, "");
        assert_eq!(server.items("propositions?status=rejected")[0]["note"], "another word");
        for action in server.items("actions").iter().filter(|action| action["undoable"] == true) {
            server.ok(&format!("POST /api/actions/{}/undo", action["id"]), json!({}));
        }
        assert!(values(&server.lexeme("canter"), "variant_of").is_empty());
        assert_eq!(server.lexeme("chanter")["cells"][0]["value"], "sing");
    }
}

#[test]
fn other_origins_and_hosts_are_refused() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let decision = format!("POST {}", server.decision("variant", "cemin", "chemin"));
    let status =
        |request: &str, header| server.send(request, &[header], r#"{"verdict": "accept"}"#).0;
    for header in [
        ("Origin", "http://other.test"),
        ("Origin", "null"),
        ("Origin", "http://127.0.0.1:1"),
        ("Sec-Fetch-Site", "cross-site"),
    ] {
        assert_eq!(status(&decision, header), 403, "{header:?}");
    }
    for host in ["other.test", "localhost.other.test", "127.0.0.1.other.test:80"] {
        assert_eq!(status("GET /api/progress", ("Host", host)), 403, "{host}");
    }
    assert_eq!(server.get("propositions?status=accepted")["total"], 0);
    assert_eq!(status("GET /api/progress", ("Host", "localhost:9")), 200);
    assert_eq!(status(&decision, ("Origin", &server.url)), 200);
}

#[test]
fn beyond_loopback_each_annotator_needs_a_token() {
    let folder = loaded_sample();
    folder.fails("serve --db lexicon.db --listen 0.0.0.0:0", "annotators need tokens");
    folder.fails(
        "serve --db lexicon.db --listen 127.0.0.1:0 --host proxy.test",
        "annotators need tokens",
    );
    let bearer = format!("Bearer {}", folder.succeeds("token add B --db lexicon.db").stdout.trim());
    assert_eq!(folder.succeeds("token list --db lexicon.db").stdout, "B\n");
    let server = Server::start(&folder, "--listen 0.0.0.0:0");
    let decision =
        format!("POST /api/propositions/{}/decision", folder.propositions("variant")[0]["id"]);
    let send = |request: &str, token: &str| {
        server.send(
            request,
            &[("Authorization", token)],
            r#"{"verdict": "accept", "annotator": "C"}"#,
        )
    };
    assert_eq!([send("GET /api/lexemes", "").0, send(&decision, "Bearer guess").0], [401, 401]);
    assert_eq!(send(&decision, &bearer).1["annotator"], "B");
    folder.succeeds("token revoke B --db lexicon.db");
    assert_eq!(send("GET /api/lexemes", &bearer).0, 401);
}

#[test]
fn a_read_only_server_shows_the_lexicon_and_not_the_people() {
    let folder = loaded_sample();
    Server::start(&folder, "").decide("accept", "variant", "cemin", "chemin");
    let server = Server::start(&folder, "--read-only");
    let cemin = server.lexeme("cemin");
    assert_eq!(values(&cemin, "variant_of"), ["chemin"]);
    assert!(!cemin.to_string().contains("\"A\"") && !cemin.to_string().contains("by A"));
    server.refuses("GET /api/actions", json!({}), 403, "not public");
    server.refuses(
        &format!("DELETE {}", server.decision("variant", "cemin", "chemin")),
        json!({}),
        403,
        "read-only",
    );
}

#[test]
fn on_loopback_only_the_key_in_the_address_lets_anyone_in() {
    let folder = loaded_sample();
    let status = |server: &Server, request: &str, key: &str| {
        server.send(request, &[("Authorization", &format!("Bearer {key}"))], "").0
    };
    let (served, opened) = (Server::start(&folder, ""), Server::open(&folder, "p"));
    assert!(served.key.len() >= 32 && served.key != opened.key);
    for request in [
        "GET /api/lexemes",
        "GET /api/download?format=backup",
        "DELETE /api/project",
        "POST /api/session",
    ] {
        for key in ["", "guess", "1-0", &served.key] {
            assert_eq!(status(&opened, request, key), 401, "{request}");
        }
    }
    assert_eq!([&served.key, ""].map(|key| status(&served, "GET /api/lexemes", key)), [200, 401]);

    let mut command = folder.command("serve --db lexicon.db --listen 127.0.0.1:0");
    command.env("ENRICH_KEY", "a&b");
    let chosen = Server::spawn(command);
    assert_eq!((&*chosen.key, status(&chosen, "GET /api/lexemes", "a&b")), ("a%26b", 200));
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        let noted = std::fs::metadata(folder.path("p/.project.open.address")).unwrap();
        assert_eq!(noted.permissions().mode() & 0o077, 0);
    }
}

#[test]
fn no_route_gives_the_public_a_name_a_note_or_a_line_of_the_corpus() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let route = format!("POST {}", server.decision("variant", "cemin", "chemin"));
    server.ok(&route, json!({ "verdict": "accept", "annotator": "SECRET", "note": "SECRET" }));
    let gone = server.lexeme("cheval");
    let removal = json!({ "revision": gone["revision"], "annotator": "SECRET" });
    server.ok(&format!("DELETE /api/lexemes/{}", gone["id"]), removal);
    let mut routes = Vec::new();
    for lexeme in [&gone, &server.lexeme("cemin"), &server.lexeme("chanter")] {
        let (id, first) = (&lexeme["id"], lexeme["propositions"][0]["id"].as_str().unwrap());
        routes.extend([format!("lexemes/{id}"), format!("concordance?lexeme={id}")]);
        routes.extend([format!("propositions/{first}"), format!("cards/{first}")]);
    }
    routes.extend(["propositions?limit=1000", "concordance?q=li", "texts/0"].map(String::from));
    let paths = server.openapi["paths"].as_object().unwrap().keys();
    routes.extend(paths.filter(|path| !path.contains('{')).map(|path| path[5..].to_owned()));

    for (flags, has_lines) in [("--read-only", false), ("--read-only --corpus-lines", true)] {
        let (public, mut said) = (Server::start(&folder, flags), String::new());
        for route in &routes {
            let (status, answer) = public.send(&format!("GET /api/{route}"), &[], "");
            assert!(status < 500, "{route}: {answer}");
            said += &answer.to_string();
        }
        assert!(!said.contains("SECRET") && said.contains("cheval NOUN is gone"));
        assert_eq!([said.contains("\"left\":"), said.contains("conte.txt")], [has_lines; 2]);
    }
}
