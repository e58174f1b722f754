//! A classifier that predicts which values a verb's use shows in unparsed text. It is trained on
//! the parsed text.
//!
//! The features are the tags and the common words around the verb, and its ending. The verb itself
//! is no feature, or the predictions would only repeat what the treebank says of that verb.

use rayon::prelude::*;

use super::patterns::{NOMINAL, VerbWindow};
use super::uses::{Use, Uses};
use crate::corpus::{Token, WordId};
use crate::learn::{LabelledExample, Multilabel, hash_text, mix};

/// With fewer parsed uses than this, the fixed patterns do better.
const FEWEST_EXAMPLES: usize = 300;
/// More examples than this add training time and little accuracy.
const MOST_EXAMPLES: usize = 60_000;
/// So many of the corpus's commonest words are features. Any other counts as its tag.
const COMMON_WORDS: usize = 250;
/// How far a clause is searched on each side of its verb.
const REACH: isize = 7;

pub(super) struct Detector<'a> {
    extractor: UseFeatures<'a>,
    model: Multilabel,
}

impl<'a> Detector<'a> {
    /// `parsed` has a bit for each of the `questions` that a use answers with yes.
    pub(super) fn train(
        uses: &'a Uses<'a>,
        parsed: &[(Use, u64)],
        questions: usize,
        seed: u64,
    ) -> Option<Self> {
        if parsed.len() < FEWEST_EXAMPLES {
            return None;
        }
        let mut cases = Vec::from_iter(
            parsed.iter().map(|(parsed, answers)| (parsed.text, parsed.place, *answers)),
        );
        // Other corpora tag auxiliaries as verbs, so the model must learn that these show nothing.
        for (number, text) in uses.tagged.vocabulary.corpus.texts().enumerate() {
            if text.clauses().is_some() {
                let auxiliaries =
                    (0..).zip(uses.tagged.tags(number).iter()).filter(|(_, tag)| *tag == "AUX");
                cases.extend(auxiliaries.map(|(place, _)| (number, place, 0)));
            }
        }
        let extractor = UseFeatures::new(uses);
        let sample = cases.par_iter().step_by(cases.len().div_ceil(MOST_EXAMPLES));
        let examples: Vec<LabelledExample> = sample
            .map(|&(text, place, answers)| (extractor.features(text, place), answers))
            .collect();
        Some(Self { extractor, model: Multilabel::train(examples, questions, seed) })
    }

    pub(super) fn probabilities(&self, verb_use: Use) -> Vec<f32> {
        self.model.probabilities(&self.extractor.features(verb_use.text, verb_use.place))
    }
}

struct UseFeatures<'a> {
    uses: &'a Uses<'a>,
    /// The number of occurrences from which a word counts as common.
    common_from: u64,
}

impl<'a> UseFeatures<'a> {
    fn new(uses: &'a Uses<'a>) -> Self {
        let vocabulary = uses.tagged.vocabulary;
        let words = 0..vocabulary.corpus.words().len() as WordId;
        let mut counts = Vec::from_iter(words.map(|word| vocabulary.count(word)));
        counts.sort_unstable_by(|a, b| b.cmp(a));
        Self { uses, common_from: counts.get(COMMON_WORDS).map_or(0, |count| count + 1) }
    }

    /// The hash that stands for a token in features: of the word if it is common or a function
    /// word, and otherwise of its tag.
    fn word(&self, token: &Token<'_>) -> u64 {
        let (vocabulary, name) = (self.uses.tagged.vocabulary, self.uses.patterns.name(token));
        hash_text(match token.word {
            None => token.surface,
            Some(word)
                if vocabulary.count(word) >= self.common_from
                    || name != vocabulary.spelling(word) =>
            {
                name
            }
            Some(_) => tag_of(token),
        })
    }

    fn features(&self, text: usize, place: u32) -> Vec<u64> {
        let window = VerbWindow::around(self.uses.tagged, text, place);
        let beyond = Token { surface: ".", upos: Some("PUNCT"), ..Token::default() };
        let token = |offset: isize| {
            window
                .verb
                .checked_add_signed(offset)
                .and_then(|place| window.tokens.get(place))
                .unwrap_or(&beyond)
        };
        let tag = |offset| hash_text(tag_of(token(offset)));
        let word = |offset| self.word(token(offset));
        let ending = |offset, length| {
            let letters = self.uses.patterns.name(token(offset)).chars().rev().take(length);
            letters.fold(0, |state, letter| mix(state, letter.into()))
        };
        let mut features = Vec::with_capacity(64);
        let mut add = |name: &str, parts: &[u64]| {
            features.push(parts.iter().fold(hash_text(name), |state, &part| mix(state, part)));
        };

        let guessed = self.uses.patterns.clause(&window);
        add(
            "finite",
            &[guessed.is_finite.into(), self.uses.patterns.is_infinitive(token(0)).into()],
        );
        let functions = guessed.complements.iter().map(|complement| complement.function as u64);
        add("pattern", &Vec::from_iter(functions));
        for length in 0..=3 {
            add("ending", &[ending(0, length)]);
        }
        for offset in [-3, -2, -1, 1, 2, 3] {
            add("word", &[offset as u64, word(offset)]);
            add("tag", &[offset as u64, tag(offset)]);
        }
        add("between", &[tag(-1), tag(1)]);
        for side in [-1, 1] {
            let mut add = |name: &str, parts: [u64; 3]| {
                add(name, &[side as u64, parts[0], parts[1], parts[2]])
            };
            let [first, second, third] = [side, 2 * side, 3 * side];
            add("two tags", [tag(first), tag(second), 0]);
            add("three tags", [tag(first), tag(second), tag(third)]);
            add("two words", [word(first), word(second), 0]);
            add("first word", [word(first), tag(first), tag(second)]);
            add("second word", [word(second), tag(first), tag(second)]);
            add("ending and tag", [ending(0, 1), tag(first), 0]);
            for offset in (1..=REACH).map(|distance| distance * side) {
                add("in the clause", [word(offset), tag(offset), 0]);
                match tag_of(token(offset)) {
                    "PUNCT" | "SCONJ" | "CCONJ" | "VERB" => break,
                    "NOUN" | "PROPN" => {
                        let is_nominal =
                            |&before: &isize| before != 0 && NOMINAL.contains(&token(before).tag());
                        let start = (isize::MIN..=offset)
                            .rev()
                            .take_while(is_nominal)
                            .last()
                            .unwrap_or(offset);
                        if token(start - 1).tag() != "ADP" {
                            add("noun phrase", [tag(offset), 0, 0]);
                            add("its first word", [word(start), 0, 0]);
                            add("its ending", [ending(offset, 1), 0, 0]);
                        }
                    }
                    _ => {}
                }
            }
        }
        features
    }
}

/// A token's tag, with AUX as VERB, since corpora seldom agree on what is an auxiliary.
fn tag_of<'t>(token: &Token<'t>) -> &'t str {
    if token.tag() == "AUX" { "VERB" } else { token.tag() }
}
