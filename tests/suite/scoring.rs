//! `enrich evaluate propositions` and `annotation`, on files small enough to score by hand.

use serde_json::{Value, json};

use crate::support::{Folder, saved};

const SCORE: &str = "propositions proposed.tsv --lexicon lexicon.tsv --gold gold";

/// The JSON that `enrich evaluate` prints.
#[track_caller]
pub(crate) fn printed(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.succeeds(&format!("evaluate {arguments} --json")).stdout).unwrap()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() < 1e-6, "{found} is not {expected}");
}

/// Rows are separated by `;`, and cells by spaces. A `-` is an empty cell.
fn table(rows: &str) -> String {
    let line = |row: &str| {
        let cells = row.split_whitespace().map(|cell| if cell == "-" { "" } else { cell });
        Vec::from_iter(cells).join("\t") + "\n"
    };
    rows.split(';').map(line).collect()
}

/// Words are separated by `;`, and each is `form lemma upos features head relation`.
fn sentence(words: &str) -> String {
    let mut lines = String::new();
    for (id, word) in (1..).zip(words.split(';')) {
        let cells = Vec::from_iter(word.split_whitespace().chain(["_"; 2]));
        let [form, lemma, upos, features, head, relation, ..] = cells[..] else { panic!("{word}") };
        lines +=
            &format!("{id}\t{form}\t{lemma}\t{upos}\t_\t{features}\t{head}\t{relation}\t_\t_\n");
    }
    lines + "\n"
}

fn with_tables(lexicon: &str, gold: &str, proposed: &str) -> Folder {
    Folder::with(&[
        ("lexicon.tsv", &table(lexicon)),
        ("gold", gold),
        ("proposed.tsv", &table(proposed)),
    ])
}

fn with_variants() -> Folder {
    with_tables(
        "lemma upos variant_of; roi NOUN -; rei NOUN -; roy NOUN -; loi NOUN -; lei NOUN -;
         foi NOUN -; fei NOUN foi",
        &table("lemma variant_of upos; rei roi NOUN; roy roi NOUN; lei loi NOUN"),
        "kind lemma upos target confidence;
         variant fei NOUN foi 1.0; variant roi NOUN roi 1.0;
         variant roy NOUN rei 0.95; variant rei NOUN roy 0.5;
         variant lei NOUN foi 0.65; variant loi NOUN lei 0.25;
         pseudo-synonym lei NOUN loi 0.7",
    )
}

#[test]
fn pairs_count_once_and_for_both_their_lexemes() {
    let folder = with_variants();
    // A known link, a lexeme with itself and a repeated pair are left out. Three pairs remain.
    let scores = printed(&folder, SCORE);
    assert_eq!([&scores["hidden"], &scores["format_version"]], [3, 1]);
    assert_near(&scores["result"]["hit_at_1"], 2.0 / 3.0);
    assert_near(&scores["result"]["hit_at_5"], 1.0);
    assert_near(&scores["result"]["queue_at_1000"], 2.0 / 3.0);
    assert_near(&scores["result"]["calibration_error"], (0.05 + 0.65 + 0.75) / 3.0);
    let synonyms = printed(&folder, &format!("{SCORE} --kind pseudo-synonym"));
    assert_near(&synonyms["result"]["hit_at_5"], 1.0 / 3.0);
    let shown = folder.succeeds(&format!("evaluate {SCORE}")).stdout;
    assert!(shown.contains("3 variants") && shown.contains("0.667  1.000"), "{shown}");
}

#[test]
fn the_answers_may_be_a_whole_lexicon_saved_by_a_spreadsheet() {
    let folder = with_variants();
    let clean = printed(&folder, SCORE);
    let whole = "\u{feff}My links\r\nPOS;Lemma;Variant of\r\nNOUN;roi;\r\nNOUN; rei ;roi\r\n\r\n\
                 NOUN;roy;roi\r\nNOUN;lei;loi\r\nNOUN;fei;foi\r\nNOUN;mei;moi";
    folder.write("gold", saved::gzip(whole.as_bytes()));
    assert_eq!(printed(&folder, SCORE), clean);
    let warnings = folder.succeeds(&format!("evaluate {SCORE}")).stderr;
    assert!(warnings.contains("1 right link left out") && warnings.contains("mei"), "{warnings}");
}

#[test]
fn faults_are_named_with_their_place() {
    let (folder, command) = (with_variants(), format!("evaluate {SCORE}"));
    folder.survives_mangling("gold", &command);
    folder.survives_mangling("proposed.tsv", &command);
    folder.fails(&format!("{command} --kind form"), "no proposition of the kind `form`");
    assert_eq!(folder.enrich(&format!("{command} --kind headword")).status, Some(2));
    for (gold, expected) in [
        ("lemma upos; rei NOUN", "gold:1: missing column `variant_of`"),
        ("lemma upos variant_of; rei - roi", "gold:2: the part of speech is empty"),
        ("lemma upos variant_of; fei NOUN foi", "no link here is one that the lexicon could gain"),
    ] {
        folder.write("gold", table(gold));
        folder.fails(&command, expected);
    }
    folder.write(
        "proposed.tsv",
        table("kind lemma upos target confidence; variant rei NOUN roi high"),
    );
    folder.fails(&command, "proposed.tsv:2: the confidence");
}

#[test]
fn a_review_gains_the_words_of_the_forms_that_are_right() {
    let folder = with_tables(
        "lemma upos forms; roi NOUN rois; loi NOUN -",
        &table(
            "form lemma upos tokens; rois roi NOUN 50; rois loi NOUN 5; reis roi NOUN 20;
             reis loi NOUN 4; leis loi NOUN 10; lais loi NOUN 1; murs mur NOUN 10",
        ),
        "kind lemma upos target confidence priority;
         form loi NOUN rois 0.9 99; form loi NOUN leis 0.6 9; form loi NOUN leis 0.6 9;
         form roi NOUN reis 0.8 5; form loi NOUN reis 0.1 5; form roi NOUN lais 0.7 1",
    );
    let command = format!("{SCORE} --kind form --decisions 1,2,9");
    // The lexicon has `rois` already, and lacks `mur`, so neither can gain anything.
    let scores = printed(&folder, &command);
    assert_eq!([&scores["words"], &scores["explained"]], [100, 50]);
    assert_eq!(scores["curves"][0]["gained"], json!([10, 34, 34]));
    assert_eq!(scores["curves"][1]["gained"], json!([24, 34, 35]));

    // Without priorities, each row is a decision.
    folder.write("proposed.tsv", folder.read("proposed.tsv").replace("priority", "note"));
    assert_eq!(printed(&folder, &command)["curves"][0]["gained"], json!([20, 20, 34]));
    folder.write("gold", table("form lemma upos tokens; reis roi NOUN many"));
    folder.fails(&format!("evaluate {command}"), "gold:2: the count");
}

#[test]
fn a_verb_has_the_labels_of_a_quarter_of_its_uses() {
    let alone =
        |verb: &str| sentence(&format!("il _ PRON _ 2 nsubj; {verb} _ VERB VerbForm=Fin 0 root"));
    let with = |object: &str, verb: &str| {
        sentence(&format!("{object} _ PRON _ 2 obj; {verb} _ VERB VerbForm=Fin 0 root"))
    };
    // `laver` is transitive and pronominal, and `dormir` intransitive. `voir` has too few uses,
    // since `vit` may be of `vivre`.
    let treebank = [
        with("le", "lave").repeat(3),
        with("se", "Lave"),
        alone("dort").repeat(4),
        with("le", "dort"),
        with("le", "voit").repeat(2),
        with("le", "vit").repeat(3),
    ];
    let folder = with_tables(
        "lemma upos forms; laver VERB lave; dormir VERB dort; voir VERB voit|vit; vivre VERB vit",
        &treebank.concat(),
        "kind lemma upos target confidence share;
         valency laver VERB transitive 0.9 0.7; valency laver VERB pronominal 0.6 0.2;
         valency dormir VERB intransitive 0.8 0.9; valency voir VERB transitive 0.9 0.9",
    );
    let command = format!("{SCORE} --kind valency");
    let scores = printed(&folder, &command);
    assert_eq!(scores["verbs"], 2);
    assert_eq!(scores["result"], json!({ "f1": 0.8, "exact": 0.5 }));
    assert_eq!(scores["baseline"], json!({ "f1": 0.4, "exact": 0.0 }));
    assert_near(&scores["calibration_error"], (0.1 + 0.4 + 0.2) / 3.0);

    // In a language where `le` is a reflexive, `laver` is only pronominal.
    folder.write("words.tsv", "forms\tcounts as\nle\tse\n");
    let other = printed(&folder, &format!("{command} --function-words words.tsv"));
    assert_near(&other["result"]["f1"], 0.5);

    let with_shares = folder.read("proposed.tsv");
    folder.write("proposed.tsv", with_shares.replace("share", "note"));
    assert_near(&printed(&folder, &command)["result"]["exact"], 1.0);
    folder.write("proposed.tsv", with_shares.replace("0.7", "70%"));
    folder.fails(&format!("evaluate {command}"), "proposed.tsv:2: the share");
    folder.write("proposed.tsv", with_shares);
    folder.write("gold", sentence("lave _ VERB _"));
    folder.fails(&format!("evaluate {command}"), "no word has a HEAD");
}

#[test]
fn annotation_is_scored_word_by_word() {
    let gold =
        "Li le DET Case=Nom|Number=Sing; rois roi NOUN Case=Nom; dort dormir VERB _; ci _ ADV _";
    let tagged =
        "Li le DET Number=Sing|Case=Nom; rois rois NOUN Case=Acc; dort dormir NOUN _; ci ci ADV _";
    let folder = Folder::with(&[
        ("gold.conllu", &sentence(gold)),
        ("tagged.conllu", &sentence(tagged)),
        ("train.conllu", &sentence("li le DET _; rois roi NOUN _; ci ci ADV _")),
    ]);
    let command = "annotation tagged.conllu --gold gold.conllu";
    let scores = printed(&folder, command);
    assert!(scores["unknown_words"].is_null() && scores["upos"]["unknown"].is_null());
    // A word whose right lemma is not given is not scored for its lemma.
    for (column, expected) in [("upos", 75.0), ("features", 75.0), ("lemmas", 200.0 / 3.0)] {
        assert_near(&scores[column]["overall"]["accuracy"], expected);
    }
    for (flag, unknown, expected) in [("", 2, 50.0), ("--ignore-case", 1, 0.0)] {
        let scores = printed(&folder, &format!("{command} --train train.conllu {flag}"));
        assert_eq!(scores["unknown_words"], unknown);
        assert_near(&scores["upos"]["unknown"]["accuracy"], expected);
    }

    let command = format!("evaluate {command}");
    assert!(folder.succeeds(&command).stdout.contains("66.67"));
    folder.survives_mangling("tagged.conllu", &command);
    for (words, expected) in [
        (tagged.replace("dort", "vient"), "stands where gold.conllu:3 has"),
        (format!("{tagged}; or or ADV _"), "tagged.conllu:5: "),
        ("Li le DET _".to_owned(), "it ends before"),
    ] {
        folder.write("tagged.conllu", sentence(&words));
        folder.fails(&command, expected);
    }
}
