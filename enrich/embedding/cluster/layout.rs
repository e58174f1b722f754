//! Places for the clusters on a map, by classical multidimensional scaling.

use ndarray::{Array2, ArrayView2, Axis};

use super::eigen;
use crate::embedding::scale_to_unit;

/// A point in the plane for each cluster, by classical scaling of the clusters' centres.
pub(crate) fn layout(unit: ArrayView2<'_, f32>, clusters: &[Option<usize>]) -> Vec<[f64; 2]> {
    let count = clusters.iter().flatten().max().map_or(0, |last| last + 1);
    let mut centres = Array2::<f32>::zeros((count, unit.ncols()));
    for (row, cluster) in unit.outer_iter().zip(clusters) {
        if let Some(cluster) = cluster {
            centres.row_mut(*cluster).scaled_add(1.0, &row);
        }
    }
    for centre in centres.outer_iter_mut() {
        scale_to_unit(centre);
    }
    let Some(mean) = centres.mean_axis(Axis(0)) else { return Vec::new() };
    let centres = (centres - mean).mapv(f64::from);
    let (values, vectors) = eigen::leading(&centres.dot(&centres.t()), 2, 1e-9);
    let coordinate = |cluster, axis: usize| {
        values.get(axis).map_or(0.0, |v| v.sqrt() * vectors[[cluster, axis]])
    };
    (0..count).map(|cluster| [coordinate(cluster, 0), coordinate(cluster, 1)]).collect()
}
