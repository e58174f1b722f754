//! Scoring a tagger's predictions, and comparing two sets of them.

mod bootstrap;
mod figures;
mod leaks;

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

pub(crate) use self::bootstrap::Interval;
use self::figures::TagScore;
pub(crate) use self::figures::{Accuracy, Condition, Experiment, Figures, Gain, Score, Turned};
pub(crate) use self::leaks::{Leak, Leaks};
use crate::corpus::{Sentence, Word};
use crate::text::straight_apostrophes;

/// How many confusions, and words fixed or broken, are listed.
const LISTED: usize = 20;

/// The test's words, in order, as a tagger has annotated them.
pub(crate) type Predictions = [Word];

/// A column that is scored.
#[derive(Clone, Copy)]
enum ScoredColumn {
    Upos,
    Features,
    Lemma,
}

/// The test's words that have a tag to be scored against.
pub(crate) struct TestWords<'a> {
    sentences: usize,
    words: Vec<Scored<'a>>,
    /// By sentence: whether its features are annotated.
    has_features: Vec<bool>,
    seed: u64,
}

struct Scored<'a> {
    sentence: usize,
    /// Among all the test's words.
    place: usize,
    word: &'a Word,
    /// Whether the training data lacks this spelling, case included.
    unknown: bool,
}

impl Scored<'_> {
    fn predicted<'p>(&self, predictions: &'p Predictions) -> &'p str {
        &predictions[self.place].upos
    }

    fn is_right(&self, predictions: &Predictions) -> bool {
        self.predicted(predictions) == self.word.upos
    }

    fn agrees(&self, predictions: &Predictions, aspect: ScoredColumn) -> bool {
        let predicted = &predictions[self.place];
        match aspect {
            ScoredColumn::Upos => self.is_right(predictions),
            ScoredColumn::Features => feature_set(predicted) == feature_set(self.word),
            ScoredColumn::Lemma => predicted.lemma == self.word.lemma,
        }
    }
}

fn feature_set(word: &Word) -> BTreeSet<&str> {
    word.features.split('|').filter(|pair| !Word::is_blank(pair)).collect()
}

fn percentage(part: usize, whole: usize) -> Option<f64> {
    (whole > 0).then(|| 100.0 * part as f64 / whole as f64)
}

fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> impl Iterator<Item = (T, usize)> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_insert(0) += 1);
    let mut counts: Vec<(T, usize)> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    counts.into_iter().take(LISTED)
}

impl<'a> TestWords<'a> {
    pub(crate) fn new(sentences: &[&'a Sentence], training: &[&Sentence], seed: u64) -> Self {
        let seen: FxHashSet<_> = training
            .iter()
            .flat_map(|sentence| &sentence.words)
            .map(|word| straight_apostrophes(&word.form))
            .collect();
        let numbered = sentences.iter().enumerate();
        let all = numbered
            .flat_map(|(number, sentence)| sentence.words.iter().map(move |word| (number, word)));
        let mut words = Vec::new();
        for (place, (sentence, word)) in all.enumerate().filter(|(_, (_, word))| word.is_tagged()) {
            let unknown = !seen.contains(&straight_apostrophes(&word.form));
            words.push(Scored { sentence, place, word, unknown });
        }
        let in_any = words.iter().any(|scored| !Word::is_blank(&scored.word.features));
        // A table fills the column for some texts only. The `_` of CoNLL-U says that a word has none.
        let is_filled = |word: &Word| word.features == "_" || !Word::is_blank(&word.features);
        let has_features = sentences
            .iter()
            .map(|sentence| in_any && sentence.words.iter().any(is_filled))
            .collect();
        Self { sentences: sentences.len(), words, has_features, seed }
    }

    /// Takes a word as known if the training data has it in any case.
    pub(crate) fn ignore_case(&mut self, training: &[&Sentence]) {
        let key = |word: &Word| straight_apostrophes(&word.form).to_lowercase();
        let seen: FxHashSet<_> =
            training.iter().flat_map(|sentence| &sentence.words).map(key).collect();
        for scored in &mut self.words {
            scored.unknown = !seen.contains(&key(scored.word));
        }
    }

    /// The mean of `points` over the words that have an aspect annotated, as a percentage.
    fn mean(&self, aspect: ScoredColumn, points: impl Fn(&Scored<'_>) -> i64) -> Figures<Interval> {
        let is_annotated = |scored: &&Scored<'_>| match aspect {
            ScoredColumn::Upos => true,
            ScoredColumn::Features => self.has_features[scored.sentence],
            ScoredColumn::Lemma => scored.word.has_lemma(),
        };
        let [overall, unknown] = [false, true].map(|only_unknown| {
            let mut by_sentence = vec![(0, 0); self.sentences];
            for scored in self
                .words
                .iter()
                .filter(is_annotated)
                .filter(|scored| scored.unknown || !only_unknown)
            {
                let (sum, words) = &mut by_sentence[scored.sentence];
                (*sum, *words) = (*sum + points(scored), *words + 1);
            }
            Interval::paired(&by_sentence, self.seed)
        });
        Figures { overall, unknown }
    }

    fn accuracy(&self, predictions: &Predictions, aspect: ScoredColumn) -> Figures {
        let Figures { overall, unknown } =
            self.mean(aspect, |scored| scored.agrees(predictions, aspect).into());
        let accuracy = |Interval { gain, low, high }| Accuracy { accuracy: gain, low, high };
        Figures { overall: overall.map(accuracy), unknown: unknown.map(accuracy) }
    }

    /// How many words are scored, and how many of them are unknown.
    pub(crate) fn sizes(&self) -> (usize, usize) {
        (self.words.len(), self.words.iter().filter(|scored| scored.unknown).count())
    }

    pub(crate) fn score(&self, predictions: &Predictions) -> Score {
        let mut by_tag: BTreeMap<&str, [usize; 3]> = BTreeMap::new();
        for scored in &self.words {
            by_tag.entry(scored.predicted(predictions)).or_default()[0] += 1;
            let [_, words, right] = by_tag.entry(&scored.word.upos).or_default();
            (*words, *right) = (*words + 1, *right + usize::from(scored.is_right(predictions)));
        }
        let tag_score = |(tag, [predicted, words, right]): (&str, [usize; 3])| TagScore {
            tag: tag.to_owned(),
            words,
            precision: percentage(right, predicted),
            recall: percentage(right, words),
        };
        let wrong = self.words.iter().filter(|scored| !scored.is_right(predictions));
        let confusions =
            commonest(wrong.map(|scored| (&scored.word.upos, scored.predicted(predictions))));
        let upos = self.accuracy(predictions, ScoredColumn::Upos);
        Score {
            accuracy: upos.overall.map_or(0.0, |overall| overall.accuracy),
            unknown_accuracy: upos.unknown.map(|unknown| unknown.accuracy),
            upos,
            features: self.accuracy(predictions, ScoredColumn::Features),
            lemmas: self.accuracy(predictions, ScoredColumn::Lemma),
            by_tag: by_tag.into_iter().map(tag_score).collect(),
            confusions: confusions
                .map(|((right, predicted), count)| (right.clone(), predicted.to_owned(), count))
                .collect(),
        }
    }

    pub(crate) fn gain(
        &self,
        (of, new): (&str, &Predictions),
        (over, old): (&str, &Predictions),
    ) -> Gain {
        let gain = |aspect| {
            self.mean(aspect, |scored| {
                i64::from(scored.agrees(new, aspect)) - i64::from(scored.agrees(old, aspect))
            })
        };
        let turned = |right: &Predictions, wrong: &Predictions| {
            let words = self
                .words
                .iter()
                .filter(|scored| scored.is_right(right) && !scored.is_right(wrong));
            let listed = commonest(
                words
                    .clone()
                    .map(|scored| (&scored.word.form, &scored.word.upos, scored.predicted(wrong))),
            );
            let row = |((form, right, wrong), count): ((&String, &String, &str), usize)| {
                (form.clone(), right.clone(), wrong.to_owned(), count)
            };
            Turned { total: words.count(), commonest: listed.map(row).collect() }
        };
        Gain {
            of: of.into(),
            over: over.into(),
            upos: gain(ScoredColumn::Upos),
            features: gain(ScoredColumn::Features),
            lemmas: gain(ScoredColumn::Lemma),
            fixed: turned(new, old),
            broken: turned(old, new),
        }
    }
}
