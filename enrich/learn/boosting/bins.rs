//! Features cut into quantiles, so that a split is found by counting and not by sorting.

use rayon::prelude::*;

use super::Examples;

pub(super) const BINS: usize = 64;
const SAMPLE: usize = 20_000;

pub(super) struct Bins {
    /// By feature: the largest value in each bin but the last.
    pub(super) edges: Vec<Vec<f32>>,
    /// By feature: the bin of each row.
    pub(super) columns: Vec<Vec<u8>>,
}

impl Bins {
    pub(super) fn new(examples: &Examples) -> Self {
        let cut = |feature: usize| {
            let values = || examples.iter().map(|(row, ..)| row[feature]);
            let edges = edges(values().step_by(examples.labels.len().div_ceil(SAMPLE)).collect());
            let bins =
                values().map(|value| edges.partition_point(|&edge| edge < value) as u8).collect();
            (edges, bins)
        };
        let (edges, columns) = (0..examples.width()).into_par_iter().map(cut).unzip();
        Self { edges, columns }
    }
}

/// Quantiles, with no value counting for more than one bin, so that rare values keep theirs.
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
