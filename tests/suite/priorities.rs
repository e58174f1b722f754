//! What a decision is expected to explain, homographs, and the simulated review.

use crate::support::{Folder, Row, confidence};

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn a_frequent_form_comes_before_a_surer_rare_one() {
    let corpus = format!("chevaliers {}", "roiz ".repeat(40));
    let folder = Folder::with(&[
        ("lexicon.tsv", "lemma\tupos\nroi\tNOUN\nchevalier\tNOUN\n"),
        ("c.txt", &corpus),
    ]);
    folder.succeeds("run --lexicon lexicon.tsv --corpus c.txt --clusters 1 --epochs 1");
    let forms = folder.propositions("form");
    let [rare, frequent] =
        ["chevaliers", "roiz"].map(|form| forms.iter().find(|row| row["target"] == form).unwrap());
    assert_eq!((&*rare["occurrences"], &*frequent["occurrences"]), ("1", "40"));
    assert!(
        forms.is_sorted_by(|a, b| confidence(a) >= confidence(b))
            && confidence(rare) > confidence(frequent)
    );
    let offered: f64 = forms.iter().filter(|row| row["target"] == "roiz").map(confidence).sum();
    assert!((number(frequent, "priority") - 40.0 * offered).abs() < 0.01);
    assert!(number(frequent, "priority") > number(rare, "priority"));
}

#[test]
fn names_that_the_lexicon_lacks_wait_behind_other_words() {
    let syllables = ["ba", "do", "fi", "gu", "le", "mo", "ni", "pa", "ri", "su"];
    let stems = Vec::from_iter(syllables.iter().flat_map(|a| syllables.map(|b| format!("{a}{b}"))));
    let mut lexicon = "lemma\tupos\nchevalier\tNOUN\nvilain\tNOUN\n".to_owned();
    let mut corpus = "li chevaliers ".repeat(10) + &"li Vilains ".repeat(20);
    for stem in &stems {
        lexicon += &format!("{stem}t\tNOUN\n");
        corpus += &format!("{stem}t de K{stem}nde ");
    }
    // Whether the frequent capitalised word comes after the rarer plain one, and is said to be a name.
    let is_put_off = |file: &str, corpus: &str| {
        let folder = Folder::with(&[("lexicon.tsv", &lexicon), (file, corpus)]);
        folder.succeeds(&format!(
            "run --lexicon lexicon.tsv --corpus {file} --kinds form --epochs 1"
        ));
        let forms = folder.propositions("form");
        let [word, name] = ["chevaliers", "vilains"]
            .map(|form| forms.iter().find(|row| row["target"] == form).unwrap());
        let is_later = number(name, "priority") < number(word, "priority");
        assert_eq!(name["evidence"].contains("written as a name"), is_later, "{name:?}");
        is_later
    };
    assert!(is_put_off("prose.txt", &corpus));
    assert!(is_put_off("columns.tsv", &format!("form\tupos\n{}", corpus.replace(' ', "\t\n"))));
    assert!(!is_put_off("verse.txt", &corpus.replace(" Vilains ", "\nVilains de li ")));
    assert!(!is_put_off("capitals.txt", &corpus.to_uppercase()));
}

#[test]
fn a_known_form_is_proposed_for_a_lexeme_whose_contexts_it_has() {
    let lexicon = "lemma\tupos\tforms\nporte\tNOUN\t\ntor\tNOUN\t\nsale\tNOUN\t\n\
                   porter\tVERB\t\nchanter\tVERB\tchante\nmonter\tVERB\tmonte\ntorer\tVERB\t\n";
    let corpus = "la porte est , la tor est , la sale est , il chante bien , il monte bien , il porte bien , ";
    let folder = Folder::with(&[("lexicon.tsv", lexicon), ("c.txt", &corpus.repeat(20))]);
    folder.succeeds("run --lexicon lexicon.tsv --corpus c.txt --clusters 1 --epochs 1");
    let mut homographs = folder.propositions("form");
    homographs.retain(|row| row["source"] == "homograph");
    let found = Vec::from_iter(homographs.iter().map(|row| (&*row["target"], &*row["lemma"])));
    assert_eq!(found, [("porte", "porter")]);
    // Only the uses as a verb are to be explained.
    assert!(number(&homographs[0], "priority") < 0.6 * 40.0 * confidence(&homographs[0]));
}

#[test]
fn a_simulated_review_explains_no_more_than_the_answers_allow() {
    let folder = Folder::new();
    let mut corpus = "form\tlemma\tupos\n".to_owned();
    for (times, stem) in
        (1..).zip(["chant", "port", "mont", "gard", "parl", "trov", "pens", "entr"])
    {
        for ending in ["e", "a", "oit"] {
            corpus += &format!("{stem}{ending}\t{stem}er\tVERB\n").repeat(times);
        }
    }
    folder.write("c.tsv", corpus);
    folder.succeeds(
        "evaluate review --corpus c.tsv --known 0 --decisions 32 --sittings 2 --epochs 1",
    );
    let figures = folder.json("evaluation/review.json");
    assert_eq!((figures["words"].as_u64(), figures["explained"].as_u64()), (Some(108), Some(0)));
    let curve = |place: usize| -> Vec<u64> {
        serde_json::from_value(figures["curves"][place]["gained"].clone()).unwrap()
    };
    assert_eq!(curve(3), [16, 31, 57, 93, 108]);
    for place in [1, 2] {
        assert!(curve(place).iter().zip(curve(3)).all(|(gained, most)| *gained <= most));
        assert!(curve(place)[1] > curve(0)[1] && curve(place)[4] == 108, "{figures}");
    }
    folder.write("plain.txt", "il chante");
    folder.fails("evaluate review --corpus plain.txt", "give a lemmatised corpus");
}

#[test]
fn the_report_and_the_workbook_leave_the_tail_to_the_table() {
    let folder = Folder::with(&[("corpus.txt", "mot1x mot2x mot3x")]);
    let lexicon: String = (0..3100).map(|number| format!("mot{number}x\tNOUN\n")).collect();
    folder.write("many.tsv", format!("lemma\tupos\n{lexicon}"));
    folder.succeeds("run --lexicon many.tsv --corpus corpus.txt --dimension 16 --epochs 1 --clusters 1 --kinds pseudo-synonym");
    assert_eq!(folder.propositions("pseudo-synonym").len(), 3100);
    assert!(
        folder.read("out/report.html").contains("Another 2,100 propositions of lower priority")
    );
}
