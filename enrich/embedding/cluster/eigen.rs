//! Decompositions of small matrices.

use linfa_linalg::qr::QRInto;
use ndarray::{Array1, Array2, s};

/// The eigenvalues of a symmetric matrix, largest first, and their eigenvectors as columns.
///
/// At most `most` are given, and none below `tolerance` times the largest.
pub(super) fn leading(
    matrix: &Array2<f64>,
    most: usize,
    tolerance: f64,
) -> (Vec<f64>, Array2<f64>) {
    let Some((values, vectors)) = descending(matrix) else {
        return (Vec::new(), Array2::zeros((matrix.nrows(), 0)));
    };
    let floor = values.first().map_or(0.0, |largest| largest.max(0.0) * tolerance);
    let values: Vec<f64> =
        values.into_iter().take(most).take_while(|&value| value > floor).collect();
    let vectors = vectors.slice(s![.., ..values.len()]).to_owned();
    (values, vectors)
}

/// The orthogonal matrix nearest to a square one, and the sum of its singular values.
pub(super) fn nearest_rotation(matrix: &Array2<f64>) -> Option<(Array2<f64>, f64)> {
    // The SVD of `linfa-linalg` is inexact on a singular matrix, which an empty cluster gives.
    let (_, right) = descending(&matrix.t().dot(matrix))?;
    let left = matrix.dot(&right).qr_into().ok()?.generate_q();
    let rotation = left.dot(&right.t());
    let trace = (&rotation * matrix).sum();
    Some((rotation, trace))
}

fn descending(symmetric: &Array2<f64>) -> Option<(Array1<f64>, Array2<f64>)> {
    let (values, vectors) =
        super::symmetric::eigenpairs(symmetric.outer_iter().map(|row| row.to_vec()).collect())?;
    let mut order = Vec::from_iter(0..values.len());
    order.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
    let columns =
        Array2::from_shape_fn(symmetric.dim(), |(row, column)| vectors[order[column]][row]);
    Some((order.iter().map(|&index| values[index]).collect(), columns))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{blobs, seeded};

    fn distance(a: &Array2<f64>, b: &Array2<f64>) -> f64 {
        (a - b).pow2().sum().sqrt()
    }

    proptest! {
        #![proptest_config(seeded(200))]

        /// With no spread the points coincide, and the matrix is singular.
        #[test]
        fn eigenvectors_rebuild_an_affinity_matrix(
            rows in 1..24usize,
            groups in 1..6usize,
            spread in prop::sample::select(vec![0.0, 1e-4, 0.3, 3.0]),
            gamma in prop::sample::select(vec![0.7, 5.0, 20.0]),
        ) {
            let points = blobs(rows, groups, 6, spread).mapv(f64::from);
            let affinity = points.dot(&points.t()).mapv(|cosine| (2.0 * gamma * (cosine - 1.0)).exp());
            let (values, vectors) = leading(&affinity, rows, 0.0);
            prop_assert!(values.is_sorted_by(|a, b| a >= b));
            let rebuilt = (&vectors * Array1::from(values)).dot(&vectors.t());
            prop_assert!(distance(&rebuilt, &affinity) < 1e-6, "{}", distance(&rebuilt, &affinity));
        }

        /// This is the polar decomposition: what is left is symmetric, with no negative eigenvalue.
        #[test]
        fn the_nearest_rotation_leaves_a_pure_stretch(
            size in 2..12usize,
            groups in 1..12usize,
            empty_rows in 0..3usize,
            spread in prop::sample::select(vec![0.0, 0.3, 3.0]),
        ) {
            let mut matrix = blobs(size, groups, size, spread).mapv(f64::from);
            matrix.slice_mut(s![..empty_rows.min(size - 1), ..]).fill(0.0);
            let (rotation, _) = nearest_rotation(&matrix).unwrap();
            prop_assert!(distance(&rotation.t().dot(&rotation), &Array2::eye(size)) < 1e-6);
            let stretch = rotation.t().dot(&matrix);
            prop_assert!(distance(&stretch, &stretch.t().to_owned()) < 1e-6);
            prop_assert!(descending(&stretch).unwrap().0.iter().all(|&value| value > -1e-6));
        }
    }
}
