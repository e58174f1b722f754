//! Rows of floats in blocks of a cache line, and the arithmetic on them.
//!
//! The loops are plain, and inlined into [`vectorised`], which compiles them once for each
//! instruction set. The order of additions is fixed, so every processor gives the same bits.
//! They count by index, since an incremental build inlines neither `zip` nor `array::from_fn`.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub(crate) const LANES: usize = 16;

#[derive(Clone, Copy, Default, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C, align(64))]
pub(crate) struct Block(pub(crate) [f32; LANES]);

/// Rows padded with zeros to a whole number of blocks.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Matrix {
    pub(crate) blocks: Vec<Block>,
    /// Blocks in a row.
    pub(crate) width: usize,
}

impl Matrix {
    pub(crate) fn zeros(rows: usize, dimension: usize) -> Self {
        let width = dimension.div_ceil(LANES);
        Self { blocks: vec![Block::default(); rows * width], width }
    }

    /// A random matrix whose rows have about this `length`.
    pub(crate) fn random(rows: usize, dimension: usize, length: f32, seed: u64) -> Self {
        const ROWS_PER_TASK: usize = 4096;
        let mut matrix = Self::zeros(rows, dimension);
        let width = matrix.width;
        let bound = length * (3.0 / dimension as f32).sqrt();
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

    pub(crate) fn rows(&self, dimension: usize) -> impl ExactSizeIterator<Item = &[f32]> {
        self.blocks.chunks(self.width).map(move |row| &bytemuck::cast_slice(row)[..dimension])
    }

    pub(crate) fn height(&self) -> usize {
        self.blocks.len() / self.width
    }

    pub(crate) fn has_shape(&self, rows: usize, dimension: usize) -> bool {
        self.width * LANES == dimension && self.blocks.len() == rows * self.width
    }

    /// The rows in a range, one after the other.
    pub(crate) fn band(&self, rows: Range<usize>) -> &[Block] {
        &self.blocks[rows.start * self.width..rows.end * self.width]
    }

    pub(crate) fn band_mut(&mut self, rows: Range<usize>) -> &mut [Block] {
        &mut self.blocks[rows.start * self.width..rows.end * self.width]
    }

    /// The transpose of a matrix whose height is a whole number of blocks.
    pub(crate) fn transposed(&self) -> Self {
        let height = self.height() / LANES;
        let mut transposed = Self::zeros(self.width * LANES, self.height());
        for band in 0..height {
            for column in 0..self.width {
                let square: [Block; LANES] = std::array::from_fn(|row| {
                    self.blocks[(band * LANES + row) * self.width + column]
                });
                for lane in 0..LANES {
                    let target = &mut transposed.blocks[(column * LANES + lane) * height + band];
                    for (value, row) in target.0.iter_mut().zip(&square) {
                        *value = row.0[lane];
                    }
                }
            }
        }
        transposed
    }

    /// Makes room for this many rows, whose content is then unspecified.
    pub(crate) fn resize(&mut self, rows: usize) {
        self.blocks.resize(self.blocks.len().max(rows * self.width), Block::default());
    }

    #[inline(always)]
    pub(crate) fn row(&self, row: u32) -> &[Block] {
        &self.blocks[row as usize * self.width..][..self.width]
    }

    #[inline(always)]
    pub(crate) fn row_mut(&mut self, row: u32) -> &mut [Block] {
        &mut self.blocks[row as usize * self.width..][..self.width]
    }
}

/// Runs `work`, which must be `#[inline(always)]`, with the best instructions of this processor.
#[inline(always)]
pub(crate) fn vectorised(work: impl FnOnce()) {
    pulp::Arch::new().dispatch(work);
}

/// `target = each(target, source)`, lane by lane.
#[inline(always)]
pub(crate) fn combine(target: &mut [Block], source: &[Block], each: impl Fn(f32, f32) -> f32) {
    for block in 0..target.len().min(source.len()) {
        let (mut lanes, new) = (target[block].0, source[block].0);
        for lane in 0..LANES {
            lanes[lane] = each(lanes[lane], new[lane]);
        }
        target[block].0 = lanes;
    }
}

#[inline(always)]
pub(crate) fn add(target: &mut [Block], source: &[Block]) {
    combine(target, source, |old, new| old + new);
}

#[inline(always)]
pub(crate) fn add_scaled(target: &mut [Block], source: &[Block], scale: f32) {
    combine(target, source, |old, new| old + scale * new);
}

/// Scales a vector down to `limit` if it is longer.
#[inline(always)]
pub(crate) fn shorten(vector: &mut [Block], limit: f32) {
    let squared = dot(vector, vector);
    if squared > limit * limit {
        let scale = limit / squared.sqrt();
        vector.iter_mut().for_each(|block| block.0 = block.0.map(|value| scale * value));
    }
}

#[inline(always)]
pub(crate) fn dot(a: &[Block], b: &[Block]) -> f32 {
    let mut sums = [0.0; LANES];
    for block in 0..a.len().min(b.len()) {
        let (a, b) = (a[block].0, b[block].0);
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    // Without `black_box`, the compiler narrows the loop above to the width of the last additions
    // below.
    let mut sums = std::hint::black_box(sums);
    for half in [8, 4] {
        for lane in 0..half {
            sums[lane] += sums[lane + half];
        }
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}
