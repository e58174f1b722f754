//! Project files, alone and in batches.

use enrich::{Kind, Project};

use crate::support::{Folder, saved};

const PROJECT: &str =
    "# Un été\nlexicon = \"lexicon.tsv\"\ncorpus = [\"corpus\"]\nkinds = [\"valency\"]\n";

#[test]
fn a_failing_project_does_not_stop_the_others() {
    let folder = Folder::with_sample();
    folder.write("a.toml", PROJECT);
    folder.write("b.toml", PROJECT.replace("lexicon.tsv", "nowhere.tsv"));
    folder.write("c.toml", PROJECT);
    let outcome = folder.enrich("run a.toml b.toml absent.toml c.toml");
    assert_eq!(outcome.status, Some(1));
    assert!(outcome.stderr.contains("b.toml: nowhere.tsv: no such file"));
    assert!(outcome.stderr.contains("2 of 4 projects failed"));
    assert_eq!(folder.read("out/a/propositions.tsv"), folder.read("out/c/propositions.tsv"));
}

#[test]
fn projects_of_a_batch_never_share_a_folder() {
    let folder = Folder::with_sample();
    for name in ["a.toml", "b.toml"] {
        folder.write(name, format!("{PROJECT}out = \"same\""));
    }
    assert!(
        folder
            .enrich("run a.toml b.toml")
            .stderr
            .contains("same holds an earlier project's results")
    );
    folder.succeeds("run a.toml b.toml --out both");
    assert!(
        folder.path("both/a/report.html").exists() && folder.path("both/b/report.html").exists()
    );
}

#[test]
fn a_project_is_read_from_its_own_folder_however_it_was_saved() {
    let folder = Folder::new();
    for (how, bytes) in saved::as_text(PROJECT) {
        folder.write("deep/p.toml", bytes);
        let project = Project::load(folder.path("deep/p.toml")).unwrap();
        assert_eq!(
            (project.lexicon, project.kinds),
            (vec![folder.path("deep/lexicon.tsv")], vec![Kind::Valency]),
            "{how}"
        );
    }
}

#[test]
fn faults_of_a_project_are_named() {
    let folder = Folder::new();
    for (content, expected) in [
        ("seed = 1\nlexicn = []", "p.toml:2: unknown field `lexicn`"),
        ("[training]\n\ndimension = \"big\"", "p.toml:3: invalid type"),
        ("[clustering]\ngamma = -1.0", "`clustering.gamma` is -1"),
        ("version = 2\nnovelty = true", "needs a newer enrich"),
        ("seed = 1", "no lexicon"),
    ] {
        folder.write("p.toml", content);
        folder.fails("run p.toml", expected);
    }
}

#[test]
fn a_flag_takes_several_paths_and_a_project_may_follow_them() {
    let folder = Folder::with_sample();
    folder.write("a.txt", "li rois vint");
    folder.write("b.txt", "li rois");
    folder.write("settings", folder.bytes("project.toml"));
    for project in ["project.toml", "settings"] {
        folder.succeeds(&format!("run --out out --kinds valency --corpus a.txt b.txt {project}"));
        assert_eq!(folder.json("out/run.json")["counts"]["words"], 5);
    }
}
