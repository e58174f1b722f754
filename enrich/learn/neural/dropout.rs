//! Dropout: each step of training does without some values, so that none is relied on alone.

use rand::RngCore;

use crate::learn::lanes::{Block, LANES, combine};

/// A factor for each value: zero, or what makes up for the zeros.
pub(crate) struct Dropout(Vec<Block>);

impl Dropout {
    pub(crate) fn draw(blocks: usize, share: f32, rng: &mut impl RngCore) -> Self {
        let (threshold, scale) = threshold_and_scale(share);
        let mut factors = vec![Block::default(); blocks];
        let mut draws = vec![0_u8; blocks * LANES];
        rng.fill_bytes(&mut draws);
        for (factor, draw) in bytemuck::cast_slice_mut(&mut factors).iter_mut().zip(draws) {
            *factor = if draw >= threshold { scale } else { 0.0 };
        }
        Self(factors)
    }

    /// Multiplies by the factors. It is applied to values in the forward pass, and to their
    /// gradients in the backward pass.
    pub(crate) fn apply(&self, values: &mut [Block]) {
        combine(values, &self.0, |value, factor| value * factor);
    }
}

/// Dropout for sparse features: appends most of them to `kept`, strengthened to make up for the rest.
pub(crate) fn thin(
    features: &[(u32, f32)],
    share: f32,
    rng: &mut impl RngCore,
    kept: &mut Vec<(u32, f32)>,
) {
    let (threshold, scale) = threshold_and_scale(share);
    let mut end = kept.len();
    kept.resize(end + features.len(), (0, 0.0));
    for features in features.chunks(8) {
        // The loop has no branch, since a random draw cannot be predicted.
        for (&(row, strength), draw) in features.iter().zip(rng.next_u64().to_le_bytes()) {
            kept[end] = (row, scale * strength);
            end += usize::from(draw >= threshold);
        }
    }
    kept.truncate(end);
}

/// A value is kept if a random byte reaches the threshold, and is then multiplied by the scale.
fn threshold_and_scale(share: f32) -> (u8, f32) {
    let threshold = (share * 256.0) as u8;
    (threshold, 256.0 / (256.0 - f32::from(threshold)))
}
