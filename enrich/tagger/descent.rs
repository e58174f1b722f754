//! Training a network by stochastic gradient descent.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::network::{IN_CONTEXT, Network, WORD, set_bias, state_blocks};
use super::rows::WeightedRow;
use super::tags::{TagInventory, TrainingTarget};
use crate::Observer;
use crate::learn::lanes::{Block, Matrix, add_scaled, dot, vectorised};
use crate::learn::neural::{Dropout, LstmOptimiser, TableOptimiser, softmax, thin};

/// The learning rates at the start. They fall evenly to nothing.
const FEATURE_RATE: f32 = 0.03;
const READER_RATE: f32 = 0.01;
const OUTPUT_RATE: f32 = 0.05;
const FEATURE_INERTIA: f32 = 1e-3;
const OUTPUT_INERTIA: f32 = 0.1;
/// The rates of dropout: for a word's features, for whole words, and for the values between layers.
const FEATURE_DROPOUT: f32 = 0.35;
const WORD_DROPOUT: f32 = 0.05;
const DROPOUT: f32 = 0.3;
/// About how many words a step learns from.
const BATCH_WORDS: usize = 128;
/// Sentences are sorted by length within this many batches.
const SORTED_BATCHES: usize = 4;
/// How often training tells its observer to advance.
pub(super) const STEPS: u64 = 100;
/// An error smaller than this is not worth an update.
const NEGLIGIBLE: f32 = 2e-3;

pub(super) struct TrainingWord<'a> {
    /// Its features wherever it stands, and those that it has only here.
    pub(super) of_type: &'a [WeightedRow],
    pub(super) in_context: Vec<WeightedRow>,
    pub(super) answer: Option<&'a TrainingTarget>,
}

struct SgdTrainer<'a> {
    tags: &'a TagInventory,
    network: Network,
    for_features: TableOptimiser,
    for_readers: [LstmOptimiser; 2],
    for_outputs: TableOptimiser,
    /// The share of each learning rate that is left.
    pace: f32,
    rng: Xoshiro256PlusPlus,
}

pub(super) fn train(
    sentences: &[Vec<TrainingWord<'_>>],
    features: usize,
    tags: &TagInventory,
    seed: u64,
    observer: &dyn Observer,
) -> Network {
    let network = Network::new(features, tags, seed);
    let mut trainer = SgdTrainer {
        tags,
        for_features: TableOptimiser::new(&network.features, FEATURE_INERTIA),
        for_readers: network.readers.each_ref().map(LstmOptimiser::new),
        for_outputs: TableOptimiser::new(&network.outputs, OUTPUT_INERTIA),
        network,
        pace: 1.0,
        rng: Xoshiro256PlusPlus::seed_from_u64(seed),
    };
    let words: usize = sentences.iter().map(Vec::len).sum();
    // A larger treebank needs fewer passes.
    let epochs = (3500.0 / (words as f32).sqrt()).clamp(3.0, 60.0) as usize;
    let batch_size = (BATCH_WORDS * sentences.len() / words.max(1)).max(1).next_multiple_of(4);
    let mut batches = Vec::new();
    for _ in 0..epochs {
        batches.extend(deal(sentences, batch_size, &mut trainer.rng));
    }
    let steps_after = |done: usize| STEPS * done as u64 / batches.len() as u64;
    for (done, batch) in batches.iter().enumerate() {
        trainer.pace = 1.0 - done as f32 / batches.len() as f32;
        trainer.step(batch);
        observer.advance(steps_after(done + 1) - steps_after(done));
    }
    trainer.network
}

/// Batches in random order, each of sentences of much the same length, which are quicker to read together.
fn deal<'a, T>(sentences: &'a [Vec<T>], size: usize, rng: &mut impl Rng) -> Vec<Vec<&'a [T]>> {
    let mut order = Vec::from_iter(sentences.iter().map(Vec::as_slice));
    order.shuffle(rng);
    for stretch in order.chunks_mut(SORTED_BATCHES * size) {
        stretch.sort_by_key(|sentence| sentence.len());
    }
    let mut batches = Vec::from_iter(order.chunks(size).map(<[_]>::to_vec));
    batches.shuffle(rng);
    batches
}

impl SgdTrainer<'_> {
    fn step(&mut self, batch: &[&[TrainingWord<'_>]]) {
        let lengths = Vec::from_iter(batch.iter().map(|sentence| sentence.len()));
        let (inputs, answers): (Vec<Vec<WeightedRow>>, Vec<_>) =
            batch.iter().copied().flatten().map(|word| (self.thinned(word), word.answer)).unzip();

        let mut words = Matrix::zeros(inputs.len(), WORD);
        for (word, inputs) in (0..).zip(&inputs) {
            self.network.embed(inputs, words.row_mut(word));
        }
        let word_dropout = Dropout::draw(words.blocks.len(), DROPOUT, &mut self.rng);
        word_dropout.apply(&mut words.blocks);
        let (mut in_context, traces) = self.network.read(&mut words, &lengths);
        let context_dropout = Dropout::draw(in_context.blocks.len(), DROPOUT, &mut self.rng);
        context_dropout.apply(&mut in_context.blocks);
        set_bias(&mut in_context);

        let mut of_context = Matrix::zeros(inputs.len(), IN_CONTEXT);
        for (word, answer) in (0..).zip(answers) {
            if let Some(answer) = answer {
                self.correct_outputs(in_context.row(word), answer, of_context.row_mut(word));
            }
        }
        context_dropout.apply(&mut of_context.blocks);
        let mut of_words = Matrix::zeros(inputs.len(), WORD);
        for word in 0..inputs.len() as u32 {
            of_words.row_mut(word).copy_from_slice(&of_context.row(word)[..words.width]);
        }
        for (side, trace) in traces.into_iter().enumerate() {
            let (reader, blocks) = (&mut self.network.readers[side], state_blocks(side));
            let of_state = |word| &of_context.row(word)[blocks.clone()];
            let gradient = reader.backpropagate(trace, of_state, &mut of_words);
            self.for_readers[side].step(reader, &gradient, self.pace * READER_RATE);
        }
        word_dropout.apply(&mut of_words.blocks);
        for (word, inputs) in (0..).zip(&inputs) {
            self.correct_features(inputs, of_words.row_mut(word));
        }
    }

    /// A word's features after dropout. Without it the word itself would explain everything, and
    /// nothing would be learned that holds of unknown words.
    fn thinned(&mut self, word: &TrainingWord<'_>) -> Vec<WeightedRow> {
        let mut kept = Vec::new();
        if self.rng.r#gen::<f32>() >= WORD_DROPOUT {
            for inputs in [word.of_type, &word.in_context] {
                thin(inputs, FEATURE_DROPOUT, &mut self.rng, &mut kept);
            }
        }
        kept
    }

    /// Updates the output layer for one word, and adds the gradient of the word's vector to
    /// `of_word`.
    fn correct_outputs(&mut self, word: &[Block], answer: &TrainingTarget, of_word: &mut [Block]) {
        let class = &self.tags.classes[answer.class];
        let mut of_classes = self.network.class_scores(self.tags, word);
        softmax(&mut of_classes);
        let mut errors = Vec::from_iter((0..).zip(of_classes));
        errors[answer.class].1 -= 1.0;
        if answer.choices.len() < class.choices.len() {
            let mut of_choices = self.network.choice_scores(class, word);
            softmax(&mut of_choices);
            let allowed: f32 = answer.choices.iter().map(|&choice| of_choices[choice]).sum();
            for &choice in &answer.choices {
                of_choices[choice] -= of_choices[choice] / allowed;
            }
            let first = errors.len();
            errors.extend(class.parts.iter().map(|&row| (row, 0.0)));
            for ((_, parts), error) in class.choices.iter().zip(of_choices) {
                if error.abs() > NEGLIGIBLE / 10.0 {
                    parts.iter().for_each(|&part| errors[first + part as usize].1 += error);
                }
            }
        }
        let (outputs, rate) = (&mut self.network.outputs, self.pace * OUTPUT_RATE);
        vectorised(
            #[inline(always)]
            || {
                let direction = (word, dot(word, word));
                for &(row, error) in &errors {
                    if error.abs() > NEGLIGIBLE {
                        add_scaled(of_word, outputs.0.row(row), error);
                        self.for_outputs.step(outputs, row, direction, error, rate);
                    }
                }
            },
        );
    }

    fn correct_features(&mut self, inputs: &[WeightedRow], of_word: &mut [Block]) {
        // The bias has taken the place of this value.
        of_word[0].0[0] = 0.0;
        let (features, rate) = (&mut self.network.features, self.pace * FEATURE_RATE);
        vectorised(
            #[inline(always)]
            || {
                let direction = (&*of_word, dot(of_word, of_word));
                for &(row, strength) in inputs {
                    self.for_features.step(features, row, direction, strength, rate);
                }
            },
        );
    }
}
