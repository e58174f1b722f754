//! Numbering features, so that each has a row of weights.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::folds::{Fold, Folds};
use super::hashing::Feature;

/// A feature that a single fold has would be missing in new text, and the tagger must learn to do without it.
pub(super) const FEWEST_FOLDS: u32 = 2;

/// A row of weights, and how strongly its feature holds.
pub(super) type WeightedRow = (u32, f32);

#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "Vec<u64>", into = "Vec<u64>")]
pub(super) struct FeatureIndex(FxHashMap<u64, u32>);

impl FeatureIndex {
    /// Numbers the features that occur in at least `fewest_folds` folds.
    pub(super) fn new(uses: impl Iterator<Item = (u64, Fold)>, fewest_folds: u32) -> Self {
        let (mut seen, mut shared) = (FxHashMap::<u64, Folds>::default(), Vec::new());
        for (hash, fold) in uses {
            let folds = seen.entry(hash).or_default();
            if folds.insert(fold) && folds.count() == fewest_folds {
                shared.push(hash);
            }
        }
        shared.into()
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn get(&self, hash: u64) -> Option<u32> {
        self.0.get(&hash).copied()
    }

    pub(super) fn inputs(&self, features: impl IntoIterator<Item = Feature>) -> Vec<WeightedRow> {
        features
            .into_iter()
            .filter_map(|(hash, strength)| Some((self.get(hash)?, strength)))
            .collect()
    }
}

impl From<Vec<u64>> for FeatureIndex {
    fn from(hashes: Vec<u64>) -> Self {
        let mut rows = FxHashMap::with_capacity_and_hasher(hashes.len(), Default::default());
        for hash in hashes {
            let next = rows.len() as u32;
            rows.entry(hash).or_insert(next);
        }
        Self(rows)
    }
}

impl From<FeatureIndex> for Vec<u64> {
    fn from(rows: FeatureIndex) -> Self {
        let mut hashes = vec![0; rows.len()];
        rows.0.into_iter().for_each(|(hash, row)| hashes[row as usize] = hash);
        hashes
    }
}
