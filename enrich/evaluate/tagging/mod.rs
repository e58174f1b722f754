//! Scoring a tagger's predictions, and comparing two sets of them.

mod bootstrap;
mod leaks;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::Serialize;

pub(crate) use self::bootstrap::Interval;
pub(crate) use self::leaks::Leaks;
use crate::corpus::{Sentence, Word};
use crate::text::straight_apostrophes;

/// How many confusions, and words fixed or broken, are listed.
const LISTED: usize = 20;

/// The content of `tagger.json`. Accuracies are percentages.
#[derive(Debug, Serialize)]
pub(crate) struct Experiment {
    pub(crate) format_version: u32,
    pub(crate) seed: u64,
    pub(crate) training_words: usize,
    pub(crate) test_words: usize,
    pub(crate) unknown_words: usize,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) gains: Vec<Gain>,
    pub(crate) warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Condition {
    pub(crate) name: String,
    pub(crate) lexicon: Option<String>,
    #[serde(flatten)]
    pub(crate) score: Score,
    pub(crate) training_seconds: f64,
    /// Words trained on, and the accuracy overall and on the words unknown to that much training.
    pub(crate) curve: Vec<(usize, f64, Option<f64>)>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Score {
    pub(crate) accuracy: f64,
    /// None if the training data has every word.
    pub(crate) unknown_accuracy: Option<f64>,
    pub(crate) by_tag: Vec<TagScore>,
    /// The right tag, the predicted one, and how often.
    pub(crate) confusions: Vec<(String, String, usize)>,
}

#[derive(Debug, Serialize)]
pub(crate) struct TagScore {
    pub(crate) tag: String,
    pub(crate) words: usize,
    pub(crate) precision: Option<f64>,
    pub(crate) recall: Option<f64>,
}

/// What one condition gains over another, in points.
#[derive(Debug, Serialize)]
pub(crate) struct Gain {
    pub(crate) of: String,
    pub(crate) over: String,
    pub(crate) overall: Option<Interval>,
    pub(crate) unknown: Option<Interval>,
    pub(crate) fixed: Turned,
    pub(crate) broken: Turned,
}

/// Words that one condition has right and the other wrong.
#[derive(Debug, Serialize)]
pub(crate) struct Turned {
    pub(crate) total: usize,
    /// The form, its right tag, the wrong one, and how often.
    pub(crate) commonest: Vec<(String, String, String, usize)>,
}

/// A tag for each word of each sentence.
pub(crate) type Predictions = [Vec<String>];

/// The test's words that have a tag to be scored against.
pub(crate) struct Test<'a> {
    sentences: usize,
    words: Vec<Scored<'a>>,
}

struct Scored<'a> {
    sentence: usize,
    place: usize,
    word: &'a Word,
    /// Whether the training data lacks this spelling, case included.
    unknown: bool,
}

impl Scored<'_> {
    fn predicted<'p>(&self, predictions: &'p Predictions) -> &'p str {
        &predictions[self.sentence][self.place]
    }

    fn is_right(&self, predictions: &Predictions) -> bool {
        self.predicted(predictions) == self.word.upos
    }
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

impl<'a> Test<'a> {
    pub(crate) fn new(sentences: &[&'a Sentence], training: &[&Sentence]) -> Self {
        let seen: FxHashSet<_> = training
            .iter()
            .flat_map(|sentence| &sentence.words)
            .map(|word| straight_apostrophes(&word.form))
            .collect();
        let mut words = Vec::new();
        for (sentence, content) in sentences.iter().enumerate() {
            let tagged = content.words.iter().enumerate().filter(|(_, word)| word.is_tagged());
            words.extend(tagged.map(|(place, word)| Scored {
                sentence,
                place,
                word,
                unknown: !seen.contains(&straight_apostrophes(&word.form)),
            }));
        }
        Self { sentences: sentences.len(), words }
    }

    /// All words, and the unknown ones.
    pub(crate) fn sizes(&self) -> (usize, usize) {
        (self.words.len(), self.count(|scored| scored.unknown))
    }

    fn count(&self, test: impl Fn(&Scored<'_>) -> bool) -> usize {
        self.words.iter().filter(|scored| test(scored)).count()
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
        let (all, unknown) = self.sizes();
        Score {
            accuracy: percentage(self.count(|scored| scored.is_right(predictions)), all)
                .unwrap_or(0.0),
            unknown_accuracy: percentage(
                self.count(|scored| scored.unknown && scored.is_right(predictions)),
                unknown,
            ),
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
        seed: u64,
    ) -> Gain {
        let interval = |only_unknown: bool| {
            let mut by_sentence = vec![(0, 0); self.sentences];
            for scored in self.words.iter().filter(|scored| scored.unknown || !only_unknown) {
                let (gained, words) = &mut by_sentence[scored.sentence];
                (*gained, *words) = (
                    *gained + i64::from(scored.is_right(new)) - i64::from(scored.is_right(old)),
                    *words + 1,
                );
            }
            Interval::paired(&by_sentence, seed)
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
            overall: interval(false),
            unknown: interval(true),
            fixed: turned(new, old),
            broken: turned(old, new),
        }
    }
}
