//! Layer 3: small learners that turn evidence into probabilities.

mod logistic;

pub(crate) use logistic::Logistic;

pub(crate) fn sigmoid(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// The log-odds of a probability, kept finite at 0 and 1.
pub(crate) fn logit(probability: f64) -> f64 {
    let probability = probability.clamp(1e-6, 1.0 - 1e-6);
    (probability / (1.0 - probability)).ln()
}
