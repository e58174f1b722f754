//! Products of matrices with a few rows.
//!
//! A general routine, such as that of `ndarray`, first copies its operands into panels. For one
//! step of a few sentences the copy costs as much as the product.

use crate::learn::lanes::{Block, LANES, Matrix, add, vectorised};

/// Rows of the result that are summed at once, in registers.
const ABREAST: usize = 4;

/// `sums += left × right`
pub(super) fn add_product(sums: &mut [Block], left: &[Block], right: &Matrix) {
    accumulate(sums, bytemuck::cast_slice(left), [right.height(), 1], right);
}

/// `sums += leftᵀ × right`
pub(super) fn add_transposed_product(sums: &mut Matrix, left: &Matrix, right: &Matrix) {
    let strides = [1, left.width * LANES];
    accumulate(&mut sums.blocks, bytemuck::cast_slice(&left.blocks), strides, right);
}

/// `strides` lead from a value of `left` to that of the next row, and of the next column.
fn accumulate(sums: &mut [Block], left: &[f32], strides: [usize; 2], right: &Matrix) {
    let (height, width, depth) = (sums.len() / right.width, right.width, right.height());
    if height == 0 {
        return;
    }
    let mut panel = vec![Block::default(); depth];
    vectorised(
        #[inline(always)]
        || {
            let mut factors = vec![[0.0; ABREAST]; height.div_ceil(ABREAST) * depth];
            for (first, factors) in (0..height).step_by(ABREAST).zip(factors.chunks_mut(depth)) {
                let starts: [usize; ABREAST] =
                    std::array::from_fn(|row| (first + row).min(height - 1) * strides[0]);
                for step in 0..depth {
                    for row in 0..ABREAST {
                        factors[step][row] = left[starts[row] + step * strides[1]];
                    }
                }
            }
            for column in 0..width {
                // Blocks that are a whole row apart would evict each other from the cache.
                for (step, block) in panel.iter_mut().enumerate() {
                    *block = right.blocks[step * width + column];
                }
                for (first, factors) in (0..height).step_by(ABREAST).zip(factors.chunks(depth)) {
                    let tile = tile(factors, &panel);
                    for row in 0..ABREAST.min(height - first) {
                        add(&mut sums[(first + row) * width + column..], &[Block(tile[row])]);
                    }
                }
            }
        },
    );
}

#[inline(always)]
fn tile(factors: &[[f32; ABREAST]], panel: &[Block]) -> [[f32; LANES]; ABREAST] {
    let mut tile = [[0.0; LANES]; ABREAST];
    for step in 0..factors.len().min(panel.len()) {
        let (factors, block) = (factors[step], panel[step].0);
        for row in 0..ABREAST {
            for lane in 0..LANES {
                tile[row][lane] += factors[row] * block[lane];
            }
        }
    }
    tile
}

#[cfg(test)]
mod tests {
    use ndarray::Array2;

    use super::*;

    fn array(matrix: &Matrix) -> Array2<f32> {
        let values = bytemuck::cast_slice(&matrix.blocks).to_vec();
        Array2::from_shape_vec((matrix.height(), matrix.width * LANES), values).unwrap()
    }

    #[test]
    fn products_are_those_of_ndarray() {
        let is_close = |found: &Matrix, expected: Array2<f32>| {
            (array(found) - expected).iter().all(|gap| gap.abs() < 1e-5)
        };
        for rows in 1..10 {
            let (left, right) = (Matrix::random(rows, 32, 1.0, 1), Matrix::random(32, 48, 1.0, 2));
            let mut product = Matrix::zeros(rows, 48);
            add_product(&mut product.blocks, &left.blocks, &right);
            assert!(is_close(&product, array(&left).dot(&array(&right))));

            let mut sums = right.clone();
            add_transposed_product(&mut sums, &left, &product);
            assert!(is_close(&sums, array(&right) + array(&left).t().dot(&array(&product))));
            assert_eq!(array(&sums.transposed()), array(&sums).t());
        }
    }
}
