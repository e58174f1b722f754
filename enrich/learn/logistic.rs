//! Logistic regression on a few features, which falls back on a prior where data is scarce.

use linfa_linalg::cholesky::SolveCInplace;
use ndarray::{Array2, Axis, arr1};

use super::sigmoid;

/// The precision of the Gaussian prior on each weight.
const PRIOR_STRENGTH: f64 = 1.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Logistic<const N: usize> {
    pub(crate) weights: [f64; N],
}

impl<const N: usize> Logistic<N> {
    pub(crate) fn probability(&self, features: &[f64; N]) -> f64 {
        sigmoid(self.weights.iter().zip(features).map(|(weight, value)| weight * value).sum())
    }

    /// The likeliest weights given the examples, with `self` as the prior.
    pub(crate) fn refined(&self, examples: &[([f64; N], bool)]) -> Self {
        let weighted: Vec<_> =
            examples.iter().map(|&(features, label)| (features, label, 1.0)).collect();
        self.refined_by_weight(&weighted)
    }

    /// The likeliest weights given weighted examples, with `self` as the prior. They are found by
    /// Newton's method.
    pub(crate) fn refined_by_weight(&self, examples: &[([f64; N], bool, f64)]) -> Self {
        let mut model = *self;
        for _ in 0..100 {
            let mut gradient: [f64; N] =
                std::array::from_fn(|i| PRIOR_STRENGTH * (model.weights[i] - self.weights[i]));
            let mut curvature = [[0.0; N]; N];
            for (features, label, cases) in examples {
                let probability = model.probability(features);
                for (i, row) in curvature.iter_mut().enumerate() {
                    gradient[i] += cases * (probability - f64::from(*label)) * features[i];
                    for (cell, other) in row.iter_mut().zip(features) {
                        *cell += cases * probability * (1.0 - probability) * features[i] * other;
                    }
                }
            }
            let mut hessian = Array2::from_shape_fn((N, N), |(i, j)| {
                curvature[i][j] + PRIOR_STRENGTH * f64::from(i == j)
            });
            // The prior makes the Hessian positive definite, unless a feature is not a number.
            let Ok(step) = hessian.solvec_into(arr1(&gradient).insert_axis(Axis(1))) else { break };
            // A full step overshoots when the prior is far from the data.
            let length = step.fold(0.0, |longest, part| part.abs().max(longest));
            for (weight, part) in model.weights.iter_mut().zip(&step) {
                *weight -= part / length.max(1.0);
            }
            if length < 1e-6 {
                break;
            }
        }
        model
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_moves_only_the_weights_that_it_bears_on() {
        let examples: Vec<_> = (0..5000).map(|i| ([1.0, 0.0], i % 5 == 0)).collect();
        let model = Logistic { weights: [4.0, 2.0] }.refined(&examples);
        assert!((model.probability(&[1.0, 0.0]) - 0.2).abs() < 0.002);
        assert!((model.weights[1] - 2.0).abs() < 1e-9);
    }
}
