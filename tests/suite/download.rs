//! `scripts/download.py`, against a local repository.

use std::process::Command;

use crate::support::{Folder, in_project, output_of, python_with};

#[test]
fn the_pinned_commit_becomes_a_project_that_runs() {
    let Some(mut python) = python_with("csv") else { return };
    let folder = Folder::with(&[
        ("origin/tsv/deep/a.tsv", "form\tlemma\tPOS\nRois\troi\tNOMcom\n"),
        ("origin/b.txt", "li reis"),
        ("origin/notes/c.txt", "unwanted"),
    ]);
    folder.write(
        "origin/tllemma.v1.csv",
        b"Lemma;Haupteintrag;Wortart\nroi;;s.m.\nrei;roi;s.m.\n\xF6ir;;v.\nx\n",
    );
    let git = |arguments: &str| {
        let identity = [
            "-c",
            "user.name=Test",
            "-c",
            "user.email=test@example.org",
            "-c",
            "commit.gpgsign=false",
        ];
        output_of(
            Command::new("git")
                .current_dir(folder.path("origin"))
                .args(identity)
                .args(arguments.split(' ')),
        )
    };
    for step in ["init", "add .", "commit -m pinned"] {
        git(step);
    }
    let pinned = git("rev-parse HEAD").trim().to_owned();
    folder.write("origin/b.txt", "changed since");
    git("commit -am later");
    let sources = |commit: &str| {
        let url = folder.path("origin");
        let source = |paths, into| {
            format!(
                "[[source]]\nurl = {url:?}\ncommit = '{commit}'\npaths = {paths}\ninto = '{into}'\ncredit = 'test'\n"
            )
        };
        folder.write(
            "sources.toml",
            source("['tsv/*.tsv', '*.txt']", "corpus/texts") + &source("['*.csv']", "index"),
        );
    };
    python.current_dir(folder.path("")).arg(in_project("scripts/download.py")).args([
        "--sources",
        "sources.toml",
        "--into",
        ".",
    ]);

    sources(&pinned);
    assert!(output_of(&mut python).contains("3 lexemes; 1 rows"));
    folder.succeeds("run old-french.toml --out out");
    assert_eq!(folder.json("out/run.json")["counts"]["words"], 3);
    assert_eq!(folder.propositions("headword")[0]["target"], "roi");

    sources(&"0".repeat(40));
    assert_eq!(python.output().unwrap().status.code(), Some(1));
    assert_eq!(folder.read("downloads/corpus/texts/b.txt"), "li reis");
}
