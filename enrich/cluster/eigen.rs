//! Decompositions of small matrices, by `faer`.

use faer::{Mat, Side};
use ndarray::Array2;

fn to_faer(matrix: &Array2<f64>) -> Mat<f64> {
    Mat::from_fn(matrix.nrows(), matrix.ncols(), |row, column| matrix[[row, column]])
}

/// The eigenvalues of a symmetric matrix, largest first, and their eigenvectors as columns.
///
/// At most `most` are given, and none below `tolerance` times the largest.
pub(super) fn leading(
    matrix: &Array2<f64>,
    most: usize,
    tolerance: f64,
) -> (Vec<f64>, Array2<f64>) {
    let size = matrix.nrows();
    let Ok(eigen) = to_faer(matrix).self_adjoint_eigen(Side::Lower) else {
        return (Vec::new(), Array2::zeros((size, 0)));
    };
    let descending = (0..size).rev().map(|index| eigen.S()[index]);
    let floor = descending.clone().next().unwrap_or(0.0).max(0.0) * tolerance;
    let values: Vec<f64> = descending.take(most).take_while(|&value| value > floor).collect();
    let vector = |(row, column): (usize, usize)| eigen.U()[(row, size - 1 - column)];
    let vectors = Array2::from_shape_fn((size, values.len()), vector);
    (values, vectors)
}

/// The orthogonal matrix nearest to a square one, and the sum of its singular values.
pub(super) fn nearest_rotation(matrix: &Array2<f64>) -> Option<(Array2<f64>, f64)> {
    let svd = to_faer(matrix).svd().ok()?;
    let rotation = svd.U() * svd.V().transpose();
    let trace = (0..matrix.nrows()).map(|index| svd.S()[index]).sum();
    Some((Array2::from_shape_fn(matrix.dim(), |place| rotation[place]), trace))
}
