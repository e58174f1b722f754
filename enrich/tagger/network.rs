//! The network that chooses tags, which is a bidirectional LSTM.
//!
//! A word is the sum of the vectors of its features. Two LSTMs read the sentence, one each way. From
//! their states and the word come the part of speech, and then the whole tag, whose score is the sum
//! of the scores of its parts.

use serde::{Deserialize, Serialize};

use super::rows::WeightedRow;
use super::tags::{TagClass, TagInventory};
use crate::learn::lanes::{Block, LANES, Matrix, add_scaled, dot, vectorised};
use crate::learn::mix;
use crate::learn::neural::{Direction, EmbeddingTable, Lstm, PackedOrder, Trace};

/// The dimensions of a word's vector, and of the state of a reader.
pub(super) const WORD: usize = 64;
const STATE: usize = 64;
/// A word's vector and its two states, side by side.
pub(super) const IN_CONTEXT: usize = WORD + 2 * STATE;
/// A feature starts near zero, so that one that is seldom seen says little.
const INITIAL_LENGTH: f32 = 0.1;
const DIRECTIONS: [Direction; 2] = [Direction::Forward, Direction::Backward];

#[derive(Serialize, Deserialize)]
pub(super) struct Network {
    pub(super) features: EmbeddingTable,
    pub(super) readers: [Lstm; 2],
    pub(super) outputs: EmbeddingTable,
}

impl Network {
    pub(super) fn new(features: usize, tags: &TagInventory, seed: u64) -> Self {
        Self {
            features: EmbeddingTable(Matrix::random(features, WORD, INITIAL_LENGTH, mix(seed, 0))),
            readers: [1, 2].map(|reader| Lstm::new(WORD, STATE, mix(seed, reader))),
            outputs: EmbeddingTable(Matrix::zeros(tags.rows, IN_CONTEXT)),
        }
    }

    pub(super) fn has_shape(&self, features: usize, tags: &TagInventory) -> bool {
        self.features.0.has_shape(features, WORD)
            && self.readers.iter().all(|reader| reader.has_shape(WORD, STATE))
            && self.outputs.0.has_shape(tags.rows, IN_CONTEXT)
    }

    /// Adds the vectors of a word's features to `word`.
    pub(super) fn embed(&self, inputs: &[WeightedRow], word: &mut [Block]) {
        vectorised(
            #[inline(always)]
            || {
                for &(row, strength) in inputs {
                    add_scaled(word, self.features.0.row(row), strength);
                }
            },
        );
    }

    /// Each word in its context. `lengths` are those of the sentences.
    pub(super) fn read(&self, words: &mut Matrix, lengths: &[usize]) -> (Matrix, [Trace; 2]) {
        set_bias(words);
        let traces = [0, 1].map(|side| {
            self.readers[side].read(words, PackedOrder::new(lengths, DIRECTIONS[side]))
        });
        let mut in_context = Matrix::zeros(words.height(), IN_CONTEXT);
        for word in 0..words.height() as u32 {
            in_context.row_mut(word)[..words.width].copy_from_slice(words.row(word));
        }
        for (side, trace) in traces.iter().enumerate() {
            for (word, state) in trace.states() {
                in_context.row_mut(word)[state_blocks(side)].copy_from_slice(state);
            }
        }
        (in_context, traces)
    }

    fn scores(&self, rows: impl Iterator<Item = u32>, word: &[Block]) -> Vec<f32> {
        let mut scores = Vec::with_capacity(rows.size_hint().0);
        vectorised(
            #[inline(always)]
            || {
                for row in rows {
                    scores.push(dot(self.outputs.0.row(row), word));
                }
            },
        );
        scores
    }

    pub(super) fn class_scores(&self, tags: &TagInventory, word: &[Block]) -> Vec<f32> {
        self.scores(0..tags.classes.len() as u32, word)
    }

    /// The score of each tag of one part of speech.
    pub(super) fn choice_scores(&self, class: &TagClass, word: &[Block]) -> Vec<f32> {
        if class.choices.len() == 1 {
            return vec![0.0];
        }
        let of_parts = self.scores(class.parts.iter().copied(), word);
        let score =
            |(_, parts): &(_, Vec<u32>)| parts.iter().map(|&part| of_parts[part as usize]).sum();
        class.choices.iter().map(score).collect()
    }
}

/// Where a word in its context has the state of one reader.
pub(super) fn state_blocks(side: usize) -> std::ops::Range<usize> {
    let start = (WORD + side * STATE) / LANES;
    start..start + STATE / LANES
}

/// The first value of each row is constant, and so its weights are the biases.
pub(super) fn set_bias(words: &mut Matrix) {
    for word in 0..words.height() as u32 {
        words.row_mut(word)[0].0[0] = 1.0;
    }
}
