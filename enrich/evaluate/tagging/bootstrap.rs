//! How much of a gain is the luck of the test's sentences.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::Serialize;

const RESAMPLINGS: usize = 2000;

/// A gain in points, with its 95% interval.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Interval {
    pub(crate) gain: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Interval {
    /// From each sentence's words gained and words scored. Whole sentences are drawn, since
    /// errors within one are not independent. None if no word is scored.
    pub(super) fn paired(sentences: &[(i64, i64)], seed: u64) -> Option<Self> {
        let gain = |drawn: &mut dyn Iterator<Item = (i64, i64)>| {
            let (gained, words) = drawn.fold((0, 0), |(gained, words), sentence| {
                (gained + sentence.0, words + sentence.1)
            });
            (words > 0).then(|| 100.0 * gained as f64 / words as f64)
        };
        let observed = gain(&mut sentences.iter().copied())?;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let resample =
            |_| gain(&mut sentences.iter().map(|_| sentences[rng.gen_range(0..sentences.len())]));
        let mut gains: Vec<f64> = (0..RESAMPLINGS).filter_map(resample).collect();
        gains.sort_by(f64::total_cmp);
        let tail = gains.len() / 40;
        Some(Self { gain: observed, low: *gains.get(tail)?, high: gains[gains.len() - 1 - tail] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_that_of_the_normal_approximation() {
        // A gain of one word in ten, in half of 400 sentences: 5 points, with a standard error of 0.25.
        let sentences: Vec<(i64, i64)> = (0..400).map(|index| (index % 2, 10)).collect();
        let Interval { gain, low, high } = Interval::paired(&sentences, 1).unwrap();
        assert!(
            gain == 5.0 && (low - 4.51).abs() < 0.06 && (high - 5.49).abs() < 0.06,
            "{low} {high}"
        );
    }
}
