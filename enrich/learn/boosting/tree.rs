//! One regression tree.

use serde::{Deserialize, Serialize};
use serde_big_array::BigArray;

pub(super) const DEPTH: usize = 6;
pub(super) const LEAVES: usize = 1 << DEPTH;

/// A complete tree: node `n` has the children `2n` and `2n + 1`, and the root is 1.
/// A node that was not worth splitting sends everything left.
#[derive(Serialize, Deserialize)]
pub(super) struct Tree {
    /// A row goes right if this feature is above this threshold.
    #[serde(with = "BigArray")]
    pub(super) splits: [(u32, f32); LEAVES],
    #[serde(with = "BigArray")]
    pub(super) leaves: [f32; LEAVES],
}

impl Tree {
    pub(super) const EMPTY: Self =
        Self { splits: [(0, f32::INFINITY); LEAVES], leaves: [0.0; LEAVES] };

    pub(super) fn fits(&self, features: usize) -> bool {
        self.splits.iter().all(|&(feature, _)| (feature as usize) < features)
    }

    pub(super) fn sum(trees: &[Self], features: &[f32]) -> f32 {
        let (abreast, rest) = trees.as_chunks::<8>();
        let rest = rest.iter().map(|tree| Self::walk(std::array::from_ref(tree), features));
        abreast.iter().map(|trees| Self::walk(trees, features)).sum::<f32>() + rest.sum::<f32>()
    }

    /// The sum of several trees' outputs. They are walked together, since each step in one tree
    /// must wait for the step before.
    #[inline]
    fn walk<const N: usize>(trees: &[Self; N], features: &[f32]) -> f32 {
        let mut nodes = [1; N];
        for _ in 0..DEPTH {
            for at in 0..N {
                let (feature, threshold) = trees[at].splits[nodes[at] % LEAVES];
                nodes[at] = 2 * nodes[at] + usize::from(features[feature as usize] > threshold);
            }
        }
        (0..N).map(|at| trees[at].leaves[nodes[at] % LEAVES]).sum()
    }
}
