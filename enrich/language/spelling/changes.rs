//! The spelling changes that known pairs show, with the pairs that show them.

use rustc_hash::FxHashMap;

use super::{Alignment, EncodedWord, Substitution};

/// Pairs remembered for each change.
const EXAMPLES: usize = 3;

/// Where in the word a change happens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Position {
    Start,
    Inside,
    End,
}

impl Position {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Start => "at the start",
            Self::Inside => "inside",
            Self::End => "at the end",
        }
    }
}

/// A change as a philologist names it: `c/ch` rather than "add h", so no side is empty.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Correspondence {
    pub(crate) left: EncodedWord,
    pub(crate) right: EncodedWord,
    pub(crate) position: Position,
}

impl Correspondence {
    pub(crate) fn of(alignment: &Alignment<'_>, change: &Substitution) -> Self {
        let (mut left, mut right) = (change.left.clone(), change.right.clone());
        let position = match (left.start, alignment.left.len() - left.end) {
            (0, _) => Position::Start,
            (_, 0) => Position::End,
            _ => Position::Inside,
        };
        if left.is_empty() || right.is_empty() {
            if left.start > 0 {
                (left.start, right.start) = (left.start - 1, right.start - 1);
            } else if left.end < alignment.left.len() {
                (left.end, right.end) = (left.end + 1, right.end + 1);
            }
        }
        Self {
            left: alignment.left[left].to_vec(),
            right: alignment.right[right].to_vec(),
            position,
        }
    }

    fn reversed(&self) -> Self {
        Self { left: self.right.clone(), right: self.left.clone(), position: self.position }
    }
}

#[derive(Clone, Debug, Default)]
struct KnownChange {
    count: u32,
    /// The pairs with fewest other edits: their number of edits, and the id that each was added with.
    examples: Vec<(usize, usize)>,
}

#[derive(Debug, Default)]
pub(crate) struct ChangeTable {
    changes: FxHashMap<Correspondence, KnownChange>,
}

impl ChangeTable {
    pub(crate) fn add(&mut self, pair: usize, alignment: &Alignment<'_>) {
        for change in alignment.changes() {
            let known = self.changes.entry(Correspondence::of(alignment, &change)).or_default();
            known.count += 1;
            let example = (alignment.edit_count(), pair);
            if let Err(place) = known.examples.binary_search(&example) {
                known.examples.insert(place, example);
                known.examples.truncate(EXAMPLES);
            }
        }
    }

    /// What is known of a change in its own direction, and in the other.
    fn get(&self, change: &Correspondence) -> [Option<&KnownChange>; 2] {
        [self.changes.get(change), self.changes.get(&change.reversed())]
    }

    /// How many pairs show a change, in either direction.
    pub(crate) fn count(&self, change: &Correspondence) -> u32 {
        self.get(change).into_iter().flatten().map(|known| known.count).sum()
    }

    /// The ids of pairs that show a change, and whether each shows it reversed.
    pub(crate) fn examples(&self, change: &Correspondence) -> impl Iterator<Item = (usize, bool)> {
        let directions = self.get(change).into_iter().zip([false, true]);
        directions.flat_map(|(known, reversed)| {
            known.into_iter().flat_map(move |known| {
                known.examples.iter().map(move |&(_, pair)| (pair, reversed))
            })
        })
    }

    /// Each change in both of its directions, with what `describe` makes of it.
    pub(crate) fn tabulate<T>(
        &self,
        describe: impl Fn(&Correspondence) -> T,
    ) -> FxHashMap<Correspondence, T> {
        let mut table = FxHashMap::default();
        for change in self.changes.keys().flat_map(|change| [change.clone(), change.reversed()]) {
            table.entry(change).or_insert_with_key(&describe);
        }
        table
    }

    /// Each change with its count in its own direction.
    pub(crate) fn commonest_first(&self) -> Vec<(&Correspondence, u32)> {
        let mut changes: Vec<_> =
            self.changes.iter().map(|(change, known)| (change, known.count)).collect();
        changes.sort_unstable_by_key(|&(change, count)| (std::cmp::Reverse(count), change));
        changes
    }
}
