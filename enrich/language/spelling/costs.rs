//! The cost of each edit. The rarer an edit is between related words, the more it costs.

use serde::{Deserialize, Serialize};

use super::alphabet::BOUNDARY;
use super::{Alphabet, Letter, MAX_LETTERS, common_prefix};

/// The number of rows in the table. The rarest letters of a larger alphabet share the last one.
pub(super) const CLASSES: usize = 128;
/// Columns for adding or dropping a letter, and for doing so next to its double.
pub(super) const GAP: usize = BOUNDARY as usize;
pub(super) const DOUBLE: usize = CLASSES;
pub(super) const DEAREST: f32 = 9.0;

/// A cost in sixteenths of a natural-log unit. Whole numbers make ties exact, and sums quick.
pub(super) type Cost = u16;
pub(super) const UNIT: f32 = 16.0;

/// The table of edit costs. It is symmetric: an edit costs what undoing it does.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "Vec<Cost>", into = "Vec<Cost>")]
pub(crate) struct Costs {
    pub(super) table: Vec<[Cost; CLASSES + 1]>,
}

impl From<Costs> for Vec<Cost> {
    fn from(costs: Costs) -> Self {
        costs.table.into_flattened()
    }
}

impl TryFrom<Vec<Cost>> for Costs {
    type Error = &'static str;

    fn try_from(saved: Vec<Cost>) -> Result<Self, Self::Error> {
        let (table, rest) = saved.as_chunks();
        let is_in_range = saved.iter().all(|&cost| f32::from(cost) <= DEAREST * UNIT);
        if table.len() == CLASSES && rest.is_empty() && is_in_range {
            Ok(Self { table: table.to_vec() })
        } else {
            Err("not a table of costs")
        }
    }
}

#[inline]
pub(super) fn class(letter: Letter) -> usize {
    usize::from(letter).min(CLASSES - 1)
}

/// The column for adding or dropping the letter at `index`.
pub(super) fn gap_column(word: &[Letter], index: usize) -> usize {
    if index > 0 && word[index - 1] == word[index] { DOUBLE } else { GAP }
}

impl Costs {
    /// Every edit costs the same, as in the distance of Levenshtein.
    pub(crate) fn uniform() -> Self {
        Self { table: vec![[3 * UNIT as Cost; CLASSES + 1]; CLASSES] }
    }

    /// The costs before any pair is seen. Accents and doubling matter little, and a vowel seldom
    /// becomes a consonant.
    pub(crate) fn prior(alphabet: &Alphabet) -> Self {
        let letter = |class: usize| (class < alphabet.len()).then_some(class as Letter);
        let cost = |row: usize, column: usize| match (letter(row), column, letter(column)) {
            (_, DOUBLE, _) => 2.5,
            (_, GAP, _) => 5.0,
            (Some(a), _, Some(b)) if alphabet.unaccented(a) == alphabet.unaccented(b) => 2.0,
            (Some(a), _, Some(b)) if alphabet.is_vowel(a) && alphabet.is_vowel(b) => 5.0,
            (Some(a), _, Some(b)) if alphabet.is_vowel(a) == alphabet.is_vowel(b) => 6.5,
            _ => 8.0,
        };
        let row = |row| std::array::from_fn(|column| (UNIT * cost(row, column)) as Cost);
        Self { table: (0..CLASSES).map(row).collect() }
    }

    /// The cost of the words' [`Alignment`](super::Alignment), or `limit` if that is less.
    pub(crate) fn distance(&self, left: &[Letter], right: &[Letter], limit: f32) -> f32 {
        let skipped = common_prefix(left, right);
        let (letters, most) = (&right[skipped..], (limit * UNIT).ceil() as Cost);
        // For each letter: its cell, and the cost of adding it.
        let mut row = [(0, 0); MAX_LETTERS];
        let (row, mut first, mut cost) = (&mut row[..letters.len()], 0, 0);
        for (at, cell) in (skipped..).zip(&mut *row) {
            let gap = self.gap(right, at);
            cost += gap;
            *cell = (cost, gap);
        }
        for at in skipped..left.len() {
            let (dropped, substitution) = (self.gap(left, at), self.substitutions(left[at]));
            let mut diagonal = first;
            first += dropped;
            cost = first;
            let mut least = first;
            for ((cell, gap), &letter) in row.iter_mut().zip(letters) {
                cost = (diagonal + substitution(letter)).min(*cell + dropped).min(cost + *gap);
                (diagonal, *cell, least) = (*cell, cost, least.min(cost));
            }
            if least >= most {
                return limit;
            }
        }
        (f32::from(cost) / UNIT).min(limit)
    }

    #[inline]
    pub(super) fn substitution(&self, a: Letter, b: Letter) -> Cost {
        self.substitutions(a)(b)
    }

    /// The cost of replacing a letter by each other.
    #[inline]
    pub(super) fn substitutions(&self, letter: Letter) -> impl Fn(Letter) -> Cost {
        let row = &self.table[class(letter)];
        // This multiplies by 0 or 1, since a branch on whether two letters are the same could not
        // be predicted.
        move |other| row[class(other)] * Cost::from(other != letter)
    }

    /// The cost of adding or dropping the letter at `index`.
    #[inline]
    pub(super) fn gap(&self, word: &[Letter], index: usize) -> Cost {
        self.table[class(word[index])][gap_column(word, index)]
    }
}
