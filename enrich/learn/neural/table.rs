//! An embedding table: a vector for each of many features, of which a step of training touches a
//! few.

use serde::{Deserialize, Serialize};

use crate::learn::lanes::{Block, LANES, Matrix, add_scaled};

#[derive(Serialize, Deserialize)]
pub(crate) struct EmbeddingTable(pub(crate) Matrix);

/// AdaGrad, with one sum of squared gradients for each row.
pub(crate) struct TableOptimiser {
    squares: Vec<f32>,
}

impl TableOptimiser {
    /// `inertia` is the squared gradient that each row starts with, which keeps rare features modest.
    pub(crate) fn new(table: &EmbeddingTable, inertia: f32) -> Self {
        Self { squares: vec![inertia; table.0.height()] }
    }

    /// Updates one row. Its gradient is `scale` times `direction`, whose squared length is given.
    #[inline(always)]
    pub(crate) fn step(
        &mut self,
        table: &mut EmbeddingTable,
        row: u32,
        (direction, squared_length): (&[Block], f32),
        scale: f32,
        rate: f32,
    ) {
        let square = &mut self.squares[row as usize];
        *square += scale * scale * squared_length / (direction.len() * LANES) as f32;
        add_scaled(table.0.row_mut(row), direction, -rate * scale / square.sqrt());
    }
}
