//! Estimating edit costs from pairs of related spellings.

use super::costs::{CLASSES, Cost, DEAREST, DOUBLE, GAP, UNIT, class, gap_column};
use super::{Alignment, Alphabet, Costs, EncodedWord, common_suffix};

/// The prior counts as this many occurrences of a letter.
const PRIOR_WEIGHT: f32 = 300.0;

impl Costs {
    /// Learns costs from *mates*, which are close spellings that share a lemma.
    pub(crate) fn among_mates(alphabet: &Alphabet, mates: &[(EncodedWord, EncodedWord)]) -> Self {
        // Mates that end alike differ in spelling; the others mostly in inflection.
        let end_alike = mates.iter().filter(|(a, b)| common_suffix(a, b) >= 2);
        Self::prior(alphabet).refined(&Vec::from_iter(end_alike.map(|(a, b)| (a, b))))
    }

    /// Learns costs from pairs of spellings, by two rounds of hard expectation maximisation. Each
    /// aligns the pairs and counts their edits. `self` is the prior, and decides what the pairs say
    /// little about.
    pub(crate) fn refined(&self, pairs: &[(&EncodedWord, &EncodedWord)]) -> Self {
        (0..2).fold(self.clone(), |costs, _| self.counted(pairs, &costs))
    }

    fn counted(&self, pairs: &[(&EncodedWord, &EncodedWord)], aligner: &Self) -> Self {
        let mut edits = vec![[0.0_f32; CLASSES + 1]; CLASSES];
        // Occurrences of each letter, and of each as the second of a double.
        let mut chances = [[0.0_f32; 2]; CLASSES];
        for (a, b) in pairs {
            for word in [a, b] {
                for (index, &letter) in word.iter().enumerate() {
                    chances[class(letter)][usize::from(gap_column(word, index) == DOUBLE)] += 1.0;
                }
            }
            for edit in Alignment::new(a, b, aligner).edits() {
                match (edit.left, edit.right) {
                    (Some(i), Some(j)) => {
                        edits[class(a[i])][class(b[j])] += 1.0;
                        edits[class(b[j])][class(a[i])] += 1.0;
                    }
                    (Some(i), None) => edits[class(a[i])][gap_column(a, i)] += 1.0,
                    (None, Some(j)) => edits[class(b[j])][gap_column(b, j)] += 1.0,
                    (None, None) => {}
                }
            }
        }
        let cost = |row: usize, column: usize| {
            let chances = match column {
                GAP => chances[row][0],
                DOUBLE => chances[row][1],
                _ => (chances[row][0] * chances[column][0]).sqrt(),
            };
            let prior = PRIOR_WEIGHT * (-f32::from(self.table[row][column]) / UNIT).exp();
            let rate = (edits[row][column] + prior) / (chances + PRIOR_WEIGHT);
            (UNIT * (-rate.ln()).clamp(1.0, DEAREST)) as Cost
        };
        Self {
            table: (0..CLASSES)
                .map(|row| std::array::from_fn(|column| cost(row, column)))
                .collect(),
        }
    }
}
