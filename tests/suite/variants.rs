//! Variants and forms, learned from a lexicon's own links and forms.

use crate::support::dialects::{Dialects, dialects};
use crate::support::{Folder, Row, confidence};

const INPUTS: &str = "--lexicon lexicon.tsv --corpus corpus.txt --dimension 16 --epochs 2";

/// The share of variants whose most confident proposition is their main entry.
fn found_first(propositions: &[Row], links: &[(String, String)]) -> f64 {
    let found = links.iter().filter(|(variant, main)| {
        let first =
            propositions.iter().find(|row| row["lemma"] == *variant || row["target"] == *variant);
        first.is_some_and(|row| (&row["lemma"], &row["target"]) == (variant, main))
    });
    found.count() as f64 / links.len() as f64
}

/// One run's sum varies by a tenth with the seed, and with how the processor rounds.
#[test]
fn on_average_the_confidences_add_up_to_the_missing_links() {
    let Dialects { folder, missing_links, .. } = dialects(0.7);
    let sums = [0, 1, 2, 3, 4, 5, 6, 7].map(|seed| {
        folder.succeeds(&format!("run {INPUTS} --kinds variant --seed {seed}"));
        folder.propositions("variant").iter().map(confidence).sum::<f64>()
    });
    let share = sums.iter().sum::<f64>() / (sums.len() * missing_links.len()) as f64;
    assert!((0.6..1.2).contains(&share), "{sums:?} of {}", missing_links.len());
}

#[test]
fn missing_links_and_forms_are_found_with_their_evidence() {
    let Dialects { folder, missing_links, missing_forms } = dialects(0.7);
    folder.succeeds(&format!("run {INPUTS}"));
    let variants = folder.propositions("variant");
    assert!(found_first(&variants, &missing_links) > 0.95);
    let known: Vec<Row> = folder.rows("lexicon.tsv");
    assert!(!variants.iter().any(|row| {
        known.iter().any(|k| k["lemma"] == row["lemma"] && k["variant_of"] == row["target"])
    }));
    let evidence = &variants.iter().find(|row| row["lemma"].starts_with('k')).unwrap()["evidence"];
    assert!(
        evidence.starts_with("aligned: [k/t]") && evidence.contains("k/t at the start: "),
        "{evidence}"
    );
    assert!(evidence.contains(" links, as k") && !evidence.contains("uncalibrated"));
    assert!(folder.read("out/changes.tsv").lines().nth(1).unwrap().starts_with("u\to\t"));

    let forms = folder.propositions("form");
    let attached = missing_forms.iter().filter(|(form, lemma)| {
        forms.iter().find(|row| row["target"] == *form).is_some_and(|row| row["lemma"] == *lemma)
    });
    assert!(attached.count() as f64 > 0.95 * missing_forms.len() as f64);
    let carried = folder
        .propositions("valency")
        .into_iter()
        .filter(|row| row["source"] == "proposed-variant");
    assert!(carried.count() > missing_links.len() / 2);

    folder.succeeds(&format!("run {INPUTS} --threads 1 --out again"));
    assert!(folder.read("out/propositions.tsv") == folder.read("again/propositions.tsv"));
}

#[test]
fn with_no_link_spelling_ranks_and_says_that_it_is_uncalibrated() {
    let Dialects { folder, missing_links, .. } = dialects(0.0);
    folder.succeeds(&format!("run {INPUTS} --kinds variant"));
    let variants = folder.propositions("variant");
    assert!(variants.iter().all(|row| row["evidence"].contains("uncalibrated")));
    let listed = missing_links.iter().filter(|(variant, main)| {
        variants.iter().any(|row| (&row["lemma"], &row["target"]) == (variant, main))
    });
    assert!(listed.count() as f64 > 0.8 * missing_links.len() as f64);
}

#[test]
fn a_lemma_in_the_corpus_attaches_a_form_that_spelling_cannot() {
    let folder = Folder::with(&[
        ("l.tsv", "lemma\tupos\naler\tVERB\nvoir\tVERB\n"),
        ("c.tsv", "vont\tVERB\taler\n"),
    ]);
    folder.succeeds("run --lexicon l.tsv --corpus c.tsv --kinds form");
    let best = folder.propositions("form").remove(0);
    assert_eq!(
        [&best["lemma"], &best["target"], &best["source"]],
        ["aler", "vont", "corpus-lemma"]
    );
}

#[test]
fn evaluation_hides_facts_and_sets_the_result_beside_baselines() {
    let folder = dialects(1.0).folder;
    let printed = folder.succeeds(&format!("evaluate variants {INPUTS} --out eval")).stdout;
    for expected in [
        "hit@1",
        "Levenshtein distance",
        "Always transitive",
        "of attested lexemes only: not run",
        "Precision of the queue",
        "calibration error",
    ] {
        assert!(printed.contains(expected), "{expected} in {printed}");
    }
    let variants = &folder.json("eval/evaluation.json")["sections"][0];
    let hit = |measures: &serde_json::Value| measures["hit_at_1"].as_f64().unwrap();
    assert!(hit(&variants["result"]) > 0.95 && hit(&variants["baselines"][1]) < 0.7, "{printed}");
    assert!(variants["result"]["calibration_error"].as_f64().unwrap() < 0.05);

    folder.write("lexicon.tsv", "lemma\tupos\nroi\tNOUN\n");
    folder.fails(&format!("evaluate variants {INPUTS}"), "nothing to hide");
}
