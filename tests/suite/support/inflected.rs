//! An annotated text in a made-up language with two cases, two genders and a careless scribe.

use std::fmt::Write;
use std::ops::Range;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Form, lemma, UPOS, XPOS and features.
pub(crate) type Word = [String; 5];

fn stem(number: u64) -> String {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(number);
    let mut pick = |letters: &[u8]| char::from(letters[rng.gen_range(0..letters.len())]);
    (0..7).map(|place| if place % 2 == 0 { pick(b"bdgklmprtv") } else { pick(b"aeiou") }).collect()
}

/// Lemmas have a `k` where the scribe always writes `c`. Now and then an editor restores a letter.
fn written(word: &str, rng: &mut impl Rng) -> String {
    let word = word.replace('k', "c");
    if rng.gen_ratio(1, 12) {
        format!("{}[{}]{}", &word[..2], &word[2..3], &word[3..])
    } else {
        word
    }
}

/// Sentences of a subject, a verb and an object, whose lexemes are drawn from `lexemes`.
/// A feminine noun is alike in both cases, so only its article tells them apart.
pub(crate) fn sentences(count: usize, lexemes: Range<u64>, seed: u64) -> Vec<Vec<Word>> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut sentences = Vec::new();
    for _ in 0..count {
        let mut words = Vec::new();
        for (article, case, ending) in [("li", "Nom", "os"), ("lo", "Acc", "om")] {
            let number = rng.gen_range(lexemes.clone());
            let (gender, ending, cited) =
                if number % 2 == 0 { ("Masc", ending, "os") } else { ("Fem", "a", "a") };
            let (noun, features) = (stem(number), format!("Case={case}|Gender={gender}"));
            words
                .push([article, "le", "DET", "DETdef", &format!("Case={case}")].map(str::to_owned));
            words.push([
                written(&(noun.clone() + ending), &mut rng),
                noun + cited,
                "NOUN".into(),
                "NOMcom".into(),
                features,
            ]);
            if case == "Nom" {
                let verb = stem(1_000_000 + rng.gen_range(lexemes.clone()));
                let (ending, tense) =
                    [("et", "Tense=Pres"), ("avit", "Tense=Past")][rng.gen_range(0..2)];
                words.push([
                    written(&(verb.clone() + ending), &mut rng),
                    verb + "er",
                    "VERB".into(),
                    "VERcjg".into(),
                    tense.into(),
                ]);
            }
        }
        words.push([".", ".", "PUNCT", "PONfrt", "_"].map(str::to_owned));
        sentences.push(words);
    }
    sentences
}

pub(crate) fn conllu(sentences: &[Vec<Word>]) -> String {
    let mut text = String::new();
    for sentence in sentences {
        for (id, word) in (1..).zip(sentence) {
            writeln!(text, "{id}\t{}\t_\t_\t_\t_", word.join("\t")).unwrap();
        }
        text.push('\n');
    }
    text
}

/// As Pyrrha exports it: with no UPOS, and no empty lines.
pub(crate) fn pyrrha(sentences: &[Vec<Word>]) -> String {
    let mut text = "form\tlemma\tPOS\tmorph\n".to_owned();
    for [form, lemma, _, xpos, features] in sentences.iter().flatten() {
        let features = if features == "_" { "MORPH=empty" } else { features };
        writeln!(text, "{form}\t{lemma}\t{xpos}\t{features}").unwrap();
    }
    text
}

/// With `_` in some columns of each word.
pub(crate) fn without(sentences: &[Vec<Word>], columns: &[usize]) -> Vec<Vec<Word>> {
    let mut blanked = sentences.to_vec();
    for word in blanked.iter_mut().flatten() {
        columns.iter().for_each(|&column| word[column] = "_".into());
    }
    blanked
}
