//! Adam, the optimiser of Kingma and Ba, for a matrix whose weights all change at each step.

use crate::learn::lanes::{LANES, Matrix, vectorised};

/// The decay rates β₁ and β₂ of the moving averages of the gradients and of their squares.
const MEMORY: [f32; 2] = [0.9, 0.99];
const EPSILON: f32 = 1e-6;

pub(super) struct Adam {
    means: Matrix,
    squares: Matrix,
    /// The share of each average that is still its starting value, zero. It gives the bias
    /// correction.
    start: [f32; 2],
}

impl Adam {
    pub(super) fn new(weights: &Matrix) -> Self {
        let zeros = Matrix::zeros(weights.height(), weights.width * LANES);
        Self { means: zeros.clone(), squares: zeros, start: [1.0; 2] }
    }

    pub(super) fn step(&mut self, weights: &mut Matrix, gradient: &Matrix, rate: f32) {
        self.start = [self.start[0] * MEMORY[0], self.start[1] * MEMORY[1]];
        let rate = rate * (1.0 - self.start[1]).sqrt() / (1.0 - self.start[0]);
        vectorised(
            #[inline(always)]
            || {
                for block in 0..weights.blocks.len() {
                    let (mut weight, slope) = (weights.blocks[block].0, gradient.blocks[block].0);
                    let (mut mean, mut square) =
                        (self.means.blocks[block].0, self.squares.blocks[block].0);
                    for lane in 0..LANES {
                        mean[lane] += (1.0 - MEMORY[0]) * (slope[lane] - mean[lane]);
                        square[lane] +=
                            (1.0 - MEMORY[1]) * (slope[lane] * slope[lane] - square[lane]);
                        weight[lane] -= rate * mean[lane] / (square[lane].sqrt() + EPSILON);
                    }
                    weights.blocks[block].0 = weight;
                    (self.means.blocks[block].0, self.squares.blocks[block].0) = (mean, square);
                }
            },
        );
    }
}
