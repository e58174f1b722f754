//! What a load replaces, and which folders it believes.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::server::{Server, loaded_sample};
use crate::support::{Folder, in_project};

const INPUTS: &str = "--lexicon lexicon.tsv --corpus corpus";

fn pending(folder: &Folder) -> BTreeSet<String> {
    let server = Server::start(folder, "");
    let pages = [0, 1000].map(|offset| {
        server.items(&format!("propositions?status=pending&limit=1000&offset={offset}"))
    });
    let keys = |item: &Value| question(|key| item[key].as_str().unwrap());
    pages.concat().iter().map(keys).collect()
}

/// A proposition's id or, for a pair of pseudo-synonyms, what is the same both ways round.
fn question<'a>(cell: impl Fn(&str) -> &'a str) -> String {
    let (lemma, target) = (cell("lemma"), cell("target"));
    match cell("kind") {
        "pseudo-synonym" => [lemma.min(target), lemma.max(target), cell("upos")].join(" "),
        _ => cell("id").to_owned(),
    }
}

fn proposed(folder: &Folder, outs: &[&str]) -> BTreeSet<String> {
    let rows = outs.iter().flat_map(|out| folder.rows(&format!("{out}/propositions.tsv")));
    rows.map(|row| question(|key| &row[key])).collect()
}

#[test]
fn each_command_replaces_its_own_propositions_and_no_others() {
    let folder = loaded_sample();
    folder.write("few.txt", "li rois ot un zorbalin");
    folder.write("numbered.tsv", "lemma\tupos\nroi1\tNOUN\nroi2\tNOUN\n");
    let commands = [
        ("frames", format!("acquire frames {INPUTS}")),
        ("merged", "merge lexicon.tsv numbered.tsv".to_owned()),
        ("unknown", format!("acquire unknown {INPUTS}")),
        ("out", "run project.toml --seed 2".to_owned()),
        ("unknown", "acquire unknown --lexicon lexicon.tsv --corpus few.txt".to_owned()),
        ("merged", "merge numbered.tsv".to_owned()),
    ];
    let mut outs = vec!["out"];
    for (out, command) in &commands {
        let before = proposed(&folder, &outs);
        folder.succeeds(&format!("{command} --out {out}"));
        let said = folder.succeeds(&format!("load {out} --db lexicon.db")).stdout;
        outs.push(out);
        let after = proposed(&folder, &outs);
        // The run has proposed these frames already.
        assert!(pending(&folder) == after && (before != after || *out == "frames"), "{command}");
        let (added, withdrawn) = ((&after - &before).len(), (&before - &after).len());
        assert!(
            said.contains(&format!("\n{added} added to the queue, and {withdrawn} withdrawn")),
            "{said}"
        );
    }
}

#[test]
fn a_candidate_goes_with_its_last_proposition() {
    let folder = Folder::with_sample();
    let is_found =
        |word: &str| Server::start(&folder, "").get(&format!("lexemes?q={word}"))["total"] == 1;
    for (word, other) in
        [("zorbalin", "quimpusse"), ("quimpusse", "zorbalin"), ("zorbalin", "quimpusse")]
    {
        folder.write("few.txt", format!("li rois ot un {word}"));
        folder.succeeds("acquire unknown --lexicon lexicon.tsv --corpus few.txt");
        folder.succeeds("load out --db lexicon.db");
        assert!(is_found(word) && !is_found(other), "{word}");
    }
}

#[test]
fn a_proposition_of_two_commands_stays_while_either_makes_it() {
    let folder = Folder::with(&[("out/lexicon.tsv", "lemma\tupos\naler\tVERB\n")]);
    let sources_after = |command: &str, source: &str| {
        let row = format!("valency\taler\tVERB\ttransitive\t0.5\t{source}\n");
        let row = if source.is_empty() { "" } else { &row };
        folder.write(
            "out/propositions.tsv",
            format!("kind\tlemma\tupos\ttarget\tconfidence\tsource\n{row}"),
        );
        let record = serde_json::json!({ "command": command, "counts": { "propositions": { "valency": 0 } } });
        folder.write("out/run.json", record.to_string());
        folder.succeeds("load out --db lexicon.db");
        Vec::from_iter(
            Server::start(&folder, "")
                .items("propositions")
                .iter()
                .map(|item| item["source"].clone()),
        )
    };
    assert_eq!(sources_after("run", "links"), ["links"]);
    assert_eq!(sources_after("acquire frames", "usage"), ["links"]);
    assert_eq!(sources_after("tables", "table"), ["links"]);
    assert_eq!(sources_after("tables", ""), ["links"]);
    assert_eq!(sources_after("run", ""), ["usage"]);
    assert_eq!(sources_after("acquire frames", ""), [""; 0]);
}

#[test]
fn a_run_of_some_kinds_leaves_the_others() {
    let folder = loaded_sample();
    let before = pending(&folder);
    folder.succeeds("run project.toml --kinds valency --out out");
    folder.succeeds("load out --db lexicon.db");
    assert!(pending(&folder) == before);
}

#[test]
fn a_file_of_another_run_stops_the_load() {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out out");
    folder.succeeds("run project.toml --corpus corpus/conte.txt --out other");
    for name in ["propositions.tsv", "lexicon.tsv", "lexemes.tsv", "forms.tsv", "concordance.tsv"] {
        let (path, whole) = (format!("out/{name}"), folder.read(&format!("out/{name}")));
        folder.write(&path, folder.bytes(&format!("other/{name}")));
        folder.fails("load out --db lexicon.db", &format!("{name}: does not match run.json"));
        assert!(
            folder
                .enrich("convert out --to tsv --out a.tsv")
                .stderr
                .contains("does not match run.json")
        );
        folder.succeeds("load out --force --db forced.db");
        // As git checks it out on Windows.
        folder.write(&path, whole.replace('\n', "\r\n"));
    }
    assert!(!folder.path("lexicon.db").exists());
    assert_eq!(folder.succeeds("load out --db lexicon.db").stderr, "");
}

/// `tests/fixtures/folders/README.md` says what they hold.
#[test]
fn folders_that_do_not_name_their_command_load_as_its_own() {
    let folder = Folder::new();
    let mut expected = BTreeSet::new();
    for name in ["merge", "run", "unknown"] {
        for file in std::fs::read_dir(in_project("tests/fixtures/folders/1").join(name)).unwrap() {
            let file = file.unwrap();
            folder.write(
                &format!("{name}/{}", file.file_name().display()),
                std::fs::read(file.path()).unwrap(),
            );
        }
        assert_eq!(folder.succeeds(&format!("load {name} --db lexicon.db")).stderr, "");
        expected.extend(proposed(&folder, &[name]));
    }
    assert!(pending(&folder) == expected);
    folder.succeeds("merge run --out again");
    folder.succeeds("load again --db lexicon.db");
    assert!(pending(&folder) == proposed(&folder, &["run", "unknown"]));
}
