//! The distributional contexts of a corpus's words: the words on either side of each.
//!
//! The trained embeddings are mostly of a word's spelling. These say only how it is used, and so can
//! join forms that look nothing alike.

use ndarray::{Array2, ArrayView1, ArrayViewMut1, Axis};
use rayon::prelude::*;

use super::scale_to_unit;
use crate::corpus::{Corpus, WordId};
use crate::learn::{hash_text, mix};

/// The most occurrences that are kept of a word, evenly spread over the corpus.
const SAMPLE: u64 = 400;
/// A word with fewer occurrences has no vector.
const FEWEST_OCCURRENCES: u64 = 3;
const DIMENSION: usize = 192;
/// Punctuation marks share this many numbers, which follow those of the words.
const MARKS: u32 = 32;
/// The rounds of expectation maximisation, and the weight of its prior in occurrences.
const ROUNDS: usize = 8;
const PRIOR_OCCURRENCES: f32 = 1.0;
/// The weight of the overall distribution, against what is seen beside one neighbour.
const SMOOTHING: f32 = 1.0;

/// A neighbour and its side: twice its number, and one more if it stands on the right.
type Context = u32;

pub(crate) struct Contexts {
    /// By word: the two contexts of each sampled occurrence.
    samples: Vec<Vec<[Context; 2]>>,
    /// By word: its row of `vectors`.
    rows: Vec<Option<u32>>,
    vectors: Array2<f32>,
}

impl Contexts {
    pub(crate) fn new(corpus: &Corpus) -> Self {
        let words = corpus.words().len() as u32;
        let frequencies: Vec<u64> = (0..words).map(|word| corpus.frequency(word)).collect();
        let mut samples = vec![Vec::new(); words as usize];
        let mut seen = vec![0_u64; (words + MARKS) as usize];
        for text in corpus.texts() {
            let numbers = text.tokens().map(|token| {
                token
                    .word
                    .unwrap_or_else(|| words + (hash_text(token.surface) % u64::from(MARKS)) as u32)
            });
            let numbers: Vec<u32> = [words].into_iter().chain(numbers).chain([words]).collect();
            for window in numbers.windows(3) {
                let word = window[1] as usize;
                if word < samples.len()
                    && seen[word].is_multiple_of(frequencies[word].div_ceil(SAMPLE))
                {
                    samples[word].push([2 * window[0], 2 * window[2] + 1]);
                }
                seen[word] += 1;
            }
        }
        let frequent: Vec<usize> =
            (0..samples.len()).filter(|&word| frequencies[word] >= FEWEST_OCCURRENCES).collect();
        let mut rows = vec![None; samples.len()];
        (0..).zip(&frequent).for_each(|(row, &word)| rows[word] = Some(row));
        let (mut vectors, tokens) = (Array2::zeros((frequent.len(), DIMENSION)), seen.iter().sum());
        let filled = vectors.axis_iter_mut(Axis(0)).into_par_iter().zip(&frequent);
        filled.for_each(|(vector, &word)| fill(vector, &samples[word], &seen, tokens));
        Self { samples, rows, vectors }
    }

    /// A word's vector of contexts, of length 1. None if the word is too rare.
    pub(crate) fn vector(&self, word: WordId) -> Option<ArrayView1<'_, f32>> {
        Some(self.vectors.row(self.rows[word as usize]? as usize))
    }

    /// The vectors of words that all have one.
    pub(crate) fn matrix(&self, words: &[WordId]) -> Array2<f32> {
        let rows = words.iter().filter_map(|&word| Some(self.rows[word as usize]? as usize));
        self.vectors.select(Axis(0), &Vec::from_iter(rows))
    }

    /// For each word, the share of its occurrences that stand where each class of words stands.
    ///
    /// `labels` has the class of those words that have just one. A word's own label is never used
    /// for it, so that its shares are what they would be if it were unknown.
    pub(crate) fn class_shares(&self, labels: &[Option<usize>], classes: usize) -> Array2<f32> {
        // A frequent word tells more than a rare one, but not in proportion.
        let weight = |word: usize| (self.samples[word].len() as f32).sqrt().recip();
        let mut counts = Array2::<f32>::zeros((2 * (labels.len() + MARKS as usize), classes));
        let mut prior = vec![1.0_f32; classes];
        for (word, class) in
            labels.iter().enumerate().filter_map(|(word, label)| Some((word, (*label)?)))
        {
            for &context in self.samples[word].as_flattened() {
                counts[[context as usize, class]] += weight(word);
                prior[class] += weight(word);
            }
        }
        let total: f32 = prior.iter().sum();
        prior.iter_mut().for_each(|share| *share /= total);

        let mut shares = Array2::zeros((labels.len(), classes));
        shares.axis_iter_mut(Axis(0)).into_par_iter().enumerate().for_each(|(word, mut row)| {
            let sorted = sorted_contexts(&self.samples[word]);
            let mut likelihoods = vec![1.0; self.samples[word].len() * classes];
            for (occurrence, likelihood) in
                self.samples[word].iter().zip(likelihoods.chunks_mut(classes))
            {
                for &context in occurrence {
                    let repeats = sorted.partition_point(|&c| c <= context)
                        - sorted.partition_point(|&c| c < context);
                    for class in 0..classes {
                        let from_this_word = if labels[word] == Some(class) {
                            repeats as f32 * weight(word)
                        } else {
                            0.0
                        };
                        let others = (counts[[context as usize, class]] - from_this_word).max(0.0);
                        likelihood[class] *= others / prior[class] + SMOOTHING;
                    }
                }
            }
            row.assign(&ndarray::aview1(&mixture(&likelihoods, &prior)));
        });
        shares
    }
}

fn sorted_contexts(sample: &[[Context; 2]]) -> Vec<Context> {
    let mut contexts = sample.as_flattened().to_vec();
    contexts.sort_unstable();
    contexts
}

/// Pointwise mutual information with each context, hashed into a few dimensions.
fn fill(
    mut vector: ArrayViewMut1<'_, f32>,
    sample: &[[Context; 2]],
    frequencies: &[u64],
    tokens: u64,
) {
    for same in sorted_contexts(sample).chunk_by(|a, b| a == b) {
        let expected =
            sample.len() as f32 * frequencies[same[0] as usize / 2] as f32 / tokens as f32;
        // The constant keeps a neighbour that is met once, by chance, from weighing most.
        let weight = (same.len() as f32 / (expected + 0.5)).ln_1p();
        let hash = mix(1, same[0].into());
        vector[(hash >> 32) as usize % DIMENSION] += if hash & 1 == 0 { weight } else { -weight };
    }
    scale_to_unit(vector);
}

/// The shares of the classes that best explain some occurrences, from each one's likelihoods.
fn mixture(likelihoods: &[f32], prior: &[f32]) -> Vec<f32> {
    let occurrences = likelihoods.len() / prior.len();
    let mut shares = prior.to_vec();
    for _ in 0..ROUNDS.min(occurrences) {
        let mut expected: Vec<f32> = prior.iter().map(|share| PRIOR_OCCURRENCES * share).collect();
        for likelihood in likelihoods.chunks(prior.len()) {
            let total: f32 = likelihood.iter().zip(&shares).map(|(a, b)| a * b).sum();
            for class in 0..prior.len() {
                expected[class] += likelihood[class] * shares[class] / total;
            }
        }
        shares =
            expected.iter().map(|count| count / (occurrences as f32 + PRIOR_OCCURRENCES)).collect();
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::corpus::DocumentBuilder;

    #[test]
    fn a_homograph_is_shared_between_the_classes_whose_contexts_it_has() {
        let text = "li rois est . li mur est . il vint ci . il fu ci . li pas est . li pas est . li pas est . il pas ci . ";
        let (mut document, mut corpus) = (DocumentBuilder::default(), Corpus::default());
        text.repeat(20)
            .split_whitespace()
            .for_each(|token| document.push([token, "", ""], 1, Default::default()));
        corpus.add("text".into(), document.document);
        let word = |word| corpus.words().get(word).unwrap();
        let mut labels = vec![None; corpus.words().len()];
        // The label of `pas` is misleading, and must not count.
        for (name, class) in [("rois", 0), ("mur", 0), ("vint", 1), ("fu", 1), ("pas", 1)] {
            labels[word(name) as usize] = Some(class);
        }
        let contexts = Contexts::new(&corpus);
        let as_noun = contexts.class_shares(&labels, 2)[[word("pas") as usize, 0]];
        assert!((as_noun - 0.75).abs() < 0.03, "{as_noun}");
        let cosine =
            |a, b| contexts.vector(word(a)).unwrap().dot(&contexts.vector(word(b)).unwrap());
        assert!(cosine("rois", "mur") > 0.99 && cosine("rois", "vint") < 0.1);
    }
}
