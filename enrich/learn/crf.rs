//! A linear-chain conditional random field, trained by AdaGrad with dropout.

use rand::seq::SliceRandom;
use rand::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use super::neural::thin;

const LEARNING_RATE: f32 = 0.07;
/// The share of a word's features that each step does without. Otherwise the word itself would
/// explain everything, and nothing would be learned that holds of unknown words.
const DROPOUT: f32 = 0.35;
/// The squared gradient that every weight starts with.
const INERTIA: f32 = 0.1;

/// The features of a sentence's words, as rows of weights, each with how strongly it holds.
#[derive(Default)]
pub(crate) struct Lattice {
    features: Vec<(u32, f32)>,
    /// Where each word's features end.
    ends: Vec<usize>,
}

impl Lattice {
    pub(crate) fn push_word(&mut self, features: impl Iterator<Item = (u32, f32)>) {
        self.features.extend(features);
        self.ends.push(self.features.len());
    }

    fn words(&self) -> impl Iterator<Item = &[(u32, f32)]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.features[start..end])
    }

    fn thinned(&self, rng: &mut impl RngCore) -> Self {
        let mut thinned = Self::default();
        for word in self.words() {
            thin(word, DROPOUT, rng, &mut thinned.features);
            thinned.ends.push(thinned.features.len());
        }
        thinned
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Crf {
    pub(crate) tags: usize,
    /// Rows of a weight for each tag: first a row for each preceding tag, then one for each feature.
    pub(crate) weights: Vec<f32>,
}

impl Crf {
    /// `example` gives the features and the tags of a sentence. They are made anew in each epoch,
    /// since all of them together may not fit in memory.
    pub(crate) fn train<T>(
        sentences: &[T],
        example: impl Fn(&T) -> (Lattice, Vec<usize>),
        [features, tags]: [usize; 2],
        epochs: usize,
        seed: u64,
    ) -> Self {
        let mut crf = Self { tags, weights: vec![0.0; (tags + features) * tags] };
        let mut squares = vec![INERTIA; crf.weights.len()];
        let mut average = vec![0.0; crf.weights.len()];
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut order: Vec<_> = sentences.iter().collect();
        // The weights of the later epochs are averaged.
        let averaged = epochs.div_ceil(2);
        for epoch in 0..epochs {
            order.shuffle(&mut rng);
            for sentence in &order {
                let (lattice, truth) = example(sentence);
                crf.learn(&lattice.thinned(&mut rng), &truth, &mut squares);
            }
            if epoch + averaged >= epochs {
                for (mean, weight) in average.iter_mut().zip(&crf.weights) {
                    *mean += weight / averaged as f32;
                }
            }
        }
        Self { tags, weights: average }
    }

    pub(crate) fn has_shape(&self, features: usize, tags: usize) -> bool {
        self.tags == tags && self.weights.len() == (tags + features) * tags
    }

    fn row(&self, row: usize) -> &[f32] {
        &self.weights[row * self.tags..][..self.tags]
    }

    /// Adds what a feature says to a word's score for each tag.
    #[inline]
    pub(crate) fn add(&self, scores: &mut [f32], (row, strength): (u32, f32)) {
        for (score, weight) in scores.iter_mut().zip(self.row(self.tags + row as usize)) {
            *score += strength * weight;
        }
    }

    /// A score for each word and tag.
    pub(crate) fn emissions(&self, lattice: &Lattice) -> Vec<f32> {
        let mut scores = vec![0.0; lattice.ends.len() * self.tags];
        for (scores, features) in scores.chunks_mut(self.tags).zip(lattice.words()) {
            features.iter().for_each(|&feature| self.add(scores, feature));
        }
        scores
    }

    fn learn(&mut self, lattice: &Lattice, truth: &[usize], squares: &mut [f32]) {
        let tags = self.tags;
        let (mut by_word, mut by_transition) = self.marginals(self.emissions(lattice));
        truth.iter().enumerate().for_each(|(word, tag)| by_word[word * tags + tag] -= 1.0);
        truth.windows(2).for_each(|pair| by_transition[pair[0] * tags + pair[1]] -= 1.0);
        let mut step = |index: usize, gradient: f32| {
            squares[index] += gradient * gradient;
            self.weights[index] -= LEARNING_RATE * gradient / squares[index].sqrt();
        };
        by_transition.into_iter().enumerate().for_each(|(index, gradient)| step(index, gradient));
        // Most words are already right, and of the others only a few tags are in question.
        for (errors, features) in by_word.chunks(tags).zip(lattice.words()) {
            for (tag, error) in errors.iter().enumerate().filter(|(_, error)| error.abs() > 2e-3) {
                features.iter().for_each(|&(row, strength)| {
                    step((tags + row as usize) * tags + tag, strength * error)
                });
            }
        }
    }

    /// By forward-backward: the probability of each tag at each word, and the expected count of
    /// each transition.
    pub(crate) fn marginals(&self, mut emissions: Vec<f32>) -> (Vec<f32>, Vec<f32>) {
        let tags = self.tags;
        let transitions: Vec<f32> =
            self.weights[..tags * tags].iter().map(|weight| weight.exp()).collect();
        for scores in emissions.chunks_mut(tags) {
            let best = scores.iter().copied().fold(f32::MIN, f32::max);
            scores.iter_mut().for_each(|score| *score = (*score - best).max(-30.0).exp());
        }
        let words = emissions.len() / tags;
        let at = |word: usize| word * tags..(word + 1) * tags;

        let (mut forward, mut totals) = (emissions.clone(), vec![0.0; words]);
        for word in 0..words {
            let (earlier, current) = forward[..at(word).end].split_at_mut(at(word).start);
            if word > 0 {
                let mut arriving = vec![0.0; tags];
                for (from, row) in earlier[at(word - 1)].iter().zip(transitions.chunks(tags)) {
                    arriving
                        .iter_mut()
                        .zip(row)
                        .for_each(|(sum, transition)| *sum += from * transition);
                }
                current.iter_mut().zip(arriving).for_each(|(value, arriving)| *value *= arriving);
            }
            totals[word] = current.iter().sum();
            current.iter_mut().for_each(|value| *value /= totals[word]);
        }

        let (mut backward, mut by_transition) = (vec![1.0; tags], vec![0.0; tags * tags]);
        for word in (1..words).rev() {
            let onward: Vec<f32> = backward
                .iter()
                .zip(&emissions[at(word)])
                .map(|(b, e)| b * e / totals[word])
                .collect();
            let rows = transitions.chunks(tags).zip(by_transition.chunks_mut(tags));
            for ((row, counts), (backward, from)) in
                rows.zip(backward.iter_mut().zip(&mut forward[at(word - 1)]))
            {
                *backward = 0.0;
                for ((transition, onward), count) in row.iter().zip(&onward).zip(counts) {
                    *backward += transition * onward;
                    *count += *from * transition * onward;
                }
                *from *= *backward;
            }
        }
        (forward, by_transition)
    }

    /// The likeliest sequence of tags, by the Viterbi algorithm.
    pub(crate) fn best_path(&self, lattice: &Lattice) -> Vec<usize> {
        let tags = self.tags;
        let mut scores = self.emissions(lattice);
        let words = scores.len() / tags;
        let best_before = |scores: &[f32], next: Option<usize>| {
            let arriving =
                |from: usize| scores[from] + next.map_or(0.0, |next| self.row(from)[next]);
            (0..tags).map(|from| (from, arriving(from))).fold((0, f32::MIN), |best, candidate| {
                if candidate.1 > best.1 { candidate } else { best }
            })
        };
        for word in 1..words {
            let (earlier, current) = scores[(word - 1) * tags..].split_at_mut(tags);
            current[..tags]
                .iter_mut()
                .enumerate()
                .for_each(|(tag, score)| *score += best_before(earlier, Some(tag)).1);
        }
        let mut path = Vec::with_capacity(words);
        for scores in scores.chunks(tags).rev() {
            path.push(best_before(scores, path.last().copied()).0);
        }
        path.reverse();
        path
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn dynamic_programming_agrees_with_listing_every_path(weights in prop::collection::vec(-2.0_f32..2.0, 21)) {
            let crf = Crf { tags: 3, weights };
            let mut lattice = Lattice::default();
            (0..4).for_each(|word| lattice.push_word([(word, 1.0)].into_iter()));
            let paths: Vec<Vec<usize>> = (0..81).map(|n| vec![n % 3, n / 3 % 3, n / 9 % 3, n / 27]).collect();
            let odds = |path: &Vec<usize>| {
                let emitted: f32 = path.iter().enumerate().map(|(word, &tag)| crf.row(3 + word)[tag]).sum();
                (emitted + path.windows(2).map(|pair| crf.row(pair[0])[pair[1]]).sum::<f32>()).exp()
            };
            prop_assert_eq!(&crf.best_path(&lattice), paths.iter().max_by(|a, b| odds(a).total_cmp(&odds(b))).unwrap());

            let total: f32 = paths.iter().map(odds).sum();
            let expected = |count: &dyn Fn(&Vec<usize>) -> usize| paths.iter().map(|p| odds(p) * count(p) as f32).sum::<f32>() / total;
            let (by_word, by_transition) = crf.marginals(crf.emissions(&lattice));
            for (index, found) in by_word.iter().enumerate() {
                prop_assert!((found - expected(&|path| usize::from(path[index / 3] == index % 3))).abs() < 1e-4);
            }
            for (index, found) in by_transition.iter().enumerate() {
                let count = |path: &Vec<usize>| path.windows(2).filter(|pair| *pair == [index / 3, index % 3]).count();
                prop_assert!((found - expected(&count)).abs() < 1e-4);
            }
        }
    }
}
