//! Rows of floats in blocks of a cache line, and the arithmetic on them.
//!
//! The loops are plain, and inlined into [`vectorised`], which compiles them once for each
//! instruction set. The order of additions is fixed, so every processor gives the same bits.
//! They count by index, since an incremental build inlines neither `zip` nor `array::from_fn`.

use bytemuck::{Pod, Zeroable};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

const LANES: usize = 16;
/// The length of a random row. fastText starts near zero, and needs a large corpus to leave it.
/// From here, words with n-grams in common are alike before anything is learned.
const INITIAL_LENGTH: f32 = 7.0;

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct Block([f32; LANES]);

/// Rows padded with zeros to a whole number of blocks.
#[derive(Default)]
pub(super) struct Matrix {
    pub(super) blocks: Vec<Block>,
    /// Blocks in a row.
    pub(super) width: usize,
}

impl Matrix {
    pub(super) fn zeros(rows: usize, dimension: usize) -> Self {
        let width = dimension.div_ceil(LANES);
        Self { blocks: vec![Block::default(); rows * width], width }
    }

    pub(super) fn random(rows: usize, dimension: usize, seed: u64) -> Self {
        const ROWS_PER_TASK: usize = 4096;
        let mut matrix = Self::zeros(rows, dimension);
        let width = matrix.width;
        let bound = INITIAL_LENGTH * (3.0 / dimension as f32).sqrt();
        matrix.blocks.par_chunks_mut(ROWS_PER_TASK * width).enumerate().for_each(|(task, rows)| {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed.wrapping_add(task as u64));
            for row in rows.chunks_mut(width) {
                for value in &mut bytemuck::cast_slice_mut::<_, f32>(row)[..dimension] {
                    *value = (2.0 * rng.r#gen::<f32>() - 1.0) * bound;
                }
            }
        });
        matrix
    }

    pub(super) fn rows(&self, dimension: usize) -> impl ExactSizeIterator<Item = &[f32]> {
        self.blocks.chunks(self.width).map(move |row| &bytemuck::cast_slice(row)[..dimension])
    }

    /// Makes room for this many rows, whose content is then unspecified.
    pub(super) fn resize(&mut self, rows: usize) {
        self.blocks.resize(self.blocks.len().max(rows * self.width), Block::default());
    }

    #[inline(always)]
    pub(super) fn row(&self, row: u32) -> &[Block] {
        &self.blocks[row as usize * self.width..][..self.width]
    }

    #[inline(always)]
    pub(super) fn row_mut(&mut self, row: u32) -> &mut [Block] {
        &mut self.blocks[row as usize * self.width..][..self.width]
    }
}

/// Runs `work`, which must be `#[inline(always)]`, with the best instructions of this processor.
#[inline(always)]
pub(super) fn vectorised(work: impl FnOnce()) {
    pulp::Arch::new().dispatch(work);
}

/// `target = each(target, source)`, lane by lane.
#[inline(always)]
pub(super) fn combine(target: &mut [Block], source: &[Block], each: impl Fn(f32, f32) -> f32) {
    for block in 0..target.len().min(source.len()) {
        let (mut lanes, new) = (target[block].0, source[block].0);
        for lane in 0..LANES {
            lanes[lane] = each(lanes[lane], new[lane]);
        }
        target[block].0 = lanes;
    }
}

#[inline(always)]
pub(super) fn add(target: &mut [Block], source: &[Block]) {
    combine(target, source, |old, new| old + new);
}

#[inline(always)]
pub(super) fn add_scaled(target: &mut [Block], source: &[Block], scale: f32) {
    combine(target, source, |old, new| old + scale * new);
}

/// Scales a vector down to `limit` if it is longer.
#[inline(always)]
pub(super) fn shorten(vector: &mut [Block], limit: f32) {
    let squared = dot(vector, vector);
    if squared > limit * limit {
        let scale = limit / squared.sqrt();
        vector.iter_mut().for_each(|block| block.0 = block.0.map(|value| scale * value));
    }
}

#[inline(always)]
pub(super) fn dot(a: &[Block], b: &[Block]) -> f32 {
    let mut sums = [0.0; LANES];
    for block in 0..a.len().min(b.len()) {
        let (a, b) = (a[block].0, b[block].0);
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    // Or the compiler narrows the loop above to the width of the last additions below.
    let mut sums = std::hint::black_box(sums);
    for half in [8, 4] {
        for lane in 0..half {
            sums[lane] += sums[lane + half];
        }
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}
