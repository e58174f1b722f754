//! The main job and its folder.

use std::collections::BTreeSet;

use calamine::{Data, Reader, Xlsx};

use crate::support::{Folder, confidence};

const RESULTS: [&str; 6] = [
    "propositions.tsv",
    "propositions.xlsx",
    "lexemes.tsv",
    "lexicon.tsv",
    "report.html",
    "model.bin",
];

#[test]
fn the_demo_proposes_every_kind_and_says_what_to_open() {
    let folder = Folder::new();
    let outcome = folder.succeeds("demo --out out");
    assert!(outcome.stdout.trim_end().ends_with("report.html"));
    let proposed = |kind, lemma, target| {
        folder.propositions(kind).iter().any(|row| row["lemma"] == lemma && row["target"] == target)
    };
    assert!(proposed("variant", "cemin", "chemin"));
    assert!(proposed("form", "chanter", "cante"));
    assert!(proposed("headword", "courtois", "cortois"));
    assert!(proposed("valency", "warder", "transitive"));
    assert!(folder.propositions("pseudo-synonym").len() > 200);
    folder.succeeds("run out/sample/project.toml");
}

#[test]
fn the_folder_keeps_its_contract() {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out out --save-vectors");
    let propositions = folder.rows("out/propositions.tsv");
    assert!(folder.read("out/propositions.tsv").starts_with(
        "id\tkind\tlemma\tupos\ttarget\tconfidence\tsource\tevidence\toccurrences\tpriority\tshare\n"
    ));
    assert_eq!(
        propositions.iter().map(|row| &row["id"]).collect::<BTreeSet<_>>().len(),
        propositions.len()
    );
    assert!(
        propositions
            .iter()
            .all(|row| (0.0..=1.0).contains(&confidence(row)) && !row["evidence"].is_empty())
    );

    let input = folder.read("lexicon.tsv");
    let output = folder.read("out/lexicon.tsv");
    assert_eq!(input.lines().count(), output.lines().count());
    assert!(
        input.lines().zip(output.lines()).all(|(old, new)| new.starts_with(&format!("{old}\t")))
    );
    let names = folder
        .rows("out/lexemes.tsv")
        .into_iter()
        .map(|row| format!("{}/{} ", row["lemma"], row["upos"]));
    assert!(
        folder
            .read("out/lexemes.vec")
            .lines()
            .skip(1)
            .zip(names)
            .all(|(line, name)| line.starts_with(&name))
    );

    let summary = folder.json("out/run.json");
    assert!(summary["seconds"]["train"].is_f64());
    assert_eq!(summary["inputs"].as_array().unwrap().len(), 3);
    assert_eq!(summary["inputs"][0]["sha256"].as_str().unwrap().len(), 64);

    folder.succeeds("run project.toml --out out");
    assert!(!folder.path("out/lexemes.vec").exists(), "stale vectors were left");
}

#[test]
fn pseudo_synonyms_are_the_nearest_with_the_same_tag_and_cluster() {
    for assignment in ["discretise", "kmeans"] {
        let folder = Folder::with_sample();
        folder.succeeds(&format!(
            "run project.toml --out out --save-vectors --neighbours 2 --assignment {assignment}"
        ));
        let (lexemes, vectors) = (folder.rows("out/lexemes.tsv"), folder.vectors());
        let propositions = folder.propositions("pseudo-synonym");
        for lexeme in &lexemes {
            let vector = |lemma: &str| &vectors[&format!("{lemma}/{}", lexeme["upos"])];
            let dot = |a, b| vector(a).iter().zip(vector(b)).map(|(x, y)| x * y).sum::<f64>();
            let closeness = |other| dot(&lexeme["lemma"], other) / dot(other, other).sqrt();
            let same = |other: &&_| {
                ["upos", "cluster"]
                    .iter()
                    .all(|&key| lexeme[key] == (other as &crate::support::Row)[key])
            };
            let others = lexemes.iter().filter(same).map(|other| &*other["lemma"]);
            let mut expected: Vec<&str> =
                others.filter(|other| *other != lexeme["lemma"]).collect();
            expected.sort_by(|a, b| closeness(b).total_cmp(&closeness(a)));
            let proposed = propositions
                .iter()
                .filter(|row| row["lemma"] == lexeme["lemma"] && row["upos"] == lexeme["upos"]);
            assert_eq!(
                proposed.map(|row| &*row["target"]).collect::<BTreeSet<_>>(),
                expected.into_iter().take(2).collect()
            );
        }
        assert!(
            propositions.iter().any(|row| row["evidence"].matches('→').count() > 1),
            "no chain is shown"
        );
    }
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let folder = Folder::with_sample();
    for (out, flags) in [("a", "--threads 1"), ("b", "--threads 3"), ("c", "--seed 2")] {
        folder.succeeds(&format!("run project.toml --out {out} {flags}"));
    }
    for name in RESULTS {
        assert!(folder.bytes(&format!("a/{name}")) == folder.bytes(&format!("b/{name}")), "{name}");
    }
    assert!(folder.bytes("a/model.bin") != folder.bytes("c/model.bin"));
}

#[test]
fn the_order_of_the_rows_changes_no_proposition() {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out a");
    let lexicon = folder.read("lexicon.tsv");
    let (header, body) = lexicon.split_once('\n').unwrap();
    folder.write(
        "lexicon.tsv",
        [header].into_iter().chain(body.lines().rev()).collect::<Vec<_>>().join("\n"),
    );
    folder.succeeds("run project.toml --out b");
    assert_eq!(folder.read("a/propositions.tsv"), folder.read("b/propositions.tsv"));
}

#[test]
fn the_model_is_reused_only_while_nothing_has_changed() {
    let folder = Folder::with_sample();
    let reused = |flags: &str| {
        folder.succeeds(&format!("run project.toml --out out {flags}"));
        folder.json("out/run.json")["model_reused"] == true
    };
    assert!(!reused(""));
    let first = folder.read("out/propositions.tsv");
    assert!(reused(""));
    assert_eq!(first, folder.read("out/propositions.tsv"));
    assert!(reused("--clusters 3"));
    assert!(!reused("--epochs 7"));
    folder.write("corpus/more.txt", "Ci falt la geste.");
    assert!(!reused("--epochs 7"));
    folder.write("out/model.bin", &folder.bytes("out/model.bin")[..999]);
    assert!(!reused("--epochs 7"));
}

#[test]
fn a_failed_run_leaves_earlier_results_whole() {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out out");
    let before = RESULTS.map(|name| folder.bytes(&format!("out/{name}")));
    folder.write("bad.vec", "roi 1 2\nrei 1\n");
    folder.fails("run project.toml --out out --embeddings bad.vec", "bad.vec:2");
    std::fs::create_dir(folder.path("out/lexemes.vec")).unwrap();
    folder.fails(
        "run project.toml --out out --save-vectors --seed 9",
        "lexemes.vec: cannot be written",
    );
    assert!(before == RESULTS.map(|name| folder.bytes(&format!("out/{name}"))));
    assert!(
        std::fs::read_dir(folder.path("out")).unwrap().all(|file| !file
            .unwrap()
            .path()
            .to_string_lossy()
            .ends_with("partial"))
    );
}

#[test]
fn an_input_is_never_replaced() {
    let folder = Folder::with_sample();
    let before = folder.read("lexicon.tsv");
    folder.fails("run project.toml --out .", "lexicon.tsv: is an input");
    folder.fails("train --corpus corpus --out corpus/conte.txt", "is an input");
    assert_eq!(before, folder.read("lexicon.tsv"));
}

#[test]
fn results_inside_the_corpus_are_not_read_as_corpus() {
    let folder = Folder::with_sample();
    for _ in 0..2 {
        folder.succeeds("run project.toml --out corpus/out");
        assert_eq!(folder.json("corpus/out/run.json")["counts"]["texts"], 2);
    }
}

#[test]
fn the_workbook_holds_words_as_strings() {
    let folder =
        Folder::with(&[("l.tsv", "lemma\tupos\n=1+1\tNOUN\n1e5\tNOUN\n"), ("c.txt", "mot")]);
    folder.succeeds("run --lexicon l.tsv --corpus c.txt --kinds pseudo-synonym --clusters 1");
    let mut workbook: Xlsx<_> =
        calamine::open_workbook(folder.path("out/propositions.xlsx")).unwrap();
    let sheet = workbook.worksheet_range("propositions").unwrap();
    let lemmas: Vec<Data> = sheet.rows().map(|row| row[2].clone()).collect();
    assert_eq!(lemmas, ["lemma", "1e5", "=1+1"].map(|text| Data::String(text.into())));
}

#[test]
fn a_wrong_call_has_status_2() {
    let folder = Folder::with_sample();
    for call in [
        "",
        "run",
        "run --lexicon lexicon.tsv",
        "run project.toml --kinds rhyme",
        "run project.toml --clusters 0",
        "run project.toml --encoding runic",
    ] {
        assert_eq!(folder.enrich(call).status, Some(2), "{call}");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert!(
        folder
            .command("demo")
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status()
            .unwrap()
            .success()
    );
}
