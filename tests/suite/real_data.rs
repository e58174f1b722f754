//! The quality that is promised on real data. Times are measured by `scripts/reports.sh`.

use serde_json::Value;

use crate::scoring::printed;
use crate::support::with_real_data;

#[test]
#[ignore = "trains on the whole corpus; `cargo test -- --ignored` runs it"]
fn old_french_variants_are_found() {
    let Some(folder) = with_real_data() else { return };
    folder.succeeds("run --lexicon shared/data/fro/variants/lexicon.tsv --corpus shared/data/fro/corpus --kinds variant,pseudo-synonym");
    let score = |kind: &str, measure: &str| {
        let benchmark = "--lexicon shared/data/fro/variants/lexicon.tsv --gold shared/data/fro/variants/gold.tsv";
        let scores = printed(
            &folder,
            &format!("propositions out/propositions.tsv {benchmark} --kind {kind}"),
        );
        scores["result"][measure].as_f64().unwrap()
    };
    for (kind, measure, required) in [
        ("pseudo-synonym", "hit_at_1", 0.20),
        ("variant", "hit_at_1", 0.72),
        ("variant", "hit_at_5", 0.89),
        ("variant", "queue_at_1000", 0.50),
    ] {
        assert!(score(kind, measure) >= required, "{kind} {measure} is {}", score(kind, measure));
    }
    assert!(folder.propositions("pseudo-synonym").len() as f64 >= 0.99 * 51_222.0);
}

#[test]
fn a_real_edition_and_a_real_spreadsheet_are_read() {
    let Some(folder) = with_real_data() else { return };
    folder.write("lexicon.tsv", "lemma\tupos\nDoon\tPROPN\ndeu\tN\n");
    folder.succeeds("run --lexicon lexicon.tsv --corpus shared/data/fro/samples --corpus-column upos=syntag --kinds pseudo-synonym --epochs 1");
    let lexemes = folder.rows("out/lexemes.tsv");
    assert_eq!([&lexemes[0]["basis"], &lexemes[1]["basis"]], ["untagged", "tagged"]);
    let words = folder.json("out/run.json")["counts"]["words"].as_u64().unwrap();
    assert!((41_000..43_000).contains(&words), "{words}");
}

#[test]
fn low_saxon_forms_are_attached_better_than_by_edit_distance() {
    let Some(folder) = with_real_data() else { return };
    let treebank = "shared/data/other/nds_lsdc-ud-train.conllu.gz";
    folder.succeeds(&format!(
        "evaluate variants --lexicon {treebank} --corpus {treebank} --kinds form"
    ));
    let forms = &folder.json("evaluation/evaluation.json")["sections"][0];
    let hit = |measures: &Value| measures["hit_at_1"].as_f64().unwrap();
    assert!(hit(&forms["result"]) > hit(&forms["baselines"][0]) + 0.1, "{forms}");
}

#[test]
#[ignore = "trains on a whole treebank; `cargo test -- --ignored` runs it"]
fn the_old_french_lexicon_helps_the_tagger() {
    let Some(folder) = with_real_data() else { return };
    let treebanks =
        "--train shared/data/fro/tagging/train.conllu --test shared/data/fro/tagging/test.conllu";
    folder.succeeds(&format!("evaluate tagger {treebanks} --lexicon shared/data/fro/lexicon.tsv"));
    let conditions = &folder.json("evaluation/tagger.json")["conditions"];
    for (index, required) in [[93.0, 82.0], [94.0, 86.5]].into_iter().enumerate() {
        let found =
            ["accuracy", "unknown_accuracy"].map(|key| conditions[index][key].as_f64().unwrap());
        assert!(found[0] >= required[0] && found[1] >= required[1], "{found:?}");
    }
}

#[test]
#[ignore = "trains on a whole treebank; `cargo test -- --ignored` runs it"]
fn birchbark_letters_are_tagged_and_lemmatised() {
    let Some(folder) = with_real_data() else { return };
    let [train, dev] =
        ["train", "dev"].map(|part| format!("shared/data/treebanks/birchbark-{part}.conllu.gz"));
    folder.succeeds(&format!("tag {dev} --train {train} --overwrite --out tagged.conllu"));
    let scores = printed(&folder, &format!("annotation tagged.conllu --gold {dev}"));
    for (column, least) in [("upos", 85.5), ("features", 72.0), ("lemmas", 75.5)] {
        assert!(scores[column]["overall"]["accuracy"].as_f64().unwrap() >= least, "{scores}");
    }
}
