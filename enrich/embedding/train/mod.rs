//! Training a fastText model: CBOW with negative sampling over words and their n-grams.
//!
//! fastText sums a word's n-grams at every occurrence, and lets threads race on shared rows. Here
//! a [`Shard`] of text gets its own copy of the vectors of its distinct words, learns on that,
//! and hands back the differences. N-grams are summed once per shard, the working set stays in
//! the cache, and the result does not depend on the number of threads.

mod damping;
mod settings;
mod shard;
mod vocabulary;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use self::damping::Damping;
pub(crate) use self::settings::Resolved;
pub use self::settings::TrainingSettings;
use self::shard::Shard;
use self::vocabulary::TrainingVocabulary;
use crate::Observer;
use crate::corpus::Corpus;
use crate::files::hex;
use crate::learn::lanes::Matrix;
use crate::text::WritingSystem;

/// The length of a random row. fastText starts near zero, and needs a large corpus to leave it.
/// From here, words with n-grams in common are alike before anything is learned.
const INITIAL_LENGTH: f32 = 7.0;

/// Raised whenever the same input would give another model, so that cached ones are retrained.
const ALGORITHM_VERSION: u32 = 2;
/// Running words in a passage, the unit that is shuffled.
const PASSAGE_WORDS: usize = 512;
/// Passages that a shard learns from before it hands back what it learned.
const PASSAGES_PER_SHARD: usize = 16;
/// Shards that learn from one state of the model, and so the most threads that can help. Their number
/// depends on the size of the corpus, and never on the machine.
const SHARDS: [usize; 2] = [4, 32];
/// A small corpus would otherwise be a single round, in which no shard learns from another.
const FEWEST_ROUNDS: usize = 16;

/// Everything that a fastText `.bin` holds.
pub(crate) struct TrainedModel {
    pub(crate) settings: Resolved,
    /// Words with their counts, commonest first.
    pub(crate) words: Vec<(String, u64)>,
    pub(crate) corpus_words: usize,
    /// The writing system by which the words were normalised.
    pub(crate) writing: WritingSystem,
    input: Matrix,
    output: Matrix,
}

impl TrainedModel {
    /// A row per word, then a row per bucket of n-grams.
    pub(crate) fn input_rows(&self) -> impl ExactSizeIterator<Item = &[f32]> {
        self.input.rows(self.settings.dimension)
    }

    pub(crate) fn output_rows(&self) -> impl ExactSizeIterator<Item = &[f32]> {
        self.output.rows(self.settings.dimension)
    }
}

/// A corpus made ready for training.
pub(crate) struct Trainer {
    settings: Resolved,
    seed: u64,
    vocabulary: TrainingVocabulary,
    /// The texts as indices into the vocabulary.
    texts: Vec<Vec<u32>>,
    corpus_words: usize,
    writing: WritingSystem,
}

impl Trainer {
    /// None if no word is frequent enough to train on.
    pub(crate) fn new(corpus: &Corpus, settings: &TrainingSettings, seed: u64) -> Option<Self> {
        let settings = settings.resolve(corpus);
        let (vocabulary, indices) = TrainingVocabulary::new(corpus, &settings);
        let known = |word: u32| indices[word as usize];
        let texts = corpus.sequences().map(|text| text.filter_map(known).collect()).collect();
        let (corpus_words, writing) = (corpus.len(), corpus.writing().clone());
        (vocabulary.len() > 0).then_some(Self {
            settings,
            seed,
            vocabulary,
            texts,
            corpus_words,
            writing,
        })
    }

    /// A hash that is equal for two trainers if and only if they would give the same model.
    pub(crate) fn fingerprint(&self) -> String {
        let mut hasher = Sha256::new();
        hasher.update(format!("{ALGORITHM_VERSION} {} {:?}", self.seed, self.settings));
        if !self.writing.is_default() {
            hasher.update(self.writing.to_json());
        }
        for (word, count) in &self.vocabulary.words {
            hasher.update(format!("{word}\0{count}\0"));
        }
        for text in &self.texts {
            let indices = text.iter().chain(&[u32::MAX]).flat_map(|index| index.to_le_bytes());
            hasher.update(indices.collect::<Vec<u8>>());
        }
        hex(&hasher.finalize())
    }

    pub(crate) fn train(self, observer: &dyn Observer) -> TrainedModel {
        let Self { settings, seed, vocabulary, texts, corpus_words, writing } = self;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let rows = vocabulary.len() + settings.buckets;
        let mut input = Matrix::random(rows, settings.dimension, INITIAL_LENGTH, rng.r#gen());
        let mut output = Matrix::zeros(vocabulary.len(), settings.dimension);
        let mut passages: Vec<&[u32]> =
            texts.iter().flat_map(|t| t.chunks(PASSAGE_WORDS)).collect();
        let per_round = passages.len() / FEWEST_ROUNDS;
        let shard_count = (per_round / PASSAGES_PER_SHARD).clamp(SHARDS[0], SHARDS[1]);
        let per_shard = (per_round / shard_count).clamp(1, PASSAGES_PER_SHARD);
        let mut shards: Vec<Shard> =
            (0..shard_count).map(|_| Shard::new(&vocabulary, &settings, rng.r#gen())).collect();
        let rounds = settings.epochs * passages.len().div_ceil(shard_count * per_shard);
        let damping =
            Damping::new(&vocabulary, rows, shard_count, per_shard as f64 / passages.len() as f64);
        observer.begin("training", rounds as u64);
        let mut done = 0;
        for _ in 0..settings.epochs {
            passages.shuffle(&mut rng);
            for round in passages.chunks(shard_count * per_shard) {
                let rate = settings.learning_rate * (1.0 - done as f32 / rounds as f32);
                let busy = &mut shards[..round.len().div_ceil(per_shard)];
                busy.par_iter_mut().zip(round.par_chunks(per_shard)).for_each(|(shard, text)| {
                    shard.learn(text, &input, &output, rate);
                });
                shard::hand_back(busy, &vocabulary, &damping, &mut input, &mut output);
                done += 1;
                observer.advance(1);
            }
        }
        observer.end();
        drop(shards);
        TrainedModel { settings, words: vocabulary.words, corpus_words, writing, input, output }
    }
}
