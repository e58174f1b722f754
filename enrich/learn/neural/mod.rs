//! The layers of a small neural network, each with its gradient and its update.

mod adam;
mod dropout;
mod lstm;
mod product;
mod table;

pub(crate) use self::dropout::{Dropout, thin};
pub(crate) use self::lstm::{Direction, Lstm, LstmOptimiser, PackedOrder, Trace};
pub(crate) use self::table::{EmbeddingTable, TableOptimiser};

/// Turns scores into probabilities.
pub(crate) fn softmax(scores: &mut [f32]) {
    let best = scores.iter().copied().fold(f32::MIN, f32::max);
    let mut total = 0.0;
    for score in scores.iter_mut() {
        *score = exp(*score - best);
        total += *score;
    }
    for score in scores {
        *score /= total;
    }
}

/// An approximate exponential, within a ten-thousandth of `f32::exp`. That one is not vectorised,
/// and differs between systems.
#[inline(always)]
fn exp(x: f32) -> f32 {
    /// Adding this rounds to a whole number, and leaves that number in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let power = x.clamp(-40.0, 40.0) * std::f32::consts::LOG2_E;
    let shifted = power + ROUNDER;
    let rest = (power - (shifted - ROUNDER)) * std::f32::consts::LN_2;
    let series = 1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest * (1.0 / 24.0))));
    f32::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 23))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_exponential_is_close_to_the_standard_one() {
        for hundredths in -3900..3900 {
            let x = hundredths as f32 / 100.0;
            assert!((super::exp(x) / x.exp() - 1.0).abs() < 1e-4, "{x}");
        }
    }
}
