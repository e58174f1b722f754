//! What the user may choose about training, and what is chosen for them.

use std::hash::BuildHasher;

use finalfusion::subword::NGrams;
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::corpus::Corpus;
use crate::embedding::MAX_DIMENSION;

const MAX_MODEL_VALUES: usize = 1 << 31;
/// The most negative samples for one word. Training keeps them in arrays of a fixed size.
pub(super) const MAX_NEGATIVES: usize = 31;

/// How a subword model is trained. What is `None` is chosen from the size of the corpus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TrainingSettings {
    /// The length of a vector.
    pub dimension: usize,
    /// Passes over the corpus.
    pub epochs: Option<usize>,
    /// The most words on each side that predict a word.
    pub window: usize,
    /// Wrong words set against each right one.
    pub negatives: usize,
    /// Rarer words have no vector of their own, only that of their n-grams.
    pub min_count: Option<u64>,
    /// The shortest n-gram, in characters.
    pub min_ngram: usize,
    /// The longest n-gram, in characters.
    pub max_ngram: usize,
    /// Rows that the n-grams are hashed into.
    pub buckets: Option<usize>,
    /// The first learning rate, which falls evenly to zero.
    pub learning_rate: f64,
    /// Words more frequent than this share of the corpus are sometimes skipped.
    pub subsampling: f64,
}

impl Default for TrainingSettings {
    fn default() -> Self {
        Self {
            dimension: 64,
            epochs: None,
            window: 2,
            negatives: 5,
            min_count: None,
            min_ngram: 1,
            max_ngram: 3,
            buckets: None,
            learning_rate: 0.05,
            subsampling: 3e-4,
        }
    }
}

/// [`TrainingSettings`] with nothing left open.
#[derive(Clone, Debug)]
pub(crate) struct Resolved {
    pub(crate) dimension: usize,
    pub(crate) epochs: usize,
    pub(crate) window: usize,
    pub(crate) negatives: usize,
    pub(crate) min_count: u64,
    pub(crate) min_ngram: usize,
    pub(crate) max_ngram: usize,
    pub(crate) buckets: usize,
    pub(crate) learning_rate: f32,
    pub(crate) subsampling: f64,
}

impl TrainingSettings {
    pub(crate) fn check(&self) -> Result<(), String> {
        use crate::files::limits::within;
        within("training.dimension", self.dimension, 1..=MAX_DIMENSION)?;
        within("training.epochs", self.epochs.unwrap_or(1), 1..=10_000)?;
        within("training.window", self.window, 1..=100)?;
        within("training.negatives", self.negatives, 1..=MAX_NEGATIVES)?;
        within("training.min_count", self.min_count.unwrap_or(1), 1..=1_000_000)?;
        within("training.min_ngram", self.min_ngram, 1..=32)?;
        within("training.max_ngram", self.max_ngram, self.min_ngram..=32)?;
        let most_buckets = (MAX_MODEL_VALUES - 1) / self.dimension.max(16);
        within("training.buckets", self.buckets.unwrap_or(1), 1..=most_buckets)?;
        within("training.learning_rate", self.learning_rate, 1e-6..=1.0)?;
        within("training.subsampling", self.subsampling, 1e-9..=1.0)
    }

    pub(super) fn resolve(&self, corpus: &Corpus) -> Resolved {
        let words = corpus.len().max(1);
        let min_count = self.min_count.unwrap_or(if words < 200_000 { 1 } else { 5 });
        Resolved {
            dimension: self.dimension,
            epochs: self.epochs.unwrap_or((10_000_000 / words).clamp(2, 50)),
            window: self.window,
            negatives: self.negatives,
            min_count,
            min_ngram: self.min_ngram,
            max_ngram: self.max_ngram,
            buckets: self.buckets.unwrap_or_else(|| self.enough_buckets(corpus, min_count)),
            learning_rate: self.learning_rate as f32,
            // In a small corpus every word passes the threshold, and little would be left.
            subsampling: self.subsampling.max(20.0 / words as f64),
        }
    }

    /// A number of buckets that gives few collisions, and no more, since a table that fits the
    /// cache trains faster.
    fn enough_buckets(&self, corpus: &Corpus, min_count: u64) -> usize {
        let mut ngrams = FxHashSet::default();
        for (_, word) in corpus.words().iter().filter(|&(id, _)| corpus.frequency(id) >= min_count)
        {
            let bracketed = format!("<{word}>");
            let of_word = NGrams::new(&bracketed, self.min_ngram, self.max_ngram);
            ngrams.extend(of_word.map(|ngram| FxBuildHasher.hash_one(ngram.as_str())));
        }
        let most = (1 << 21).min((MAX_MODEL_VALUES / 4) / self.dimension);
        (3 * ngrams.len()).next_power_of_two().clamp(1 << 14, most)
    }
}
