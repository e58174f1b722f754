//! Learning from a few passages, on a private copy of their words' vectors.

use rand::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::settings::MAX_NEGATIVES;
use super::{Damping, Resolved, TrainingVocabulary};
use crate::learn::lanes::{Block, Matrix, add, add_scaled, combine, dot, shorten, vectorised};

/// The longest step that one shard may give a vector, so that no learning rate can diverge.
const MAX_STEP: f32 = 1.0;
const ABSENT: u32 = u32::MAX;

pub(super) struct Shard<'a> {
    vocabulary: &'a TrainingVocabulary,
    settings: &'a Resolved,
    rng: Xoshiro256PlusPlus,
    /// The distinct words of the passages. A word's place here is its *slot*.
    words: Vec<u32>,
    slots: Vec<u32>,
    /// The passages after subsampling, as slots, and where each ends.
    text: Vec<u32>,
    ends: Vec<usize>,
    /// By slot: the mean of the word's input rows, its value at the start, and its output row.
    /// After learning, `input` and `output` hold what is to be added to the model.
    input: Matrix,
    initial_input: Matrix,
    output: Matrix,
}

impl<'a> Shard<'a> {
    pub(super) fn new(
        vocabulary: &'a TrainingVocabulary,
        settings: &'a Resolved,
        seed: u64,
    ) -> Self {
        let empty = || Matrix::zeros(0, settings.dimension);
        Self {
            vocabulary,
            settings,
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            words: Vec::new(),
            slots: vec![ABSENT; vocabulary.len()],
            text: Vec::new(),
            ends: Vec::new(),
            input: empty(),
            initial_input: empty(),
            output: empty(),
        }
    }

    pub(super) fn learn(
        &mut self,
        passages: &[&[u32]],
        input: &Matrix,
        output: &Matrix,
        rate: f32,
    ) {
        self.subsample(passages);
        vectorised(
            #[inline(always)]
            || {
                self.copy_in(input, output);
                self.predict_each_word(rate);
                self.keep_differences(output);
            },
        );
    }

    fn subsample(&mut self, passages: &[&[u32]]) {
        self.words.drain(..).for_each(|word| self.slots[word as usize] = ABSENT);
        self.text.clear();
        self.ends.clear();
        for passage in passages {
            for &word in *passage {
                if self.rng.next_u32() <= self.vocabulary.keep_below[word as usize] {
                    let slot = &mut self.slots[word as usize];
                    if *slot == ABSENT {
                        *slot = self.words.len() as u32;
                        self.words.push(word);
                    }
                    self.text.push(*slot);
                }
            }
            self.ends.push(self.text.len());
        }
    }

    #[inline(always)]
    fn copy_in(&mut self, input: &Matrix, output: &Matrix) {
        for matrix in [&mut self.input, &mut self.initial_input, &mut self.output] {
            matrix.resize(self.words.len());
        }
        for (slot, &word) in (0..).zip(&self.words) {
            let rows = self.vocabulary.rows(word);
            let (mean, share) = (self.input.row_mut(slot), 1.0 / rows.len() as f32);
            combine(mean, input.row(word), |_, value| share * value);
            for &row in &rows[1..] {
                add_scaled(mean, input.row(row), share);
            }
            combine(self.initial_input.row_mut(slot), mean, |_, value| value);
            combine(self.output.row_mut(slot), output.row(word), |_, value| value);
        }
    }

    #[inline(always)]
    fn predict_each_word(&mut self, rate: f32) {
        let mut context = vec![Block::default(); self.input.width];
        let mut gradient = context.clone();
        let mut targets = [0; 1 + MAX_NEGATIVES];
        let targets = &mut targets[..=self.settings.negatives];
        let mut steps = [0.0; 1 + MAX_NEGATIVES];
        let base_rates = self.base_rates();
        let mut start = 0;
        for &end in &self.ends {
            let passage = &self.text[std::mem::replace(&mut start, end)..end];
            for (at, &word) in passage.iter().enumerate() {
                let reach = 1 + below(&mut self.rng, self.settings.window) as usize;
                let before = &passage[at.saturating_sub(reach)..at];
                let after = &passage[at + 1..passage.len().min(at + 1 + reach)];
                let share = 1.0 / (before.len() + after.len()) as f32;
                let mut neighbours = before.iter().chain(after);
                let Some(&first) = neighbours.next() else { continue };
                combine(&mut context, self.input.row(first), |_, value| share * value);
                for &neighbour in neighbours {
                    add_scaled(&mut context, self.input.row(neighbour), share);
                }

                // Wrong words are drawn among the shard's distinct words. They are at hand, and
                // counting each once flattens the frequencies much as word2vec's table does.
                targets[0] = word;
                targets[1..].fill_with(|| below(&mut self.rng, self.words.len()));
                for (step, &target) in steps.iter_mut().zip(&*targets) {
                    *step = dot(&context, self.output.row(target)) + base_rates[target as usize];
                }
                for (step, &target) in steps.iter_mut().zip(&*targets) {
                    *step = rate * (f32::from(target == word) - sigmoid(*step));
                }
                combine(&mut gradient, self.output.row(word), |_, value| steps[0] * value);
                add_scaled(self.output.row_mut(word), &context, steps[0]);
                for (&step, &target) in steps.iter().zip(&*targets).skip(1) {
                    if target != word {
                        add_scaled(&mut gradient, self.output.row(target), step);
                        add_scaled(self.output.row_mut(target), &context, step);
                    }
                }
                for &neighbour in before.iter().chain(after) {
                    add(self.input.row_mut(neighbour), &gradient);
                }
            }
        }
    }

    /// For each slot, the log-odds of being the right word and not a wrong one, whatever the
    /// context. Given these, the vectors need no direction in common to express them, which
    /// all shards would correct at once, and which would make every cosine nearly 1.
    fn base_rates(&self) -> Vec<f32> {
        let mut counts = vec![0_u32; self.words.len()];
        self.text.iter().for_each(|&slot| counts[slot as usize] += 1);
        let as_wrong = (self.settings.negatives * self.text.len()) as f32 / counts.len() as f32;
        let log_odds = |count: u32| (count as f32 / as_wrong).ln();
        let once = log_odds(1);
        counts.into_iter().map(|count| if count == 1 { once } else { log_odds(count) }).collect()
    }

    #[inline(always)]
    fn keep_differences(&mut self, output: &Matrix) {
        for (slot, &word) in (0..).zip(&self.words) {
            combine(self.input.row_mut(slot), self.initial_input.row(slot), |new, old| new - old);
            combine(self.output.row_mut(slot), output.row(word), |new, old| new - old);
            shorten(self.input.row_mut(slot), MAX_STEP);
            shorten(self.output.row_mut(slot), MAX_STEP);
        }
    }
}

/// Adds what the shards learned to the model. Each thread owns a stretch of rows, and each row
/// gets its additions in the order of the shards, however the rows are divided.
pub(super) fn hand_back(
    shards: &[Shard<'_>],
    vocabulary: &TrainingVocabulary,
    damping: &Damping,
    input: &mut Matrix,
    output: &mut Matrix,
) {
    add_to(input, shards, &damping.input, |shard| &shard.input, |word| vocabulary.rows(*word));
    add_to(output, shards, &damping.output, |shard| &shard.output, std::slice::from_ref);
}

fn add_to<'a>(
    model: &mut Matrix,
    shards: &'a [Shard<'_>],
    damping: &[f32],
    differences: impl Fn(&'a Shard<'_>) -> &'a Matrix + Sync,
    rows_of: impl Fn(&'a u32) -> &'a [u32] + Sync,
) {
    let width = model.width;
    let stretch =
        (model.blocks.len() / width).div_ceil(rayon::current_num_threads().min(shards.len()));
    model.blocks.par_chunks_mut(stretch * width).enumerate().for_each(|(index, owned)| {
        let (first, length) = ((index * stretch) as u32, stretch as u32);
        let mut additions: Vec<(u32, u32)> = Vec::new();
        for shard in shards {
            // Filtered without a branch, since whether a hashed row is ours cannot be predicted.
            let mut kept = 0;
            for (slot, word) in (0..).zip(&shard.words) {
                let rows = rows_of(word);
                additions.resize(additions.len().max(kept + rows.len()), (0, 0));
                for &row in rows {
                    let offset = row.wrapping_sub(first);
                    additions[kept] = (offset, slot);
                    kept += usize::from(offset < length);
                }
            }
            let differences = differences(shard);
            vectorised(
                #[inline(always)]
                || {
                    for &(offset, slot) in &additions[..kept] {
                        let row = &mut owned[offset as usize * width..][..width];
                        add_scaled(
                            row,
                            differences.row(slot),
                            damping[index * stretch + offset as usize],
                        );
                    }
                },
            );
        }
    });
}

/// A number below `bound`, by a multiplication where an exact draw would divide.
#[inline(always)]
fn below(rng: &mut impl RngCore, bound: usize) -> u32 {
    ((u64::from(rng.next_u32()) * bound as u64) >> 32) as u32
}

/// The logistic function within 0.012, by a rational approximation of tanh.
#[inline(always)]
fn sigmoid(x: f32) -> f32 {
    let half = (0.5 * x).clamp(-3.0, 3.0);
    0.5 + 0.5 * half * (27.0 + half * half) / (27.0 + 9.0 * half * half)
}
