//! A long short-term memory network (LSTM), which reads the sequences of a batch side by side.

use std::cmp::Reverse;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::adam::Adam;
use super::exp;
use super::product::{add_product, add_transposed_product};
use crate::learn::lanes::{Block, LANES, Matrix, add, vectorised};

/// The input, forget and output gates, and the new content.
const GATES: usize = 4;

#[derive(Clone, Copy)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// The order in which items are read: the first of every sequence, then the second, and so on.
pub(crate) struct PackedOrder {
    /// For each row, its item. Items are numbered through all the sequences.
    items: Vec<u32>,
    /// The rows of each step. The longest sequences come first, so each keeps its place in a step.
    steps: Vec<Range<usize>>,
}

impl PackedOrder {
    pub(crate) fn new(lengths: &[usize], direction: Direction) -> Self {
        let mut sequences: Vec<Range<usize>> = Vec::new();
        for length in lengths {
            let start = sequences.last().map_or(0, |last| last.end);
            sequences.push(start..start + length);
        }
        sequences.sort_by_key(|sequence| Reverse(sequence.len()));
        let mut packing = Self { items: Vec::new(), steps: Vec::new() };
        for step in 0..sequences.first().map_or(0, Range::len) {
            let start = packing.items.len();
            for sequence in sequences.iter().take_while(|sequence| step < sequence.len()) {
                packing.items.push(match direction {
                    Direction::Forward => sequence.start + step,
                    Direction::Backward => sequence.end - 1 - step,
                } as u32);
            }
            packing.steps.push(start..packing.items.len());
        }
        packing
    }

    /// The rows that come before those of a step.
    fn before(&self, step: usize) -> Option<Range<usize>> {
        let start = self.steps[step.checked_sub(1)?].start;
        Some(start..start + self.steps[step].len())
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Lstm {
    /// The weights from an input and the previous state, side by side, to the gates.
    weights: Matrix,
}

/// What reading a batch computed, by row of its packing.
pub(crate) struct Trace {
    packing: PackedOrder,
    /// The input, then the state before it.
    sources: Matrix,
    gates: Matrix,
    /// The cell before the input.
    cells: Matrix,
    states: Matrix,
}

impl Trace {
    /// Each item with the state after it.
    pub(crate) fn states(&self) -> impl Iterator<Item = (u32, &[Block])> {
        self.packing.items.iter().copied().zip(self.states.blocks.chunks(self.states.width))
    }
}

pub(crate) struct LstmOptimiser(Adam);

impl LstmOptimiser {
    pub(crate) fn new(lstm: &Lstm) -> Self {
        Self(Adam::new(&lstm.weights))
    }

    pub(crate) fn step(&mut self, lstm: &mut Lstm, gradient: &Matrix, rate: f32) {
        self.0.step(&mut lstm.weights, gradient, rate);
    }
}

impl Lstm {
    /// Makes a random LSTM. Both sizes are whole numbers of blocks. There is no bias, so one input
    /// should be constant.
    pub(crate) fn new(inputs: usize, states: usize, seed: u64) -> Self {
        Self { weights: Matrix::random(inputs + states, GATES * states, 1.0, seed) }
    }

    pub(crate) fn has_shape(&self, inputs: usize, states: usize) -> bool {
        self.weights.has_shape(inputs + states, GATES * states)
    }

    /// The forward pass. `inputs` has a row for each item.
    pub(crate) fn read(&self, inputs: &Matrix, packing: PackedOrder) -> Trace {
        let (rows, width) = (packing.items.len(), self.weights.width / GATES);
        let zeros = |blocks: usize| Matrix::zeros(rows, blocks * LANES);
        let (mut sources, mut gates) = (zeros(inputs.width + width), zeros(GATES * width));
        let (mut cells, mut states) = (zeros(width), zeros(width));
        let mut latest_cells = zeros(width);
        for (step, band) in packing.steps.iter().enumerate() {
            for row in band.clone() {
                let source = sources.row_mut(row as u32);
                source[..inputs.width].copy_from_slice(inputs.row(packing.items[row]));
                if let Some(before) = packing.before(step) {
                    let before = (before.start + row - band.start) as u32;
                    source[inputs.width..].copy_from_slice(states.row(before));
                }
            }
            add_product(gates.band_mut(band.clone()), sources.band(band.clone()), &self.weights);
            cells.band_mut(band.clone()).copy_from_slice(latest_cells.band(0..band.len()));
            vectorised(
                #[inline(always)]
                || {
                    let (gates, _) = gates.band_mut(band.clone()).as_chunks_mut();
                    let states = states.band_mut(band.clone());
                    for block in 0..states.len() {
                        states[block] = update(&mut gates[block], &mut latest_cells.blocks[block]);
                    }
                },
            );
        }
        Trace { packing, sources, gates, cells, states }
    }

    /// Backpropagation through time. From the gradient of each item's state, gives that of the
    /// weights, and adds that of each item's input to `of_inputs`.
    pub(crate) fn backpropagate<'a>(
        &self,
        trace: Trace,
        of_state: impl Fn(u32) -> &'a [Block],
        of_inputs: &mut Matrix,
    ) -> Matrix {
        let Trace { packing, sources, mut gates, cells, mut states } = trace;
        for (row, &item) in (0..).zip(&packing.items) {
            states.row_mut(row).copy_from_slice(of_state(item));
        }
        let (mut of_states, transposed) = (states, self.weights.transposed());
        let mut of_cells = Matrix::zeros(packing.items.len(), cells.width * LANES);
        let mut of_sources = Matrix::zeros(packing.items.len(), sources.width * LANES);
        for (step, band) in packing.steps.iter().enumerate().rev() {
            vectorised(
                #[inline(always)]
                || {
                    let (gates, _) = gates.band_mut(band.clone()).as_chunks_mut();
                    let (cells, of_states) =
                        (cells.band(band.clone()), of_states.band(band.clone()));
                    for block in 0..cells.len() {
                        let of_cell = &mut of_cells.blocks[block];
                        differentiate(&mut gates[block], cells[block], of_states[block], of_cell);
                    }
                },
            );
            add_product(of_sources.band_mut(band.clone()), gates.band(band.clone()), &transposed);
            for row in band.clone() {
                let (of_input, of_state) = of_sources.row(row as u32).split_at(of_inputs.width);
                add(of_inputs.row_mut(packing.items[row]), of_input);
                if let Some(before) = packing.before(step) {
                    add(of_states.row_mut((before.start + row - band.start) as u32), of_state);
                }
            }
        }
        let mut gradient = Matrix::zeros(self.weights.height(), self.weights.width * LANES);
        add_transposed_product(&mut gradient, &sources, &gates);
        gradient
    }
}

#[inline(always)]
fn sigmoid(x: f32) -> f32 {
    1.0 / (1.0 + exp(-x))
}

#[inline(always)]
fn tanh(x: f32) -> f32 {
    2.0 * sigmoid(2.0 * x) - 1.0
}

/// Turns the gates' sums into their values, updates the cell, and gives the state.
#[inline(always)]
fn update(gates: &mut [Block; GATES], cell: &mut Block) -> Block {
    let [Block(mut input), Block(mut forget), Block(mut output), Block(mut content)] = *gates;
    let (Block(mut memory), Block(mut state)) = (*cell, Block::default());
    for lane in 0..LANES {
        input[lane] = sigmoid(input[lane]);
        forget[lane] = sigmoid(forget[lane]);
        output[lane] = sigmoid(output[lane]);
        content[lane] = tanh(content[lane]);
        memory[lane] = forget[lane] * memory[lane] + input[lane] * content[lane];
        state[lane] = output[lane] * tanh(memory[lane]);
    }
    (*gates, *cell) = ([Block(input), Block(forget), Block(output), Block(content)], Block(memory));
    Block(state)
}

/// Turns the gates' values into the gradients of their sums, and takes `of_cell` one step back.
#[inline(always)]
fn differentiate(gates: &mut [Block; GATES], cell: Block, of_state: Block, of_cell: &mut Block) {
    let [Block(mut input), Block(mut forget), Block(mut output), Block(mut content)] = *gates;
    let (Block(before), Block(of_state), Block(mut of_memory)) = (cell, of_state, *of_cell);
    for lane in 0..LANES {
        let (i, f, o, g) = (input[lane], forget[lane], output[lane], content[lane]);
        let shown = tanh(f * before[lane] + i * g);
        let slope = of_memory[lane] + of_state[lane] * o * (1.0 - shown * shown);
        input[lane] = slope * g * i * (1.0 - i);
        forget[lane] = slope * before[lane] * f * (1.0 - f);
        output[lane] = of_state[lane] * shown * o * (1.0 - o);
        content[lane] = slope * i * (1.0 - g * g);
        of_memory[lane] = slope * f;
    }
    *gates = [Block(input), Block(forget), Block(output), Block(content)];
    *of_cell = Block(of_memory);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::lanes::dot;

    const LENGTHS: [usize; 4] = [2, 5, 0, 3];

    #[test]
    fn gradients_are_the_slopes_of_the_loss() {
        let (inputs, of_states) = (Matrix::random(10, 16, 4.0, 1), Matrix::random(10, 32, 2.0, 2));
        for direction in [Direction::Forward, Direction::Backward] {
            let lstm = Lstm::new(16, 32, 3);
            let read = |lstm: &Lstm, inputs: &Matrix| {
                lstm.read(inputs, PackedOrder::new(&LENGTHS, direction))
            };
            let loss = |trace: Trace| -> f32 {
                trace.states().map(|(item, state)| dot(state, of_states.row(item))).sum()
            };
            let mut of_inputs = Matrix::zeros(10, 16);
            let of_weights = lstm.backpropagate(
                read(&lstm, &inputs),
                |item| of_states.row(item),
                &mut of_inputs,
            );
            let nudged = |matrix: &Matrix, block: usize, by: f32| {
                let mut copy = matrix.clone();
                copy.blocks[block].0[block % LANES] += by;
                copy
            };
            let check = |gradient: &Matrix, loss_at: &dyn Fn(usize, f32) -> f32| {
                for (block, found) in gradient.blocks.iter().enumerate() {
                    let slope = (loss_at(block, 0.05) - loss_at(block, -0.05)) / 0.1;
                    assert!((found.0[block % LANES] - slope).abs() < 2e-3, "{block}: {slope}");
                }
            };
            check(&of_inputs, &|block, by| loss(read(&lstm, &nudged(&inputs, block, by))));
            check(&of_weights, &|block, by| {
                loss(read(&Lstm { weights: nudged(&lstm.weights, block, by) }, &inputs))
            });
        }
    }

    #[test]
    fn a_sequence_is_read_alike_in_any_batch() {
        let (lstm, inputs) = (Lstm::new(16, 32, 3), Matrix::random(10, 16, 4.0, 1));
        let first_states = |lengths: &[usize]| {
            let trace = lstm.read(&inputs, PackedOrder::new(lengths, Direction::Backward));
            let first = trace.states().filter(|(item, _)| *item < 2);
            Vec::from_iter(first.map(|(item, state)| (item, state[0].0, state[1].0)))
        };
        assert_eq!(first_states(&LENGTHS), first_states(&LENGTHS[..1]));
    }
}
