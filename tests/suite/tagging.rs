//! The tagger experiment, `enrich tag`, and coverage.

use std::fmt::Write;
use std::ops::Range;

use rand::{Rng, SeedableRng};

use crate::support::browser::Browser;
use crate::support::{Folder, in_project, saved, without_marks};

const EVALUATE: &str =
    "evaluate tagger --train train.conllu --test test.conllu --lexicon lexicon.tsv --out eval";
const TAGS: [&str; 2] = ["NOUN", "VERB"];

/// A word whose spelling says nothing of its tag.
fn word(number: u64) -> String {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(number);
    (0..8).map(|_| rng.gen_range('a'..='z')).collect()
}

fn tag(number: u64) -> &'static str {
    TAGS[number as usize % 2]
}

/// In every other pair of numbers it is suppletive, and nothing like its lemma.
fn form(number: u64) -> String {
    word(if number % 4 < 2 { number } else { number + 1000 })
}

/// Each sentence has one word that is nowhere else.
fn treebank(numbers: Range<u64>) -> String {
    let mut text = String::new();
    for number in numbers {
        let form = form(number);
        writeln!(text, "# sent_id = {number}\n1-2\tà-{form}\t_\t_\t_\t_\t_\t_\t_\t_\n1\tà\tà\tADP\tPRE\t_\t2\tcase\t_\t_").unwrap();
        writeln!(
            text,
            "2\t{form}\t_\t{}\t_\t_\t0\troot\t_\tA=\"b\n2.1\tà\t_\tX\t_\t_\t_\t_\t_\t_\n",
            tag(number)
        )
        .unwrap();
    }
    text
}

/// The lexicon has every citation form and no other; the corpus has every form twice, with its tag.
fn folder() -> Folder {
    let lexicon: String =
        (0..400).map(|number| format!("{}\t{}\n", word(number), tag(number))).collect();
    let corpus: String =
        (0..800).map(|twice| format!("{}\t{}\n", form(twice % 400), tag(twice))).collect();
    Folder::with(&[
        ("train.conllu", &treebank(0..300)),
        ("test.conllu", &treebank(300..400)),
        ("lexicon.tsv", &format!("lemma\tupos\nà\tADP\n{lexicon}")),
        ("corpus.txt", &format!("form\tupos\n{corpus}")),
    ])
}

fn column(conllu: &str, index: usize) -> Vec<&str> {
    let words = conllu
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>())
        .filter(|cells| cells[0].parse::<u32>().is_ok());
    words.map(|cells| cells[index]).collect()
}

/// Replaces the UPOS of every word, and of no range or empty node.
fn retagged(conllu: &str, upos: &str) -> String {
    let line = |line: &str| {
        let mut cells: Vec<&str> = line.split('\t').collect();
        if cells[0].parse::<u32>().is_ok() {
            cells[3] = upos;
        }
        cells.join("\t") + "\n"
    };
    conllu.lines().map(line).collect()
}

#[test]
fn each_condition_gains_what_only_it_can_know() {
    let folder = folder();
    let printed = folder.succeeds(&format!("{EVALUATE} --corpus corpus.txt --curve")).stdout;
    let (figures, test) = (folder.json("eval/tagger.json"), folder.read("test.conllu"));
    assert_eq!([&figures["test_words"], &figures["unknown_words"]], [200, 100]);
    for (index, (name, expected)) in
        [("none", 30..65), ("lexicon", 65..88), ("enriched", 95..101)].into_iter().enumerate()
    {
        let predicted = folder.read(&format!("eval/{name}.conllu"));
        assert_eq!(retagged(&predicted, "_"), retagged(&test, "_"));
        let right =
            column(&predicted, 3).iter().zip(column(&test, 3)).filter(|(a, b)| *a == b).count();
        assert!(expected.contains(&(right - 100)), "{name}: {right}\n{printed}");
        let condition = &figures["conditions"][index];
        assert_eq!(
            [&condition["accuracy"], &condition["unknown_accuracy"]],
            [right as f64 / 2.0, right as f64 - 100.0]
        );
        assert_eq!(condition["curve"].as_array().unwrap().len(), 6);
    }
    assert!(
        figures["gains"]
            .as_array()
            .unwrap()
            .iter()
            .all(|gain| gain["overall"]["low"].as_f64() > Some(0.0))
    );
    assert!(
        printed.contains("enriched over lexicon")
            && folder.read("eval/tagger.tex").contains("Accuracy (\\%)")
    );

    // Only the corpus's tags say anything of a suppletive form.
    let gains = figures["source_gains"].as_array().unwrap();
    let gain = |name: &str| {
        gains.iter().find(|gain| gain["of"] == name).unwrap()["overall"]["gain"].as_f64().unwrap()
    };
    assert!(gain("tag-counts") > 8.0 && gain("corpus-tags") > 8.0, "{printed}");
    assert!(gain("forms") < 5.0 && gain("embeddings") < 5.0, "{printed}");

    let Some(browser) = Browser::start() else { return };
    browser.open(&format!("file://{}", folder.path("eval/tagger.html").display()));
    browser.sees("#page", "What enriched changes from lexicon");
    assert_eq!(browser.evaluate("document.querySelectorAll('svg').length"), 4);
}

#[test]
fn nothing_is_learned_from_the_test_file_s_annotation() {
    let folder = folder();
    folder.succeeds(EVALUATE);
    let honest = folder.read("eval/lexicon.conllu");
    folder.write(
        "test.conllu",
        retagged(&folder.read("test.conllu"), "INTJ").replace("PRE", "VERcjg"),
    );
    folder.succeeds(&format!("{EVALUATE} --threads 1"));
    assert_eq!(column(&folder.read("eval/lexicon.conllu"), 3), column(&honest, 3));
    assert!(!folder.path("eval/enriched.conllu").exists());
}

#[test]
fn lexicons_are_compared_and_one_with_foreign_tags_is_named() {
    let folder = folder();
    folder.write(
        "other.tsv",
        folder.read("lexicon.tsv").replace("NOUN", "k1").replace("VERB", "k5").replace("ADP", "k7"),
    );
    let outcome = folder.succeeds(&format!("{EVALUATE} --lexicon other.tsv"));
    assert!(
        outcome.stdout.contains("lexicon-2 over lexicon")
            && folder.path("eval/lexicon-2.conllu").exists()
    );
    assert!(
        outcome
            .stderr
            .lines()
            .any(|line| line.contains("other.tsv: none of its tags")
                && line.contains("--tagset FILE"))
    );
}

#[test]
fn test_sentences_that_stand_elsewhere_are_warned_of() {
    let sentence: String = (1..)
        .zip("Li rois vint à la cort .".split(' '))
        .map(|(id, form)| format!("{id}\t{form}\t_\tX\t_\t_\t_\t_\t_\t_\n"))
        .collect();
    let folder = folder();
    folder.write("test.conllu", &sentence);
    assert!(!folder.succeeds(&format!("{EVALUATE} --corpus corpus.txt")).stderr.contains("leak"));
    folder.write("train.conllu", folder.read("train.conllu") + &sentence);
    folder.write("corpus.txt", "Lors li rois\nvint, à la cort");
    let warnings = folder.succeeds(&format!("{EVALUATE} --corpus corpus.txt")).stderr;
    for place in ["the training file", "the corpus"] {
        assert!(
            warnings.contains(&format!("test.conllu:1: 1 test sentence also found in {place}")),
            "{warnings}"
        );
    }
}

#[test]
fn the_answers_to_the_test_are_not_learned_from_the_corpus() {
    // Each word is of no lexeme, and as likely a noun as a verb.
    let sentence = |start: u64| {
        let row = |id| {
            format!(
                "{id}\t{}\t_\t{}\t_\t_\t_\t_\t_\t_\n",
                word(start + id),
                tag(word(start + id).as_bytes()[3].into())
            )
        };
        String::from_iter((1..=8).map(row)) + "\n"
    };
    let [train, test] = [0..40, 40..60]
        .map(|numbers| String::from_iter(numbers.map(|number| sentence(5000 + 10 * number))));
    let folder = folder();
    folder.write("train.conllu", &train);
    folder.write("test.conllu", &test);
    folder.write("corpus.conllu", train.repeat(2) + &test.repeat(2));
    folder.succeeds(&format!("{EVALUATE} --corpus corpus.conllu"));
    let accuracy = folder.json("eval/tagger.json")["conditions"][2]["accuracy"].as_f64().unwrap();
    assert!(accuracy < 80.0, "{accuracy}");
}

#[test]
fn a_treebank_is_read_however_it_was_saved_and_its_faults_are_named() {
    let (folder, train) = (folder(), treebank(0..20));
    let predictions = |train: &[u8]| {
        folder.write("train.conllu", train);
        folder.succeeds(EVALUATE);
        folder.read("eval/lexicon.conllu")
    };
    let clean = predictions(train.as_bytes());
    for (how, bytes) in saved::as_text(&train) {
        assert!(predictions(&bytes) == clean, "{how}");
    }
    for (faulty, expected) in [
        (train.replacen("\tcase", "", 1), "train.conllu:3: 9 columns"),
        (train.replacen("\n2\t", "\n3\t", 1), "train.conllu:4: word 3"),
        (retagged(&train, "_").replace("PRE", "_"), "nothing to train on"),
    ] {
        folder.write("train.conllu", faulty);
        folder.fails(EVALUATE, expected);
    }
    for copy in saved::mangled(train.as_bytes(), 30) {
        folder.write("train.conllu", copy);
        assert!(matches!(folder.enrich(EVALUATE).status, Some(0 | 1)));
    }
}

#[test]
fn a_saved_tagger_tags_plain_text_into_a_corpus_for_a_run() {
    let folder = folder();
    folder.succeeds("tag --train train.conllu --lexicon lexicon.tsv --save saved.tagger");
    let (noun, verb) = (word(300), word(301));
    folder.write("text.txt", format!("À {noun}. À\n{verb}\n"));
    folder.succeeds("tag --model saved.tagger text.txt --out tagged.conllu");
    let tagged = folder.read("tagged.conllu");
    assert!(
        tagged.contains(&format!("# text = À {noun}.\n"))
            && tagged.contains(&format!("2\t{verb}\t{verb}\tVERB\t"))
    );
    assert_eq!(
        folder.succeeds("tag --train train.conllu --lexicon lexicon.tsv text.txt").stdout,
        tagged
    );

    folder.succeeds("run --lexicon lexicon.tsv --corpus tagged.conllu --kinds pseudo-synonym");
    assert!(
        folder
            .rows("out/lexemes.tsv")
            .iter()
            .any(|row| row["lemma"] == noun && row["basis"] == "tagged")
    );
    folder.fails("tag --model saved.tagger text.txt --out text.txt", "is an input");
}

#[test]
fn a_damaged_or_newer_tagger_is_refused() {
    let (folder, saved) =
        (folder(), std::fs::read(in_project("tests/fixtures/taggers/1.tagger")).unwrap());
    let flipped = |at: usize| [&saved[..at], &[saved[at] ^ 8], &saved[at + 1..]].concat();
    for (bytes, expected) in [
        (saved[..saved.len() - 1].to_vec(), "truncated or damaged"),
        (flipped(saved.len() / 2), "truncated or damaged"),
        (flipped(14), "version 9 needs a newer enrich"),
        (Vec::new(), "not a tagger"),
    ] {
        folder.write("bad.tagger", bytes);
        folder.fails("tag --model bad.tagger test.conllu", expected);
    }
}

/// `1.tagger` was trained with the sample's lexicon, and `1.conllu` is what it made of a new text.
#[test]
fn a_tagger_of_the_first_version_tags_as_it_did() {
    let (folder, fixtures) = (Folder::new(), in_project("tests/fixtures/taggers"));
    let expected = std::fs::read_to_string(fixtures.join("1.conllu")).unwrap();
    folder.write("old.tagger", std::fs::read(fixtures.join("1.tagger")).unwrap());
    folder.write("text.conllu", retagged(&expected, "_"));
    let tagged = folder.succeeds("tag --model old.tagger text.conllu").stdout;
    assert_eq!(without_marks(&tagged), expected);
}

#[test]
fn coverage_counts_types_and_tokens_and_lists_gaps() {
    let folder = Folder::with(&[
        ("a.tsv", "lemma\tupos\tforms\nroi1\tNOUN\trois\n"),
        ("b.mlex", "li\tdet\tle\tms\nvint\tv\tvenir\tJ3s\n"),
        ("text.txt", "Li rois, li reis, li Roi vint."),
    ]);
    let printed = folder
        .succeeds("evaluate coverage --lexicon a.tsv b.mlex --corpus text.txt --out eval")
        .stdout;
    let lexicons = &folder.json("eval/coverage.json")["lexicons"];
    let known = |index: usize| {
        ["known_types", "known_tokens"].map(|key| lexicons[index][key].as_u64().unwrap())
    };
    assert_eq!([known(0), known(1), known(2)], [[2, 2], [2, 4], [4, 6]]);
    assert_eq!(lexicons[0]["gaps"], serde_json::json!([["li", 3], ["reis", 1], ["vint", 1]]));
    assert!(printed.contains("7 tokens and 5 types") && printed.contains("85.71%"));
    folder.write("b.mlex", "li\tdet\tle\tms\nvint v venir\n");
    folder.fails(
        "evaluate coverage --lexicon b.mlex --corpus text.txt",
        "b.mlex:2: a line of an .mlex",
    );
}
