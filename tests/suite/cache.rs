//! A second run into the same folder.

use crate::support::Folder;

fn run(folder: &Folder, flags: &str) -> (String, String) {
    let outcome = folder.succeeds(&format!("run project.toml --out out {flags}"));
    let summary = folder.json("out/run.json");
    let stages = summary["reused"].as_array().unwrap().iter().map(|stage| stage.as_str().unwrap());
    (Vec::from_iter(stages).join(", "), outcome.stdout + &outcome.stderr)
}

#[test]
fn a_cached_run_gives_the_same_bytes_and_a_damaged_cache_is_made_again() {
    let folder = Folder::with_sample();
    let results = || {
        ["propositions.tsv", "evidence.jsonl", "lexicon.tsv", "changes.tsv", "report.html"]
            .map(|name| folder.bytes(&format!("out/{name}")))
    };
    assert_eq!(run(&folder, "").0, "");
    let cold = results();
    assert!(
        run(&folder, "--threads 1")
            .1
            .contains("(model, clusters, variants, forms, valency reused)")
    );
    assert!(results() == cold);

    let (mut forms, variants) =
        (folder.bytes("out/cache/forms.bin"), folder.bytes("out/cache/variants.bin"));
    let middle = forms.len() / 2;
    forms[middle] ^= 1;
    for (content, is_warned_of) in [(forms, true), (b"not ours".to_vec(), true), (variants, false)]
    {
        folder.write("out/cache/forms.bin", content);
        let (reused, said) = run(&folder, "");
        assert_eq!(
            (&*reused, said.contains("forms.bin: damaged")),
            ("model, clusters, variants, valency", is_warned_of)
        );
        assert!(results() == cold);
    }
}

#[test]
fn a_stage_is_done_again_when_what_it_depends_on_changes() {
    let folder = Folder::with_sample();
    run(&folder, "");
    let edit = |old: &str, new: &str| {
        let lexicon = folder.read("lexicon.tsv");
        assert!(lexicon.contains(old));
        folder.write("lexicon.tsv", lexicon.replacen(old, new, 1));
    };
    edit("\ttransitive", "\tpronominal");
    assert_eq!(run(&folder, "").0, "model, clusters, variants, forms");
    assert_eq!(run(&folder, "--neighbours 2").0, "model, clusters, variants, forms");
    edit("\tVERB\t", "\tNOUN\t");
    assert_eq!(run(&folder, "").0, "model");
    assert_eq!(run(&folder, "--clusters 3").0, "model");
    assert_eq!(run(&folder, "--clusters 3 --seed 2").0, "");
}

#[test]
fn valency_quotes_a_renamed_text_under_its_new_name() {
    let text = "1\til\til\tPRON\t_\t_\t2\tnsubj\t_\t_\n\
                2\tprent\tprendre\tVERB\t_\t_\t0\troot\t_\t_\n\
                3\tespee\tespee\tNOUN\t_\t_\t2\tobj\t_\t_\n\n";
    let folder = Folder::with(&[
        ("lexicon.tsv", "lemma\tupos\tforms\nprendre\tVERB\tprent\nespee\tNOUN\t\n"),
        ("draft.conllu", &text.repeat(10)),
        ("roland.conllu", &text.repeat(10)),
    ]);
    for name in ["draft", "draft", "roland"] {
        folder.succeeds(&format!("run --lexicon lexicon.tsv --corpus {name}.conllu --clusters 1"));
        let valency = &folder.propositions("valency")[0];
        assert!(valency["evidence"].contains(&format!("({name}")), "{}", valency["evidence"]);
        assert!(!valency["share"].is_empty());
    }
}
