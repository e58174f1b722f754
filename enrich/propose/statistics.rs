//! Whether a count is more than chance would give.

/// Beyond this, [`surprise`] is significant at 0.001 (χ² with one degree of freedom).
pub(super) const SIGNIFICANT: f64 = 10.83;

/// The log-likelihood ratio test (Dunning's G²) of `hits` in `trials` against a rate. It is 0
/// unless there are more hits than expected.
pub(super) fn surprise(hits: f64, trials: f64, rate: f64) -> f64 {
    let rate = rate.clamp(1e-9, 1.0 - 1e-9);
    let term = |seen: f64, chance: f64| {
        if seen > 0.0 { seen * (seen / (trials * chance)).ln() } else { 0.0 }
    };
    if hits > trials * rate {
        2.0 * (term(hits, rate) + term(trials - hits, 1.0 - rate))
    } else {
        0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_excess_surprises() {
        // 2 (30 ln 3 + 70 ln 7/9)
        assert!((surprise(30.0, 100.0, 0.1) - 30.733).abs() < 0.001);
        assert_eq!(surprise(1.0, 100.0, 0.1), 0.0);
    }
}
