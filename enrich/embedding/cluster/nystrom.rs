//! The leading eigenvectors of the normalised affinity matrix, by the Nyström approximation, which
//! never builds that matrix.
//!
//! With affinities `C` from all points to the landmarks and `W` among the landmarks, the affinity
//! matrix is about `F Fᵀ`, where `F = C W^-½`. Degrees and eigenvectors then follow from `F`,
//! which has a column per landmark, and from the small matrix `Fᵀ D⁻¹ F`.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, ArrayView2, Axis};
use rand::Rng;
use rayon::prelude::*;

use super::{ClusteringSettings, eigen};

/// Rows per task. Fixed, so that sums are the same on any number of threads.
const BLOCK: usize = 2048;
/// Directions weaker than this, relative to the strongest, are rounding error in `f32`.
const RANK_TOLERANCE: f64 = 1e-6;

/// The spectral embedding: a row per point and a column per cluster, with orthonormal columns.
pub(super) fn embed(
    points: ArrayView2<'_, f32>,
    settings: &ClusteringSettings,
    rng: &mut impl Rng,
) -> Array2<f32> {
    let wanted = settings.landmarks.max(2 * settings.clusters).min(points.nrows());
    let chosen = rand::seq::index::sample(rng, points.nrows(), wanted).into_vec();
    let mut factor = factor(points, points.select(Axis(0), &chosen).view(), settings.gamma as f32);
    divide_by_root_degrees(&mut factor);

    let blocks = factor.axis_chunks_iter(Axis(0), BLOCK).into_par_iter();
    let grams: Vec<Array2<f32>> = blocks.map(|block| block.t().dot(&block)).collect();
    let mut gram = Array2::<f64>::zeros((factor.ncols(), factor.ncols()));
    grams.iter().for_each(|part| gram.zip_mut_with(part, |sum, &value| *sum += f64::from(value)));
    match inverse_root(&gram, settings.clusters) {
        projection if projection.ncols() > 0 => factor.dot(&projection),
        _ => Array2::ones((points.nrows(), 1)),
    }
}

fn factor(points: ArrayView2<'_, f32>, landmarks: ArrayView2<'_, f32>, gamma: f32) -> Array2<f32> {
    // For unit vectors, the squared distance is 2 - 2 cos.
    let affinities = |block: ArrayView2<'_, f32>| {
        block.dot(&landmarks.t()).mapv_into(|cosine| match 2.0 * gamma * (cosine.min(1.0) - 1.0) {
            // Subnormal numbers would slow every later product a hundredfold.
            exponent if exponent < -30.0 => 0.0,
            exponent => exponent.exp(),
        })
    };
    let whitening = inverse_root(&affinities(landmarks).mapv(f64::from), usize::MAX);
    let mut factor = Array2::zeros((points.nrows(), whitening.ncols()));
    let blocks = factor.axis_chunks_iter_mut(Axis(0), BLOCK).into_par_iter();
    blocks.zip(points.axis_chunks_iter(Axis(0), BLOCK)).for_each(|(mut rows, block)| {
        general_mat_mul(1.0, &affinities(block), &whitening, 0.0, &mut rows);
    });
    factor
}

fn divide_by_root_degrees(factor: &mut Array2<f32>) {
    let mut totals = Array1::<f64>::zeros(factor.ncols());
    for row in factor.outer_iter() {
        totals.zip_mut_with(&row, |total, &value| *total += f64::from(value));
    }
    let totals = totals.mapv(|total| total as f32);
    factor.axis_iter_mut(Axis(0)).into_par_iter().for_each(|mut row| {
        // A true degree is at least a point's affinity with itself; an estimate may be less.
        let degree = row.dot(&totals).max(1.0);
        row /= degree.sqrt();
    });
}

/// `V Λ^-½` over the `most` leading eigenvectors.
fn inverse_root(matrix: &Array2<f64>, most: usize) -> Array2<f32> {
    let (values, vectors) = eigen::leading(matrix, most, RANK_TOLERANCE);
    (vectors / Array1::from(values).sqrt()).mapv(|value| value as f32)
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::testing::blobs;

    /// The textbook way, on the whole matrix.
    fn exact(points: &Array2<f32>, clusters: usize) -> Array2<f64> {
        let points = points.mapv(f64::from);
        let affinity = Array2::from_shape_fn((points.nrows(), points.nrows()), |(a, b)| {
            (-0.7 * (&points.row(a) - &points.row(b)).pow2().sum()).exp()
        });
        let roots = affinity.sum_axis(Axis(0)).sqrt();
        let normalised = &affinity / &roots / roots.view().insert_axis(Axis(1));
        eigen::leading(&normalised, clusters, 0.0).1
    }

    /// The cosine of the widest angle between the two eigenspaces.
    fn agreement(landmarks: usize) -> f64 {
        let points = blobs(400, 6, 10, 0.4);
        let settings = ClusteringSettings { clusters: 6, landmarks, ..Default::default() };
        let found = embed(points.view(), &settings, &mut Xoshiro256PlusPlus::seed_from_u64(1));
        let overlap = exact(&points, 6).t().dot(&found.mapv(f64::from));
        eigen::leading(&overlap.t().dot(&overlap), 6, 0.0).0[5].sqrt()
    }

    #[test]
    fn landmarks_give_the_exact_eigenspace() {
        assert!((agreement(400) - 1.0).abs() < 1e-4);
        assert!((agreement(80) - 1.0).abs() < 1e-3);
    }
}
