//! Layer 3: small learners that turn evidence into probabilities.

mod boosting;
mod crf;
mod cue;
mod directed;
pub(crate) mod lanes;
mod logistic;
mod multilabel;
pub(crate) mod neural;
mod unlabelled;

pub(crate) use boosting::{Boosting, Examples, Forest};
pub(crate) use crf::{Crf, Lattice};
pub(crate) use cue::{Cue, CueLists, hash_text, mix};
pub(crate) use directed::{DirectedModel, ForwardModel, Relation, RelationScores};
pub(crate) use logistic::Logistic;
pub(crate) use multilabel::{LabelledExample, Multilabel};
pub(crate) use unlabelled::Unlabelled;

pub(crate) fn sigmoid(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// The log-odds of a probability, kept away from the infinities.
pub(crate) fn logit(probability: f64) -> f64 {
    let probability = probability.clamp(1e-4, 1.0 - 1e-4);
    (probability / (1.0 - probability)).ln()
}

/// A number from 0 to 1 that is random, but fixed for a seed and a key.
pub(crate) fn stable_uniform(seed: u64, key: u64) -> f32 {
    (mix(mix(seed, key), key) >> 40) as f32 / (1 << 24) as f32
}
