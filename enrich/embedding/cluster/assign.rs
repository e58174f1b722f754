//! From a spectral embedding to one cluster per point.

use linfa::DatasetBase;
use linfa::traits::{Fit, Predict};
use linfa_clustering::KMeans;
use ndarray::{Array1, Array2, ArrayView1, Axis};
use rand::Rng;
use rayon::prelude::*;

use super::eigen;
use crate::embedding::scale_to_unit;

const MAX_ROUNDS: usize = 50;

/// Yu and Shi's discretisation: rotate the embedding so that each point lies near one axis.
pub(super) fn discretise(embedding: &Array2<f32>, rng: &mut impl Rng) -> Vec<usize> {
    let points = on_the_sphere(embedding);
    let mut axes = most_orthogonal_rows(&points, rng);
    let mut labels = Vec::new();
    let mut best_fit = 0.0;
    for _ in 0..MAX_ROUNDS {
        let blocks = points.axis_chunks_iter(Axis(0), 2048).into_par_iter();
        labels = blocks
            .flat_map_iter(|block| {
                block.dot(&axes.t()).outer_iter().map(argmax).collect::<Vec<_>>()
            })
            .collect();
        let mut sums = Array2::<f64>::zeros(axes.dim());
        for (point, &label) in points.outer_iter().zip(&labels) {
            sums.row_mut(label).zip_mut_with(&point, |sum, &value| *sum += f64::from(value));
        }
        match eigen::nearest_rotation(&sums) {
            Some((rotation, fit)) if fit > best_fit * (1.0 + 1e-6) => {
                (axes, best_fit) = (rotation.mapv(|value| value as f32), fit);
            }
            _ => break,
        }
    }
    labels
}

pub(super) fn k_means(embedding: &Array2<f32>, rng: &mut (impl Rng + Clone)) -> Vec<usize> {
    let points = on_the_sphere(embedding);
    // Starting points far apart, since a random draw fails on points that coincide.
    let start = linfa_clustering::KMeansInit::Precomputed(most_orthogonal_rows(&points, rng));
    let model = KMeans::params_with_rng(points.ncols(), rng.clone())
        .init_method(start)
        .n_runs(1)
        .max_n_iterations(2 * MAX_ROUNDS as u64)
        .fit(&DatasetBase::from(points.view()));
    match model {
        Ok(model) => model.predict(&points).to_vec(),
        // linfa refuses a result with no finite inertia; discretisation always has one.
        Err(_) => discretise(embedding, rng),
    }
}

fn on_the_sphere(embedding: &Array2<f32>) -> Array2<f32> {
    let mut points = embedding.clone();
    for point in points.outer_iter_mut() {
        scale_to_unit(point);
    }
    points
}

/// As many rows as there are columns, each the least aligned with those chosen before it.
fn most_orthogonal_rows(points: &Array2<f32>, rng: &mut impl Rng) -> Array2<f32> {
    // A point with no affinity to any landmark has a zero row, which must not be chosen as an axis.
    let mut freedom: Array1<f32> =
        points.outer_iter().map(|point| if point.dot(&point) > 0.0 { 0.0 } else { -1e9 }).collect();
    let first = freedom.mapv(|free| free + rng.r#gen::<f32>());
    let mut chosen = vec![argmax(first.view())];
    for last in 0..points.ncols() - 1 {
        freedom -= &points.dot(&points.row(chosen[last])).abs();
        chosen.push(argmax(freedom.view()));
    }
    points.select(Axis(0), &chosen)
}

fn argmax(values: ArrayView1<'_, f32>) -> usize {
    let best =
        |best: (usize, f32), (index, &value)| if value > best.1 { (index, value) } else { best };
    values.iter().enumerate().fold((0, f32::MIN), best).0
}
