//! Features cut into quantiles, so that a split is found by counting and not by sorting.

use rayon::prelude::*;

use super::Examples;

pub(super) const BINS: usize = 64;
const SAMPLE: usize = 20_000;

pub(super) struct Bins {
    /// By feature: the largest value in each bin but the last.
    pub(super) edges: Vec<Vec<f32>>,
    /// Row after row: the bin of each feature.
    cells: Vec<u8>,
}

impl Bins {
    pub(super) fn new(examples: &Examples) -> Self {
        let (width, stride) = (examples.width(), examples.labels.len().div_ceil(SAMPLE));
        let sample = Vec::from_iter(examples.features.chunks(width).step_by(stride));
        let cut = |feature: usize| edges(sample.iter().map(|row| row[feature]).collect());
        let edges: Vec<Vec<f32>> = (0..width).into_par_iter().map(cut).collect();
        let mut cells = vec![0; examples.features.len()];
        cells.par_chunks_mut(width).zip(examples.features.par_chunks(width)).for_each(
            |(bins, row)| {
                for ((bin, &value), edges) in bins.iter_mut().zip(row).zip(&edges) {
                    *bin = edges.partition_point(|&edge| edge < value) as u8;
                }
            },
        );
        Self { edges, cells }
    }

    #[inline]
    pub(super) fn row(&self, row: usize) -> &[u8] {
        &self.cells[row * self.edges.len()..][..self.edges.len()]
    }
}

/// The edges of a feature's bins. They are quantiles, in which no value fills more than one bin, so
/// that rare values keep bins of their own.
fn edges(mut sample: Vec<f32>) -> Vec<f32> {
    sample.sort_unstable_by(f32::total_cmp);
    let runs: Vec<&[f32]> = sample.chunk_by(|a, b| a == b).collect();
    let most = if runs.len() < BINS { 1 } else { sample.len().div_ceil(BINS) };
    let capped: Vec<f32> =
        runs.iter().flat_map(|run| &run[..run.len().min(most)]).copied().collect();
    let mut edges: Vec<f32> = (1..BINS).map(|bin| capped[bin * capped.len() / BINS]).collect();
    edges.dedup();
    edges
}
