//! A project is backed up whole, restored by an upload, and set aside whole.

use serde_json::{Value, json};

use crate::support::mended::TABLE;
use crate::support::project::{run, upload};
use crate::support::saved::zip;
use crate::support::server::{Server, loaded_sample};
use crate::support::{Folder, in_project};

/// A reviewed project in `p`, with a setting, a tag map, and a text that lies outside its folder.
fn reviewed() -> (Folder, Server) {
    let folder = Folder::with(&[
        ("far/conte.txt", "li chevals est bel\n"),
        (
            "p/project.toml",
            "# Ours.\nlexicon = []\ncorpus = [\"../far/conte.txt\"]\nout = \"out\"\n",
        ),
    ]);
    let server = Server::open(&folder, "p");
    upload(
        &server,
        "dictionary",
        "mots.tsv",
        TABLE.replacen("lemma", "Vedette", 1).replace("VERinf", "vrb"),
    );
    upload(&server, "texts", "lai.txt", "il va au chastls\n");
    server.ok("PATCH /api/project", json!({ "lemma_column": "Vedette" }));
    server.ok("PATCH /api/project/tags", json!({ "tags": { "vrb": "VERB" } }));
    assert_eq!(run(&server)["state"], "finished");
    server.decide("reject", "form", "ceval", "chevals");
    server.decide("accept", "form", "cheval", "chevals");
    (folder, server)
}

/// All that a person would miss.
fn state(server: &Server) -> Value {
    let project = server.get("project");
    let texts = project["texts"].as_array().unwrap().len();
    let [table, rejections] =
        ["tsv", "rejections"].map(|name| String::from_utf8(server.download(name).1).unwrap());
    json!([project["settings"], project["tags"], texts, table, rejections])
}

#[test]
fn a_backup_dropped_on_an_empty_project_restores_all_of_it() {
    let (folder, server) = reviewed();
    let ((name, backup), before, history) =
        (server.download("backup"), state(&server), server.get("actions"));
    let (status, refusal) = upload(&server, "dictionary", &name, &backup);
    assert!(status == 400 && refusal["error"].as_str().unwrap().contains("start over first"));
    std::fs::remove_dir_all(folder.path("far")).unwrap();

    for role in ["dictionary", "texts"] {
        let restored = Server::open(&folder, role);
        assert_eq!(upload(&restored, role, &name, &backup).1["is_restored"], true);
        assert_eq!((state(&restored), restored.get("actions")), (before.clone(), history.clone()));
        assert!(folder.read(&format!("{role}/project.toml")).starts_with("# Ours."));
        let job = run(&restored);
        assert_eq!((&job["state"], &job["import"]["changes"]), (&json!("finished"), &json!([])));
        assert_eq!(state(&restored), before);
    }
}

#[test]
fn a_database_of_every_version_and_a_backup_of_every_version_are_restored() {
    let fixture =
        |name: &str| std::fs::read(in_project(&format!("tests/fixtures/{name}"))).unwrap();
    let databases = (1..=6).map(|version| (format!("databases/{version}.db"), version));
    for (name, version) in databases.chain([("backups/1.zip".to_owned(), 5)]) {
        let folder = Folder::new();
        folder.write("lexicon.db", fixture(&format!("databases/{version}.db")));
        let (original, restored) = (Server::start(&folder, ""), Server::open(&folder, "p"));
        assert_eq!(upload(&restored, "dictionary", "backup", fixture(&name)).0, 200, "{name}");
        assert_eq!(restored.download("tsv"), original.download("tsv"), "{name}");
        assert_eq!(restored.get("actions"), original.get("actions"), "{name}");
    }
}

#[test]
fn a_backup_that_cannot_be_read_whole_changes_nothing() {
    let folder = loaded_sample();
    let (database, server) = (folder.bytes("lexicon.db"), Server::open(&folder, "p"));
    let with = |project: &str, manifest: &str| {
        zip(&[
            ("b/lexicon.db", &database),
            ("b/project.toml", project.as_bytes()),
            ("b/backup.json", manifest.as_bytes()),
        ])
    };
    let (settings, whole) = (folder.read("p/project.toml"), server.download("backup").1);
    for (backup, cause) in [
        (with("corpus = \"../out\"", "{\"format_version\": 1}"), "which it does not hold"),
        (with("", "{\"format_version\": 2}"), "needs a newer enrich"),
        (database[..database.len() / 2].to_vec(), "backup.zip: "),
        (whole[..whole.len() - 30].to_vec(), "truncated"),
    ] {
        let (status, answer) = upload(&server, "dictionary", "backup.zip", backup);
        assert!(status == 400 && answer["error"].as_str().unwrap().contains(cause), "{answer}");
        assert_eq!(
            (&server.get("project")["lexemes"], folder.read("p/project.toml")),
            (&json!(0), settings.clone())
        );
    }
}

#[test]
fn starting_over_sets_the_settings_aside_and_outdates_other_pages() {
    let (folder, server) = reviewed();
    let (before, generation) = (state(&server), server.get("session")["generation"].take());
    server.ok("DELETE /api/project", json!({}));
    let project = server.get("project");
    assert_eq!(
        json!([project["settings"]["lemma_column"], project["tags"], project["texts"]]),
        json!(["", {}, []])
    );
    server.refuses("POST /api/undo", json!({ "annotator": "A" }), 404, "nothing to undo");
    let outdated = [("Enrich-Generation", generation.as_str().unwrap())];
    assert_eq!(server.send("POST /api/project/demo", &outdated, "").0, 409);
    server.ok("POST /api/project/demo", json!({}));
    assert_eq!(run(&server)["state"], "finished");

    let earlier = Server::open(&folder, "p/set-aside/project-1");
    assert_eq!(run(&earlier)["state"], "finished");
    assert_eq!(state(&earlier), before);
}
