//! The eigenvectors of a symmetric matrix, by Householder reflections and the implicit QL algorithm.
//!
//! `linfa-linalg` has the same method, but turns columns of a matrix that is stored by rows, and is
//! several times slower for it. Here every inner loop runs along a row.

/// An eigenvalue is found in two or three sweeps, unless the matrix holds a NaN.
const MAX_SWEEPS: usize = 60;

/// The eigenvalues in no order, and an eigenvector for each. `matrix` is given by rows.
pub(super) fn eigenpairs(mut matrix: Vec<Vec<f64>>) -> Option<(Vec<f64>, Vec<Vec<f64>>)> {
    let size = matrix.len();
    let mut basis = vec![vec![0.0; size]; size];
    (0..size).for_each(|index| basis[index][index] = 1.0);
    let mut off_diagonal = vec![0.0; size];
    for index in 1..size {
        off_diagonal[index - 1] = reflect(&mut matrix, &mut basis, index);
    }
    let mut diagonal = Vec::from_iter((0..size).map(|index| matrix[index][index]));
    diagonalise(&mut diagonal, &mut off_diagonal, &mut basis).then_some((diagonal, basis))
}

/// Clears the row above `start` beyond its entry next to the diagonal, and gives that entry.
fn reflect(matrix: &mut [Vec<f64>], basis: &mut [Vec<f64>], start: usize) -> f64 {
    let mut normal = matrix[start - 1][start..].to_vec();
    let entry = -dot(&normal, &normal).sqrt().copysign(normal[0]);
    normal[0] -= entry;
    let length = dot(&normal, &normal).sqrt();
    if length < f64::MIN_POSITIVE.sqrt() / f64::EPSILON {
        return 0.0;
    }
    normal.iter_mut().for_each(|value| *value /= length);

    let mut image = combination(&matrix[start..], &normal, start);
    let along = dot(&normal, &image);
    add_scaled(&mut image, &normal, -along);
    for (index, row) in matrix[start..].iter_mut().enumerate() {
        add_scaled(&mut row[start..], &image, -2.0 * normal[index]);
        add_scaled(&mut row[start..], &normal, -2.0 * image[index]);
    }
    let projection = combination(&basis[start..], &normal, 0);
    for (row, weight) in basis[start..].iter_mut().zip(&normal) {
        add_scaled(row, &projection, -2.0 * weight);
    }
    entry
}

/// Turns the `basis` of a tridiagonal matrix into its eigenvectors. Says whether that converged.
fn diagonalise(diagonal: &mut [f64], off_diagonal: &mut [f64], basis: &mut [Vec<f64>]) -> bool {
    let scale =
        diagonal.iter().chain(&*off_diagonal).fold(0.0, |most, value| value.abs().max(most));
    for first in 0..diagonal.len() {
        for sweeps in 0.. {
            let is_negligible = |value: &f64| value.abs() <= f64::EPSILON * scale;
            match off_diagonal[first..].iter().position(is_negligible) {
                Some(0) => break,
                Some(length) if sweeps < MAX_SWEEPS => {
                    let block = first..=first + length;
                    sweep(
                        &mut diagonal[block.clone()],
                        &mut off_diagonal[block.clone()],
                        &mut basis[block],
                    );
                }
                _ => return false,
            }
        }
    }
    true
}

/// One QL step with Wilkinson's shift, which chases a bulge from the last row to the first.
fn sweep(diagonal: &mut [f64], off_diagonal: &mut [f64], basis: &mut [Vec<f64>]) {
    let last = diagonal.len() - 1;
    let gap = (diagonal[1] - diagonal[0]) / (2.0 * off_diagonal[0]);
    let shift = diagonal[0] - off_diagonal[0] / (gap + gap.hypot(1.0).copysign(gap));
    let (mut pivot, mut sine, mut cosine, mut moved) = (diagonal[last] - shift, 1.0, 1.0, 0.0);
    for row in (0..last).rev() {
        let (bulge, kept) = (sine * off_diagonal[row], cosine * off_diagonal[row]);
        let radius = bulge.hypot(pivot);
        off_diagonal[row + 1] = radius;
        (sine, cosine) = if radius > 0.0 { (bulge / radius, pivot / radius) } else { (0.0, 1.0) };
        let below = diagonal[row + 1] - moved;
        let turned = (diagonal[row] - below) * sine + 2.0 * cosine * kept;
        moved = sine * turned;
        diagonal[row + 1] = below + moved;
        pivot = cosine * turned - kept;
        let (upper, lower) = basis.split_at_mut(row + 1);
        rotate(&mut upper[row], &mut lower[0], sine, cosine);
    }
    diagonal[0] -= moved;
    (off_diagonal[0], off_diagonal[last]) = (pivot, 0.0);
}

fn rotate(upper: &mut [f64], lower: &mut [f64], sine: f64, cosine: f64) {
    for index in 0..upper.len().min(lower.len()) {
        let (a, b) = (upper[index], lower[index]);
        (upper[index], lower[index]) = (cosine * a - sine * b, sine * a + cosine * b);
    }
}

/// The weighted sum of some rows, from a column on.
fn combination(rows: &[Vec<f64>], weights: &[f64], column: usize) -> Vec<f64> {
    let mut sum = vec![0.0; rows[0].len() - column];
    rows.iter()
        .zip(weights)
        .for_each(|(row, &weight)| add_scaled(&mut sum, &row[column..], weight));
    sum
}

fn add_scaled(target: &mut [f64], source: &[f64], scale: f64) {
    for index in 0..target.len().min(source.len()) {
        target[index] += scale * source[index];
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
