//! The cheapest way to edit one spelling into another, by weighted edit distance.

use std::ops::Range;

use super::costs::{Cost, UNIT};
use super::{Alphabet, Costs, EncodedWord, Letter, common_prefix};

/// One letter replaced, dropped or added, by its index in each word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LetterEdit {
    pub(super) left: Option<usize>,
    pub(super) right: Option<usize>,
}

/// A stretch of the left word and what stands for it in the right one. Either may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Substitution {
    pub(crate) left: Range<usize>,
    pub(crate) right: Range<usize>,
}

pub(crate) struct Alignment<'a> {
    pub(crate) left: &'a [Letter],
    pub(crate) right: &'a [Letter],
    /// The total cost of the edits, in natural-log units.
    pub(crate) cost: f32,
    /// Each edit as a change of its own, from the start of the words.
    pub(super) steps: Vec<Substitution>,
}

impl<'a> Alignment<'a> {
    pub(crate) fn new(left: &'a [Letter], right: &'a [Letter], costs: &Costs) -> Self {
        let skipped = common_prefix(left, right);
        let (rows, columns) = (left.len() - skipped + 1, right.len() - skipped + 1);
        let drop = |row: usize| costs.gap(left, skipped + row - 1);
        let add = |column: usize| costs.gap(right, skipped + column - 1);
        // Most tables are small enough for the stack.
        let (mut small, mut large) = ([0; 128], Vec::new());
        let table: &mut [Cost] = match small.get_mut(..rows * columns) {
            Some(table) => table,
            None => {
                large.resize(rows * columns, 0);
                &mut large
            }
        };
        let at = |row: usize, column: usize| row * columns + column;
        for column in 1..columns {
            table[column] = table[column - 1] + add(column);
        }
        for row in 1..rows {
            let (dropped, substitution) = (drop(row), costs.substitutions(left[skipped + row - 1]));
            let (earlier, later) = table.split_at_mut(at(row, 0));
            let (first, above) = (&earlier[..columns], &earlier[at(row - 1, 0)..]);
            let mut cost = above[0] + dropped;
            later[0] = cost;
            let steps = above.windows(2).zip(first.windows(2)).zip(&right[skipped..]);
            for (cell, ((above, first), &other)) in later[1..].iter_mut().zip(steps) {
                let added = first[1] - first[0];
                cost = (above[0] + substitution(other)).min(above[1] + dropped).min(cost + added);
                *cell = cost;
            }
        }

        let (mut row, mut column, mut steps) = (rows - 1, columns - 1, Vec::new());
        while row + column > 0 {
            let (here, end) = (table[at(row, column)], (skipped + row, skipped + column));
            if row > 0 && here == table[at(row - 1, column)] + drop(row) {
                row -= 1;
            } else if column > 0 && here == table[at(row, column - 1)] + add(column) {
                column -= 1;
            } else {
                (row, column) = (row - 1, column - 1);
            }
            if table[at(row, column)] != here {
                steps.push(Substitution {
                    left: skipped + row..end.0,
                    right: skipped + column..end.1,
                });
            }
        }
        steps.reverse();
        Self { left, right, cost: f32::from(table[table.len() - 1]) / UNIT, steps }
    }

    pub(super) fn edits(&self) -> impl Iterator<Item = LetterEdit> {
        self.steps.iter().map(|step| LetterEdit {
            left: step.left.clone().next(),
            right: step.right.clone().next(),
        })
    }

    pub(crate) fn edit_count(&self) -> usize {
        self.steps.len()
    }

    /// Neighbouring edits as one change, such as `ei` for `oy`.
    pub(crate) fn changes(&self) -> impl Iterator<Item = Substitution> {
        self.steps.chunk_by(|a, b| a.left.end == b.left.start).map(|run| {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            Substitution {
                left: first.left.start..last.left.end,
                right: first.right.start..last.right.end,
            }
        })
    }

    /// Both words, stretch by stretch. Where they agree, both sides are the same.
    pub(crate) fn stretches(&self, alphabet: &Alphabet) -> Box<[[Box<str>; 2]]> {
        let (mut stretches, mut done) = (Vec::new(), 0);
        for Substitution { left, right } in self.changes() {
            stretches.push([&self.left[done..left.start]; 2]);
            done = left.end;
            stretches.push([&self.left[left], &self.right[right]]);
        }
        stretches.push([&self.left[done..]; 2]);
        stretches.retain(|[left, right]| left.len() + right.len() > 0);
        stretches.into_iter().map(|sides| sides.map(|side| alphabet.decode(side).into())).collect()
    }
}

/// The Levenshtein distance, in which every edit costs 1.
pub(crate) fn levenshtein<T: PartialEq>(a: &[T], b: &[T]) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, x) in a.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, y) in b.iter().enumerate() {
            let best = (diagonal + usize::from(x != y)).min(row[j].min(row[j + 1]) + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[b.len()]
}

/// The pairs among the forms of one lemma that are an edit or two apart.
pub(crate) fn close_pairs(mut paradigm: Vec<EncodedWord>) -> Vec<(EncodedWord, EncodedWord)> {
    /// The most forms that are compared, since the work is quadratic.
    const MAX_PARADIGM: usize = 150;
    paradigm.sort_unstable();
    paradigm.dedup();
    paradigm.truncate(MAX_PARADIGM);
    let mut pairs = Vec::new();
    for (index, a) in paradigm.iter().enumerate() {
        let allowed = |b: &EncodedWord| a.len().min(b.len()).min(7) / 3;
        let close =
            |b: &&EncodedWord| a.len().abs_diff(b.len()) <= 1 && levenshtein(a, b) <= allowed(b);
        pairs.extend(paradigm[..index].iter().filter(close).map(|b| (b.clone(), a.clone())));
    }
    pairs
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn changes_are_shown_in_place() {
        let alphabet = Alphabet::new("calt chaut tata hulu cala".split(' '));
        let (a, b) = (alphabet.encode("calt"), alphabet.encode("chaut"));
        let alignment = Alignment::new(&a, &b, &Costs::prior(&alphabet));
        let stretches =
            Vec::from_iter(alignment.stretches(&alphabet).iter().map(|sides| sides.join("/")));
        assert_eq!(stretches, ["c/c", "/h", "a/a", "l/u", "t/t"]);
        assert_eq!(levenshtein(&a, &b), 2);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn the_changes_turn_one_word_into_the_other(a in "[abeé]{0,8}", b in "[abeé]{0,8}") {
            let alphabet = Alphabet::new(["abeé"].into_iter());
            let (a, b, costs) = (alphabet.encode(&a), alphabet.encode(&b), Costs::prior(&alphabet));
            let alignment = Alignment::new(&a, &b, &costs);
            let mut edited = a.clone();
            for change in alignment.changes().collect::<Vec<_>>().into_iter().rev() {
                edited.splice(change.left, b[change.right].iter().copied());
            }
            prop_assert_eq!(&edited, &b);
            for limit in [4.5, f32::INFINITY] {
                prop_assert_eq!(costs.distance(&a, &b, limit), alignment.cost.min(limit));
            }
            prop_assert_eq!(alignment.cost, Alignment::new(&b, &a, &costs).cost);
        }
    }
}
