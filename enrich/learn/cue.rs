//! Sparse features, known by their hashes.

use rayon::prelude::*;

/// A model of hashed cues has a slot for each value of so many bits. Saved taggers depend on it.
const SLOT_BITS: u32 = 20;

/// Hashes a value into a state.
#[inline]
pub(crate) fn mix(state: u64, value: u64) -> u64 {
    let product =
        u128::from(state ^ 0x9E37_79B9_7F4A_7C15) * u128::from(value ^ 0xD1B5_4A32_D192_ED03);
    (product >> 64) as u64 ^ product as u64
}

pub(crate) fn hash_text(text: &str) -> u64 {
    text.bytes().fold(0, |state, byte| mix(state, byte.into()))
}

/// A hashed feature of a pair. The same feature of the swapped pair is the same cue, reversed.
///
/// The lowest bit is its direction. A table of any size takes its slot from the bits above that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cue(u32);

impl Cue {
    /// The slots that cues need, unless they are of [`CueLists`].
    pub(crate) const SLOTS: usize = 1 << SLOT_BITS;
    const DROPPED: Self = Self(u32::MAX);

    #[inline]
    pub(crate) fn new(hash: u64, reversed: bool) -> Self {
        Self((hash.rotate_left(SLOT_BITS) as u32) << 1 | u32::from(reversed))
    }

    /// In a table whose length is a power of two.
    #[inline]
    pub(super) fn slot(self, slots: usize) -> usize {
        (self.0 >> 1) as usize & (slots - 1)
    }

    #[inline]
    pub(super) fn is_reversed(self) -> bool {
        self.0 & 1 == 1
    }
}

/// The cues of many examples, one list after the other in memory, as a model reads them.
pub(crate) struct CueLists {
    cues: Vec<Cue>,
    /// Where each list begins, and then where the last ends.
    starts: Vec<usize>,
    slots: usize,
}

impl CueLists {
    /// `describe` adds the cues of an item. Those that occur fewer than `fewest` times in all are
    /// dropped, and each of the others gets a slot of its own.
    ///
    /// Most cues are rare, and teach nothing of other examples. Without them a model fits the
    /// processor's cache.
    pub(crate) fn of<T: Sync>(
        items: &[T],
        fewest: u32,
        describe: impl Fn(&T, &mut Vec<Cue>) + Sync,
    ) -> Self {
        const ITEMS_PER_TASK: usize = 1024;
        let describe_all = |items: &[T]| {
            let mut lists = Self::new();
            for item in items {
                describe(item, &mut lists.cues);
                lists.starts.push(lists.cues.len());
            }
            lists.cues.shrink_to_fit();
            lists
        };
        let parts: Vec<Self> = items.par_chunks(ITEMS_PER_TASK).map(describe_all).collect();

        let total: usize = parts.iter().map(|part| part.cues.len()).sum();
        let hashes = (total / 8).next_power_of_two().max(Cue::SLOTS);
        // A cue's count until that reaches `fewest`, and from then on its number plus `fewest`.
        let (mut table, mut numbers) = (vec![0_u32; hashes], 0);
        for cue in parts.iter().flat_map(|part| &part.cues) {
            let entry = &mut table[cue.slot(hashes)];
            if *entry + 1 == fewest {
                (*entry, numbers) = (fewest + numbers, numbers + 1);
            } else {
                *entry += u32::from(*entry < fewest);
            }
        }
        let mut lists = Self { slots: (numbers as usize).next_power_of_two(), ..Self::new() };
        lists.cues.reserve(total);
        for mut part in parts {
            for cue in &mut part.cues {
                let number = table[cue.slot(hashes)].checked_sub(fewest);
                *cue = number.map_or(Cue::DROPPED, |number| Cue(number << 1 | cue.0 & 1));
            }
            for list in part.iter() {
                lists.cues.extend(list.iter().filter(|&&cue| cue != Cue::DROPPED));
                lists.starts.push(lists.cues.len());
            }
        }
        lists
    }

    fn new() -> Self {
        Self { cues: Vec::new(), starts: vec![0], slots: Cue::SLOTS }
    }

    /// The length of a table with a slot for each cue. It is a power of two.
    pub(crate) fn slots(&self) -> usize {
        self.slots
    }

    pub(crate) fn get(&self, list: usize) -> &[Cue] {
        &self.cues[self.starts[list]..self.starts[list + 1]]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[Cue]> {
        self.starts.windows(2).map(|ends| &self.cues[ends[0]..ends[1]])
    }

    /// Keeps the lists for which `is_kept` has true.
    pub(crate) fn retain(&mut self, is_kept: &[bool]) {
        let (mut cues, mut starts) = (Vec::new(), vec![0]);
        let kept = || self.iter().zip(is_kept).filter(|(_, is_kept)| **is_kept);
        cues.reserve(kept().map(|(list, _)| list.len()).sum());
        for (list, _) in kept() {
            cues.extend(list);
            starts.push(cues.len());
        }
        (self.cues, self.starts) = (cues, starts);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_lose_their_rare_cues_and_keep_directions() {
        let items = [
            vec![(1, false), (2, false), (3, true)],
            vec![(4, true)],
            vec![(3, false), (1, false)],
        ];
        let mut lists = CueLists::of(&items, 2, |item, cues| {
            cues.extend(item.iter().map(|&(name, reversed)| Cue::new(mix(0, name), reversed)));
        });
        assert!(lists.get(1).is_empty());
        lists.retain(&[true, false, true]);
        let seen = |cues: &[Cue]| {
            Vec::from_iter(cues.iter().map(|cue| (cue.slot(lists.slots()), cue.is_reversed())))
        };
        assert_eq!(
            Vec::from_iter(lists.iter().map(seen)),
            [[(1, false), (0, true)], [(0, false), (1, false)]]
        );
    }
}
