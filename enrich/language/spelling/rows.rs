//! Rows of the table of edit costs, one for each branch of a trie that a search has opened.
//!
//! A row has the cost of editing its branch into each beginning of the word that is searched for.

use super::costs::{Cost, UNIT};
use super::index::TrieNode;
use super::{Costs, Letter};

/// About the cheapest gap. A branch whose words are all too short or too long owes this a letter.
const GAP_ESTIMATE: Cost = 3 * UNIT as Cost;

pub(super) struct Extension {
    /// The cost of editing the branch into the whole word.
    pub(super) cost: Cost,
    /// An estimate of the cost of the cheapest word below the branch.
    pub(super) estimate: Cost,
}

/// The rows of one search. Row 0 is that of the root.
pub(super) trait Rows {
    /// Works out the row of a child of the branch whose row is `parent`.
    fn extend(&mut self, parent: usize, node: &TrieNode) -> Extension;

    /// Keeps the row that was last worked out, and gives its number.
    fn keep(&mut self) -> usize;
}

/// The portable implementation, for a word of any length on any processor.
pub(super) struct PlainRows<'a> {
    word: &'a [Letter],
    costs: &'a Costs,
    gaps: Vec<Cost>,
    haste: Cost,
    /// The rows that are kept, and then the one that was last worked out.
    cells: Vec<Cost>,
}

impl<'a> PlainRows<'a> {
    /// Starts the rows for a word. An estimate adds `haste` for each letter of the word that is
    /// left.
    pub(super) fn new(word: &'a [Letter], costs: &'a Costs, haste: Cost) -> Self {
        let gaps = Vec::from_iter((0..word.len()).map(|at| costs.gap(word, at)));
        let mut cells = vec![0; 2 * (word.len() + 1)];
        for (at, gap) in gaps.iter().enumerate() {
            cells[at + 1] = cells[at] + gap;
        }
        Self { word, costs, gaps, haste, cells }
    }
}

impl Rows for PlainRows<'_> {
    #[inline]
    fn extend(&mut self, parent: usize, node: &TrieNode) -> Extension {
        let Self { word, costs, gaps, haste, cells } = self;
        let (width, filled) = (word.len() + 1, cells.len());
        let (kept, row) = cells.split_at_mut(filled - width);
        let above = &kept[parent * width..][..width];
        let (fewest, most) = (Cost::from(node.remaining.0), Cost::from(node.remaining.1));
        let owed = |left: Cost| {
            *haste * left + GAP_ESTIMATE * (fewest.saturating_sub(left) + left.saturating_sub(most))
        };
        let (mut cost, mut left) = (above[0] + node.gap, word.len() as Cost);
        let mut estimate = cost + owed(left);
        row[0] = cost;
        for (((cell, above), &letter), gap) in
            row[1..].iter_mut().zip(above.windows(2)).zip(*word).zip(gaps)
        {
            cost = (above[0] + costs.substitution(node.letter, letter))
                .min(above[1] + node.gap)
                .min(cost + *gap);
            left -= 1;
            (*cell, estimate) = (cost, estimate.min(cost + owed(left)));
        }
        Extension { cost, estimate }
    }

    fn keep(&mut self) -> usize {
        let width = self.word.len() + 1;
        self.cells.resize(self.cells.len() + width, 0);
        self.cells.len() / width - 2
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) mod wide {
    //! The rows of edit costs, each in one AVX2 register.
    //!
    //! A cell holds `CEILING`, less its cost, plus the cost of dropping the word's letters up to it.
    //! Dropping a letter then leaves the value as it is, so a row is a running maximum, which takes
    //! four steps where a cell at a time would take sixteen.

    use std::arch::x86_64::__m256i;

    use bytemuck::cast;
    use pulp::x86::V3;

    use super::{Cost, Costs, Extension, GAP_ESTIMATE, Letter, Rows, TrieNode};
    use crate::language::spelling::costs::{CLASSES, class};

    const LANES: usize = 16;
    const CEILING: i16 = 1 << 14;

    pub(in crate::language::spelling) struct WideRows<'a> {
        simd: V3,
        word: &'a [Letter],
        costs: &'a Costs,
        rows: &'a mut Vec<__m256i>,
        last: __m256i,
        /// A cell's cost is its base minus its value. Beyond the end of the word the base is very
        /// large.
        bases: [i16; LANES],
        /// The letters of the word that are left after each cell.
        left: __m256i,
        /// What an estimate adds for the letters that are left after each cell.
        surcharges: __m256i,
        /// By class of letter: what replacing each letter of the word by it costs, less dropping that.
        substitutions: [__m256i; CLASSES],
        is_worked_out: [bool; CLASSES],
    }

    impl<'a> WideRows<'a> {
        /// Whether a word fits a register, and each of its letters has a class of its own.
        pub(in crate::language::spelling) fn can_hold(word: &[Letter]) -> bool {
            word.len() < LANES && word.iter().all(|&letter| class(letter) < CLASSES - 1)
        }

        /// Starts the rows for a word. `rows` is only memory to work in.
        #[inline(always)]
        pub(in crate::language::spelling) fn new(
            simd: V3,
            word: &'a [Letter],
            costs: &'a Costs,
            haste: Cost,
            rows: &'a mut Vec<__m256i>,
        ) -> Self {
            let (mut bases, mut left) = ([i16::MAX; LANES], [0_i16; LANES]);
            (bases[0], left[0]) = (CEILING, word.len() as i16);
            for at in 0..word.len() {
                (bases[at + 1], left[at + 1]) =
                    (bases[at] + costs.gap(word, at) as i16, left[at] - 1);
            }
            let root = simd.avx._mm256_set1_epi16(CEILING);
            rows.clear();
            rows.push(root);
            let (substitutions, is_worked_out) = ([root; CLASSES], [false; CLASSES]);
            Self {
                simd,
                word,
                costs,
                rows,
                last: root,
                bases,
                left: cast(left),
                surcharges: cast(left.map(|letters| letters * haste as i16)),
                substitutions,
                is_worked_out,
            }
        }

        #[inline(never)]
        fn work_out(&mut self, letter: Letter) {
            let mut lanes = [0_i16; LANES];
            for (at, &in_word) in self.word.iter().enumerate() {
                lanes[at + 1] = self.costs.substitution(letter, in_word) as i16
                    - (self.bases[at + 1] - self.bases[at]);
            }
            (self.substitutions[class(letter)], self.is_worked_out[class(letter)]) =
                (cast(lanes), true);
        }
    }

    impl Rows for WideRows<'_> {
        #[inline(always)]
        fn extend(&mut self, parent: usize, node: &TrieNode) -> Extension {
            if !self.is_worked_out[class(node.letter)] {
                self.work_out(node.letter);
            }
            let (V3 { avx, avx2, sse2, sse4_1, .. }, above) = (self.simd, self.rows[parent]);
            // Shifts stay within each half of a register, so the lower half is also moved up whole.
            let raised = avx2._mm256_permute2x128_si256::<0x08>(above, above);
            let diagonal = avx2._mm256_alignr_epi8::<14>(above, raised);
            let replaced = avx2._mm256_sub_epi16(diagonal, self.substitutions[class(node.letter)]);
            let added = avx2._mm256_sub_epi16(above, avx._mm256_set1_epi16(node.gap as i16));
            let mut row = avx2._mm256_max_epi16(replaced, added);
            row = avx2._mm256_max_epi16(row, avx2._mm256_slli_si256::<2>(row));
            row = avx2._mm256_max_epi16(row, avx2._mm256_slli_si256::<4>(row));
            row = avx2._mm256_max_epi16(row, avx2._mm256_slli_si256::<8>(row));
            let lower = avx2._mm256_permute2x128_si256::<0x08>(row, row);
            let last_of_lower = avx2._mm256_shuffle_epi8(lower, avx._mm256_set1_epi16(0x0F0E));
            self.last = avx2._mm256_max_epi16(row, last_of_lower);

            let too_long =
                avx2._mm256_subs_epu16(avx._mm256_set1_epi16(node.remaining.0.into()), self.left);
            let too_short =
                avx2._mm256_subs_epu16(self.left, avx._mm256_set1_epi16(node.remaining.1.into()));
            let letters = avx2._mm256_add_epi16(too_long, too_short);
            let owed = avx2._mm256_mullo_epi16(letters, avx._mm256_set1_epi16(GAP_ESTIMATE as i16));
            let costs = avx2._mm256_sub_epi16(cast(self.bases), self.last);
            let [low, high] =
                cast(avx2._mm256_add_epi16(costs, avx2._mm256_add_epi16(owed, self.surcharges)));
            let least = sse4_1._mm_minpos_epu16(sse4_1._mm_min_epu16(low, high));
            Extension {
                cost: cast::<_, [Cost; LANES]>(costs)[self.word.len() % LANES],
                estimate: sse2._mm_cvtsi128_si32(least) as Cost,
            }
        }

        #[inline(always)]
        fn keep(&mut self) -> usize {
            self.rows.push(self.last);
            self.rows.len() - 1
        }
    }
}
