//! One regression tree, fitted to the gradients of the log loss.

use std::ops::{AddAssign, Sub};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_big_array::BigArray;

use super::bins::{BINS, Bins};

const DEPTH: usize = 6;
/// Pulls the value of a leaf with little evidence towards zero.
const RIDGE: f32 = 10.0;
const MIN_CURVATURE: f32 = 2.0;
const MIN_GAIN: f32 = 1.0;
const LEAVES: usize = 1 << DEPTH;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gradient {
    pub(super) slope: f32,
    pub(super) curvature: f32,
}

impl Gradient {
    fn gain(self) -> f32 {
        self.slope * self.slope / (self.curvature + RIDGE)
    }
}

impl AddAssign for Gradient {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.slope += other.slope;
        self.curvature += other.curvature;
    }
}

impl Sub for Gradient {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { slope: self.slope - other.slope, curvature: self.curvature - other.curvature }
    }
}

/// A complete tree: node `n` has the children `2n` and `2n + 1`, and the root is 1.
/// A node that was not worth splitting sends everything left.
#[derive(Serialize, Deserialize)]
pub(super) struct Tree {
    /// A row goes right if this feature is above this threshold.
    #[serde(with = "BigArray")]
    splits: [(u32, f32); LEAVES],
    #[serde(with = "BigArray")]
    leaves: [f32; LEAVES],
}

type Histogram = [Gradient; BINS];

struct Grower<'a> {
    tree: Tree,
    bins: &'a Bins,
    features: &'a [usize],
    gradients: &'a [Gradient],
    shrinkage: f32,
    scores: &'a mut [f32],
}

impl Tree {
    /// Also adds the tree's output to the `scores` of the rows.
    pub(super) fn grow(
        bins: &Bins,
        features: &[usize],
        gradients: &[Gradient],
        shrinkage: f32,
        scores: &mut [f32],
    ) -> Self {
        let tree = Self { splits: [(0, f32::INFINITY); LEAVES], leaves: [0.0; LEAVES] };
        let mut grower = Grower { tree, bins, features, gradients, shrinkage, scores };
        let rows: Vec<u32> = (0..gradients.len() as u32).collect();
        grower.grow(1, &rows, grower.histograms(&rows));
        grower.tree
    }

    pub(super) fn fits(&self, features: usize) -> bool {
        self.splits.iter().all(|&(feature, _)| (feature as usize) < features)
    }

    /// Walks several trees at once, since each step of one must wait for the step before.
    pub(super) fn sum(trees: &[Self], features: &[f32]) -> f32 {
        const ABREAST: usize = 8;
        let walk = |trees: &[Self]| {
            let mut nodes = [1; ABREAST];
            for _ in 0..DEPTH {
                for (node, tree) in nodes.iter_mut().zip(trees) {
                    let (feature, threshold) = tree.splits[*node % LEAVES];
                    *node = 2 * *node + usize::from(features[feature as usize] > threshold);
                }
            }
            nodes.iter().zip(trees).map(|(node, tree)| tree.leaves[node % LEAVES]).sum::<f32>()
        };
        trees.chunks(ABREAST).map(walk).sum()
    }
}

impl Grower<'_> {
    fn grow(&mut self, node: usize, rows: &[u32], mut histograms: Vec<Histogram>) {
        let Some((feature, bin)) = self.best_split(&histograms) else {
            return self.close(node, rows);
        };
        self.tree.splits[node] = (feature as u32, self.bins.edges[feature][bin]);
        let column = &self.bins.columns[feature];
        let (left, right) = partition(rows, |row| usize::from(column[row as usize]) <= bin);
        let mut children = [(2 * node, left), (2 * node + 1, right)];
        if 2 * node >= LEAVES {
            return children.iter().for_each(|(child, rows)| self.close(*child, rows));
        }
        // Only the smaller child is counted: the other is what remains of the parent.
        children.sort_by_key(|(_, rows)| rows.len());
        let [(small, small_rows), (large, large_rows)] = children;
        let counted = self.histograms(&small_rows);
        for (rest, &part) in histograms.as_flattened_mut().iter_mut().zip(counted.as_flattened()) {
            *rest = *rest - part;
        }
        self.grow(small, &small_rows, counted);
        self.grow(large, &large_rows, histograms);
    }

    fn close(&mut self, node: usize, rows: &[u32]) {
        let mut total = Gradient::default();
        rows.iter().for_each(|&row| total += self.gradients[row as usize]);
        let value = -self.shrinkage * total.slope / (total.curvature + RIDGE);
        let leftmost_leaf = node << (DEPTH - node.ilog2() as usize);
        self.tree.leaves[leftmost_leaf % LEAVES] = value;
        rows.iter().for_each(|&row| self.scores[row as usize] += value);
    }

    /// Several features in each pass, since successive rows often add to one bin of a feature.
    fn histograms(&self, rows: &[u32]) -> Vec<Histogram> {
        const ABREAST: usize = 4;
        let count = |features: &[usize]| {
            let columns: [&[u8]; ABREAST] =
                std::array::from_fn(|i| &self.bins.columns[features[i % features.len()]][..]);
            let mut histograms = [[Gradient::default(); BINS]; ABREAST];
            for &row in rows {
                let gradient = self.gradients[row as usize];
                for (histogram, column) in histograms.iter_mut().zip(columns) {
                    histogram[usize::from(column[row as usize]) % BINS] += gradient;
                }
            }
            histograms.into_iter().take(features.len())
        };
        let least_per_task = 20_000 / rows.len().max(1);
        self.features
            .par_chunks(ABREAST)
            .with_min_len(least_per_task)
            .flat_map_iter(count)
            .collect()
    }

    /// The feature, and the last of its bins that goes left.
    fn best_split(&self, histograms: &[Histogram]) -> Option<(usize, usize)> {
        let mut total = Gradient::default();
        histograms.first()?.iter().for_each(|&bin| total += bin);
        let (mut best, mut best_gain) = (None, total.gain() + MIN_GAIN);
        for (&feature, histogram) in self.features.iter().zip(histograms) {
            let mut left = Gradient::default();
            for (bin, &content) in histogram[..self.bins.edges[feature].len()].iter().enumerate() {
                left += content;
                let right = total - left;
                let gain = left.gain() + right.gain();
                if gain > best_gain && left.curvature.min(right.curvature) >= MIN_CURVATURE {
                    (best, best_gain) = (Some((feature, bin)), gain);
                }
            }
        }
        best
    }
}

/// Without a branch, since which side a row takes cannot be predicted.
fn partition(rows: &[u32], goes_left: impl Fn(u32) -> bool) -> (Vec<u32>, Vec<u32>) {
    let (mut left, mut right) = (vec![0; rows.len()], vec![0; rows.len()]);
    let mut lefts = 0;
    for (seen, &row) in rows.iter().enumerate() {
        (left[lefts], right[seen - lefts]) = (row, row);
        lefts += usize::from(goes_left(row));
    }
    left.truncate(lefts);
    right.truncate(rows.len() - lefts);
    (left, right)
}
