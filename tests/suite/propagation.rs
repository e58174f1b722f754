//! Valency and headwords along links and through neighbours.

use crate::support::{Folder, Row, confidence};

/// Rows are `lemma variant_of headword valency`, with `-` for nothing.
fn run(rows: &[&str], model: &str) -> Folder {
    let rows: String = rows
        .iter()
        .map(|row| format!("VERB\t{}\n", row.replace(' ', "\t").replace('-', "")))
        .collect();
    let lexicon = format!("upos\tlemma\tvariant_of\theadword\tvalency\n{rows}");
    let folder = Folder::with(&[("lexicon.tsv", &lexicon), ("model.vec", model)]);
    folder.succeeds("run --lexicon lexicon.tsv --embeddings model.vec --clusters 1");
    folder
}

fn of(folder: &Folder, kind: &str, lemma: &str) -> Vec<Row> {
    folder.propositions(kind).into_iter().filter(|row| row["lemma"] == lemma).collect()
}

fn targets(rows: &[Row]) -> Vec<&str> {
    rows.iter().map(|row| &*row["target"]).collect()
}

#[test]
fn values_go_both_ways_and_fade_with_distance() {
    let folder = run(
        &["main - main -", "near main - transitive|pronominal", "far main - -", "farther far - -"],
        "x 1\n",
    );
    let pronominal = |lemma| {
        let rows = of(&folder, "valency", lemma);
        assert!(targets(&rows).contains(&"transitive"));
        rows.into_iter().find(|row| row["target"] == "pronominal").unwrap()
    };
    let [main, far, farther] = ["main", "far", "farther"].map(pronominal);
    assert!(confidence(&main) > confidence(&far) && confidence(&far) > confidence(&farther));
    assert!(farther["evidence"].starts_with(
        "path: farther → far (its main entry) → main (its main entry) → near (its variant)"
    ));
    assert!(of(&folder, "valency", "near").is_empty());
}

#[test]
fn a_headword_that_follows_from_a_main_entry_is_not_asked() {
    let folder = run(&["main - main -", "far main - -", "farther far - -"], "x 1\n");
    assert!(folder.propositions("headword").is_empty());
}

#[test]
fn rivals_are_all_shown_and_share_the_confidence() {
    let folder =
        run(&["a both a transitive", "b both b intransitive|pronominal", "both - - -"], "x 1\n");
    let rivals = of(&folder, "headword", "both");
    assert_eq!(targets(&rivals), ["a", "b"]);
    assert!(rivals.iter().map(confidence).sum::<f64>() <= 1.0);
    assert!(rivals[0]["evidence"].contains("rivals: b from b"));
    let both = folder.rows("out/lexicon.tsv").remove(2);
    assert_eq!(
        (&*both["valency"], &*both["proposed_valency"]),
        ("", "intransitive; pronominal; transitive")
    );
}

#[test]
fn cycles_end() {
    let folder = run(
        &["a b - -", "b c - -", "c a - transitive", "self self - -", "lost nowhere - -"],
        "x 1\n",
    );
    let carried =
        folder.propositions("valency").into_iter().filter(|row| row["source"] == "variant-link");
    assert_eq!(carried.count(), 2);
}

#[test]
fn a_neighbour_lends_less_surely_than_a_link() {
    let folder = run(
        &["donor - - transitive", "linked donor - -", "close - - -"],
        "donor 1 0\nclose 1 0.1\n",
    );
    let [linked, close] = ["linked", "close"].map(|lemma| of(&folder, "valency", lemma).remove(0));
    assert_eq!((&*close["target"], &*close["source"]), ("transitive", "pseudo-synonym"));
    assert!(confidence(&close) < confidence(&linked) && confidence(&linked) < 0.7);
    assert!(close["evidence"].contains("uncalibrated"));
}

#[test]
fn confidence_follows_how_often_linked_verbs_agree() {
    for agreeing in [1, 4] {
        let pair = |n: usize| {
            let label = if n % 5 < agreeing { "transitive" } else { "intransitive" };
            [format!("m{n}x - - transitive"), format!("v{n}x m{n}x - {label}")]
        };
        let rows: Vec<String> = (0..200)
            .flat_map(pair)
            .chain(["m - - transitive".into(), "gap m - -".into()])
            .collect();
        let folder = run(&rows.iter().map(String::as_str).collect::<Vec<_>>(), "x 1\n");
        let gap = of(&folder, "valency", "gap")
            .into_iter()
            .find(|row| row["target"] == "transitive")
            .unwrap();
        assert!((confidence(&gap) - agreeing as f64 / 5.0).abs() < 0.05, "{gap:?}");
        assert!(!gap["evidence"].contains("uncalibrated"));
    }
}

#[test]
fn a_verb_that_has_a_label_is_offered_its_variants_others() {
    let folder = run(&["main - - transitive|pronominal", "near main - transitive"], "x 1\n");
    assert_eq!(targets(&of(&folder, "valency", "near")), ["pronominal"]);
    assert!(of(&folder, "valency", "main").is_empty());
}

#[test]
fn a_label_of_the_lexicons_own_travels_too() {
    let folder = run(&["main - - ditransitive", "near main - -"], "x 1\n");
    assert!(targets(&of(&folder, "valency", "near")).contains(&"ditransitive"));
}
