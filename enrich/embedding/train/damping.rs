//! Damping: the share of the shards' updates that each row of the model takes.
//!
//! Shards cannot see each other's corrections, nor can a word see those of other words with the
//! same n-gram. A row that many correct at once would overshoot if it took them all in full.

use super::TrainingVocabulary;

/// The number of updates in one round that a word's rows take in full. More are averaged down to
/// this.
const PER_WORD: f32 = 2.0;
/// The number of updates that an n-gram's row takes in full. Different words disagree, so beyond
/// this their sum grows only as a square root.
const PER_NGRAM: f32 = 8.0;

/// A factor for each row of the two matrices.
pub(super) struct Damping {
    pub(super) input: Vec<f32>,
    pub(super) output: Vec<f32>,
}

impl Damping {
    /// `shard_share` is the part of the corpus that each of the `shards` holds.
    pub(super) fn new(
        vocabulary: &TrainingVocabulary,
        input_rows: usize,
        shards: usize,
        shard_share: f64,
    ) -> Self {
        let mut additions = vec![0.0; input_rows];
        for word in 0..vocabulary.len() {
            let in_a_shard = 1.0 - (-vocabulary.expected(word, shard_share)).exp();
            for &row in vocabulary.rows(word as u32) {
                additions[row as usize] += shards as f32 * in_a_shard as f32;
            }
        }
        let words = &additions[..vocabulary.len()];
        let output: Vec<f32> = words.iter().map(|count| (PER_WORD / count).min(1.0)).collect();
        let mut input: Vec<f32> =
            additions.iter().map(|count| (PER_NGRAM / count).min(1.0).sqrt()).collect();
        // A word's own row takes what its n-grams refuse, so that their mean moves by the full step.
        for (word, factor) in output.iter().enumerate() {
            let ngrams = &vocabulary.rows(word as u32)[1..];
            let refused: f32 = ngrams.iter().map(|&row| 1.0 - input[row as usize]).sum();
            input[word] = factor * (1.0 + refused);
        }
        Self { input, output }
    }
}
