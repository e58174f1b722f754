//! Fitting one tree to the gradients of the log loss.

use std::ops::{AddAssign, Sub};

use super::bins::{BINS, Bins};
use super::tree::{DEPTH, LEAVES, Tree};

/// The L2 penalty, which pulls the value of a leaf with little evidence towards zero.
const RIDGE: f32 = 10.0;
const MIN_CURVATURE: f32 = 2.0;
const MIN_GAIN: f32 = 1.0;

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

type Histogram = [Gradient; BINS];

pub(super) struct Grower<'a> {
    tree: Tree,
    /// The tree's splits, with bins for thresholds.
    binned_splits: [(u32, u8); LEAVES],
    bins: &'a Bins,
    features: Vec<usize>,
    shrinkage: f32,
    /// For each row that was added: its gradient, and its bins of the `features`.
    gradients: Vec<Gradient>,
    cells: Vec<u8>,
}

impl<'a> Grower<'a> {
    /// Starts a tree that may split by these `features`.
    pub(super) fn new(bins: &'a Bins, features: Vec<usize>, shrinkage: f32) -> Self {
        let (tree, binned_splits) = (Tree::EMPTY, [(0, u8::MAX); LEAVES]);
        Self {
            tree,
            binned_splits,
            bins,
            features,
            shrinkage,
            gradients: Vec::new(),
            cells: Vec::new(),
        }
    }

    /// Lets the tree learn from a row.
    pub(super) fn add(&mut self, row: usize, gradient: Gradient) {
        let bins = self.bins.row(row);
        self.cells.extend(self.features.iter().map(|&feature| bins[feature]));
        self.gradients.push(gradient);
    }

    /// Grows the tree, and adds its output to the `scores` of all rows.
    pub(super) fn grow(mut self, scores: &mut [f32]) -> Tree {
        /// Rows are walked several at once, since each step of one must wait for the step before.
        const ABREAST: usize = 8;
        let rows = Vec::from_iter(0..self.gradients.len() as u32);
        self.split(1, &rows, self.histograms(&rows));
        let last = scores.len() - 1;
        for (first, scores) in (0..).step_by(ABREAST).zip(scores.chunks_mut(ABREAST)) {
            let rows: [_; ABREAST] = std::array::from_fn(|at| self.bins.row(last.min(first + at)));
            let mut nodes = [1; ABREAST];
            for _ in 0..DEPTH {
                for at in 0..ABREAST {
                    let (feature, bin) = self.binned_splits[nodes[at] % LEAVES];
                    nodes[at] = 2 * nodes[at] + usize::from(rows[at][feature as usize] > bin);
                }
            }
            for (score, node) in scores.iter_mut().zip(nodes) {
                *score += self.tree.leaves[node % LEAVES];
            }
        }
        self.tree
    }

    fn cells_of(&self, row: u32) -> &[u8] {
        &self.cells[row as usize * self.features.len()..][..self.features.len()]
    }

    fn split(&mut self, node: usize, rows: &[u32], mut histograms: Vec<Histogram>) {
        let Some((place, bin)) = self.best_split(&histograms) else {
            return self.close(node, rows);
        };
        let feature = self.features[place];
        self.tree.splits[node] = (feature as u32, self.bins.edges[feature][bin]);
        self.binned_splits[node] = (feature as u32, bin as u8);
        let (left, right) = partition(rows, |row| usize::from(self.cells_of(row)[place]) <= bin);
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
        self.split(small, &small_rows, counted);
        self.split(large, &large_rows, histograms);
    }

    fn close(&mut self, node: usize, rows: &[u32]) {
        let mut total = Gradient::default();
        rows.iter().for_each(|&row| total += self.gradients[row as usize]);
        let leftmost_leaf = node << (DEPTH - node.ilog2() as usize);
        self.tree.leaves[leftmost_leaf % LEAVES] =
            -self.shrinkage * total.slope / (total.curvature + RIDGE);
    }

    fn histograms(&self, rows: &[u32]) -> Vec<Histogram> {
        let mut histograms = vec![[Gradient::default(); BINS]; self.features.len()];
        for &row in rows {
            let gradient = self.gradients[row as usize];
            for (histogram, &bin) in histograms.iter_mut().zip(self.cells_of(row)) {
                histogram[usize::from(bin) % BINS] += gradient;
            }
        }
        histograms
    }

    /// The place of a feature among those in use, and the last of its bins that goes left.
    fn best_split(&self, histograms: &[Histogram]) -> Option<(usize, usize)> {
        let mut total = Gradient::default();
        histograms.first()?.iter().for_each(|&bin| total += bin);
        let (mut best, mut best_gain) = (None, total.gain() + MIN_GAIN);
        for (place, (&feature, histogram)) in self.features.iter().zip(histograms).enumerate() {
            let mut left = Gradient::default();
            for (bin, &content) in histogram[..self.bins.edges[feature].len()].iter().enumerate() {
                left += content;
                let right = total - left;
                let gain = left.gain() + right.gain();
                if gain > best_gain && left.curvature.min(right.curvature) >= MIN_CURVATURE {
                    (best, best_gain) = (Some((place, bin)), gain);
                }
            }
        }
        best
    }
}

/// Splits rows into left and right. It has no branch, since the side that a row takes cannot be
/// predicted.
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
