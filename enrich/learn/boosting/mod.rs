//! Gradient-boosted trees for a yes-or-no question.
//!
//! `linfa-trees` grows single trees, without boosting or probabilities.

mod bins;
mod grow;
mod tree;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use self::bins::Bins;
use self::grow::{Gradient, Grower};
use self::tree::Tree;

/// The share of the features that each tree may use.
const FEATURE_SHARE: f64 = 0.5;
/// This is gradient-based sampling. A row whose gradient is less than this is shown to a tree only
/// by chance, and then weighs more. Most rows are soon predicted well, so a tree is grown from a
/// small part of them.
const TELLING_SLOPE: f32 = 0.1;

/// The settings of gradient boosting. Twice the shrinkage needs half the trees, and is a little
/// coarser.
#[derive(Clone, Copy)]
pub(crate) struct Boosting {
    pub(crate) trees: usize,
    /// The part of each tree's correction that is taken.
    pub(crate) shrinkage: f32,
}

/// Rows of features, each with its answer and its weight.
#[derive(Debug, Default)]
pub(crate) struct Examples {
    features: Vec<f32>,
    labels: Vec<bool>,
    weights: Vec<f32>,
}

impl Examples {
    pub(crate) fn push(&mut self, features: &[f32], label: bool, weight: f32) {
        self.features.extend_from_slice(features);
        self.labels.push(label);
        self.weights.push(weight);
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.features.extend(&other.features);
        self.labels.extend(&other.labels);
        self.weights.extend(&other.weights);
    }

    pub(crate) fn positives(&self) -> usize {
        self.labels.iter().filter(|&&label| label).count()
    }

    /// Each row's features, answer and weight.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&[f32], bool, f32)> {
        let rows = self.features.chunks(self.width().max(1));
        rows.zip(&self.labels)
            .zip(&self.weights)
            .map(|((row, &label), &weight)| (row, label, weight))
    }

    fn width(&self) -> usize {
        self.features.len() / self.labels.len().max(1)
    }
}

/// Trees that correct a first guess, which is the first feature, as log-odds.
/// With few examples they find little to correct, and the guess stands.
#[derive(Serialize, Deserialize)]
pub(crate) struct Forest {
    /// The bias and the slope of the guess.
    guess: [f32; 2],
    trees: Vec<Tree>,
}

impl Forest {
    pub(crate) fn train(
        examples: &Examples,
        Boosting { trees, shrinkage }: Boosting,
        seed: u64,
    ) -> Self {
        let guesses: Vec<_> = examples
            .iter()
            .map(|(row, label, weight)| ([1.0, row[0].into()], label, weight.into()))
            .collect();
        let guess = super::Logistic { weights: [0.0, 1.0] }.refined_by_weight(&guesses);
        let mut forest =
            Self { guess: guess.weights.map(|weight| weight as f32), trees: Vec::new() };
        if examples.positives() == 0 {
            return forest;
        }
        let mut scores: Vec<f32> = examples.iter().map(|(row, ..)| forest.log_odds(row)).collect();
        let bins = Bins::new(examples);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let usable = (examples.width() as f64 * FEATURE_SHARE).ceil() as usize;
        for _ in 0..trees {
            let features = rand::seq::index::sample(&mut rng, examples.width(), usable).into_vec();
            let mut grower = Grower::new(&bins, features, shrinkage);
            for (row, (score, (_, label, weight))) in scores.iter().zip(examples.iter()).enumerate()
            {
                let probability = 1.0 / (1.0 + (-score).exp());
                let slope = weight * (probability - f32::from(label));
                let chance = (slope.abs() / TELLING_SLOPE).min(1.0);
                if rng.r#gen::<f32>() < chance {
                    let curvature = weight * probability * (1.0 - probability);
                    grower.add(
                        row,
                        Gradient { slope: slope / chance, curvature: curvature / chance },
                    );
                }
            }
            forest.trees.push(grower.grow(&mut scores));
        }
        forest
    }

    /// Keeps only this share of the trees' correction to the guess.
    pub(crate) fn damped(mut self, share: f32) -> Self {
        for leaf in self.trees.iter_mut().flat_map(|tree| &mut tree.leaves) {
            *leaf *= share;
        }
        self
    }

    /// Whether the trees use only this many features. A forest that is read from a file must be
    /// checked for that.
    pub(crate) fn fits(&self, features: usize) -> bool {
        self.trees.iter().all(|tree| tree.fits(features))
    }

    pub(crate) fn log_odds(&self, features: &[f32]) -> f32 {
        let [bias, slope] = self.guess;
        bias + slope * features[0] + Tree::sum(&self.trees, features)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::{sigmoid, stable_uniform};

    #[test]
    fn trees_learn_an_interaction_and_its_true_rate() {
        let mut examples = Examples::default();
        for row in 0..8000 {
            let [x, y, luck] = [1, 2, 3].map(|seed| stable_uniform(seed, row));
            let rate = if x > 0.5 && y < 0.5 { 0.8 } else { 0.1 };
            examples.push(&[0.0, x, y], luck < rate, 1.0);
        }
        let forest = Forest::train(&examples, Boosting { trees: 100, shrinkage: 0.08 }, 1);
        let mean = |x: f32, y: f32| {
            let near = |i| [0.0, x + 0.4 * stable_uniform(4, i), y + 0.4 * stable_uniform(5, i)];
            (0..200).map(|i| sigmoid(forest.log_odds(&near(i)).into())).sum::<f64>() / 200.0
        };
        assert!((mean(0.55, 0.05) - 0.8).abs() < 0.05, "{}", mean(0.55, 0.05));
        assert!((mean(0.55, 0.55) - 0.1).abs() < 0.05, "{}", mean(0.55, 0.55));

        let row = [0.0, 0.7, 0.2];
        let (corrected, guess) = (forest.log_odds(&row), forest.guess[0]);
        let halfway = forest.damped(0.5).log_odds(&row);
        assert!((halfway - (corrected + guess) / 2.0).abs() < 1e-4, "{halfway}");
    }
}
