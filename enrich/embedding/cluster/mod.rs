//! Spectral clustering of unit vectors, in memory that is linear in their number.

mod assign;
mod eigen;
mod layout;
mod map;
mod nystrom;
mod symmetric;

use ndarray::{ArrayView2, Axis};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

pub(crate) use self::layout::layout;
pub(crate) use self::map::places;
use crate::files::limits::within;

/// How lexemes are clustered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ClusteringSettings {
    /// The most clusters to make.
    pub clusters: usize,
    /// The affinity of two vectors is `exp(-gamma * distance²)`.
    pub gamma: f64,
    /// How the spectral embedding is cut into clusters.
    pub assignment: Assignment,
    /// How many lexemes stand in for all in the affinity matrix. With no more lexemes than this,
    /// the solution is exact.
    pub landmarks: usize,
}

impl Default for ClusteringSettings {
    fn default() -> Self {
        Self { clusters: 20, gamma: 0.7, assignment: Assignment::Discretise, landmarks: 384 }
    }
}

impl ClusteringSettings {
    pub(crate) fn check(&self) -> Result<(), String> {
        within("clustering.clusters", self.clusters, 1..=1000)?;
        within("clustering.gamma", self.gamma, 1e-3..=1e4)?;
        within("clustering.landmarks", self.landmarks, 2..=5000)
    }
}

/// How points are given clusters once they are embedded spectrally.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Assignment {
    /// The rotation of Yu and Shi (2003), as in the OFrLex paper.
    #[serde(alias = "discretize")]
    Discretise,
    /// K-means, as in Ng, Jordan and Weiss (2002).
    #[serde(alias = "k-means")]
    KMeans,
}

/// The cluster of each row, numbered from the largest. Zero rows are in none.
///
/// There are fewer clusters than were asked for if there are fewer distinct rows.
pub(crate) fn cluster(
    unit: ArrayView2<'_, f32>,
    settings: &ClusteringSettings,
    seed: u64,
) -> Vec<Option<usize>> {
    let rows: Vec<usize> =
        (0..unit.nrows()).filter(|&row| unit.row(row).iter().any(|&value| value != 0.0)).collect();
    let mut clusters = vec![None; unit.nrows()];
    if rows.is_empty() {
        return clusters;
    }
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let embedding = nystrom::embed(unit.select(Axis(0), &rows).view(), settings, &mut rng);
    let labels = match settings.assignment {
        Assignment::Discretise => assign::discretise(&embedding, &mut rng),
        Assignment::KMeans => assign::k_means(&embedding, &mut rng),
    };
    for (row, label) in rows.into_iter().zip(numbered_by_size(&labels, embedding.ncols())) {
        clusters[row] = Some(label);
    }
    clusters
}

fn numbered_by_size(labels: &[usize], clusters: usize) -> Vec<usize> {
    let mut sizes = vec![0_usize; clusters];
    labels.iter().for_each(|&label| sizes[label] += 1);
    let rank = |label: usize| {
        (0..clusters).filter(|&other| (sizes[other], label) > (sizes[label], other)).count()
    };
    let numbers: Vec<usize> = (0..clusters).map(rank).collect();
    labels.iter().map(|&label| numbers[label]).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use ndarray::{Array2, array};

    use super::*;
    use crate::testing::blobs;

    fn both_ways(points: &Array2<f32>, clusters: usize, gamma: f64) -> [Vec<Option<usize>>; 2] {
        [Assignment::Discretise, Assignment::KMeans].map(|assignment| {
            let settings = ClusteringSettings { clusters, gamma, assignment, landmarks: 100 };
            cluster(points.view(), &settings, 1)
        })
    }

    #[test]
    fn separate_groups_are_found_even_when_the_graph_is_disconnected() {
        let points = blobs(500, 5, 12, 0.02);
        for gamma in [0.7, 300.0] {
            for labels in both_ways(&points, 5, gamma) {
                assert!((0..500).all(|row| labels[row] == labels[row % 5]), "gamma {gamma}");
                assert_eq!(labels.iter().collect::<HashSet<_>>().len(), 5);
            }
        }
    }

    #[test]
    fn points_with_no_affinity_at_all_still_get_a_cluster() {
        for labels in both_ways(&blobs(300, 300, 12, 0.0), 4, 1e4) {
            assert!(labels.iter().all(|label| label.is_some_and(|label| label < 4)));
        }
    }

    #[test]
    fn duplicates_stay_together_and_zero_rows_stay_out() {
        let points = array![[1.0, 0.0], [0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 0.0]];
        for labels in both_ways(&points, 20, 0.7) {
            assert_eq!(labels, [Some(0), None, Some(0), Some(1), Some(0)]);
        }
    }

    #[test]
    fn one_point_or_none() {
        assert_eq!(both_ways(&array![[1.0]], 20, 0.7), [[Some(0)], [Some(0)]]);
        assert_eq!(both_ways(&array![[0.0]], 20, 0.7), [[None], [None]]);
    }
}
