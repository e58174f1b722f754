//! Feature hashing. A *cue* is a sparse binary feature, known only by its hash. The word keeps
//! these apart from the dense numeric features that trees use.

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

    #[inline]
    pub(crate) fn new(hash: u64, reversed: bool) -> Self {
        Self((hash.rotate_left(SLOT_BITS) as u32) << 1 | u32::from(reversed))
    }

    /// The cue's index in a table whose length is a power of two.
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
    blocks: Vec<CueBlock>,
    slots: usize,
}

/// The lists that one parallel task makes. Every block but the last has [`Self::LISTS`] of them.
#[derive(Clone)]
struct CueBlock {
    cues: Vec<Cue>,
    /// Where each list begins, and then where the last ends.
    starts: Vec<usize>,
}

impl CueBlock {
    const LISTS: usize = 1024;

    fn of<T>(items: impl IntoIterator<Item = T>, describe: impl Fn(T, &mut Vec<Cue>)) -> Self {
        let (mut cues, mut starts) = (Vec::new(), vec![0]);
        for item in items {
            describe(item, &mut cues);
            starts.push(cues.len());
        }
        // The cues are copied, since an allocator may not shrink a block in place.
        Self { cues: cues.to_vec(), starts }
    }
}

impl CueLists {
    /// `describe` adds the cues of an item. Those that occur fewer than `fewest` times in all are
    /// dropped, and each of the others gets a slot of its own.
    ///
    /// Slots are given out as cues turn out to be common. So the commonest stand together, and so do
    /// those of neighbouring items, which suits the processor's cache.
    pub(crate) fn of<T: Sync>(
        items: &[T],
        fewest: u32,
        describe: impl Fn(&T, &mut Vec<Cue>) + Sync,
    ) -> Self {
        let mut blocks: Vec<CueBlock> =
            items.par_chunks(CueBlock::LISTS).map(|items| CueBlock::of(items, &describe)).collect();
        let total: usize = blocks.iter().map(|block| block.cues.len()).sum();
        let hashes = (total / 8).next_power_of_two().max(Cue::SLOTS);
        // A cue's count until that reaches `fewest`, and from then on its number plus `fewest`.
        let (mut table, mut numbers) = (vec![0_u32; hashes], 0);
        for cue in blocks.iter().flat_map(|block| &block.cues) {
            let entry = &mut table[cue.slot(hashes)];
            if *entry + 1 == fewest {
                (*entry, numbers) = (fewest + numbers, numbers + 1);
            } else {
                *entry += u32::from(*entry < fewest);
            }
        }
        let renumbered = |cue: &Cue| {
            let number = table[cue.slot(hashes)].checked_sub(fewest)?;
            Some(Cue(number << 1 | u32::from(cue.is_reversed())))
        };
        blocks.par_iter_mut().for_each(|block| {
            let lists = block.starts.windows(2).map(|ends| &block.cues[ends[0]..ends[1]]);
            *block =
                CueBlock::of(lists, |list, cues| cues.extend(list.iter().filter_map(renumbered)));
        });
        Self { blocks, slots: (numbers as usize).next_power_of_two() }
    }

    /// The length of a table with a slot for each cue. It is a power of two.
    pub(crate) fn slots(&self) -> usize {
        self.slots
    }

    pub(crate) fn get(&self, list: usize) -> &[Cue] {
        let (CueBlock { cues, starts }, place) =
            (&self.blocks[list / CueBlock::LISTS], list % CueBlock::LISTS);
        &cues[starts[place]..starts[place + 1]]
    }

    /// Keeps the lists for which `is_kept` has true. Each block is freed as soon as it has been copied.
    pub(crate) fn retain(&mut self, is_kept: &[bool]) {
        let mut open = CueBlock { cues: Vec::new(), starts: vec![0] };
        let blocks = std::mem::take(&mut self.blocks);
        for (block, is_kept) in blocks.into_iter().zip(is_kept.chunks(CueBlock::LISTS)) {
            for (ends, _) in block.starts.windows(2).zip(is_kept).filter(|(_, is_kept)| **is_kept) {
                open.cues.extend(&block.cues[ends[0]..ends[1]]);
                open.starts.push(open.cues.len());
                if open.starts.len() > CueBlock::LISTS {
                    self.blocks.push(open.clone());
                    open.cues.clear();
                    open.starts.truncate(1);
                }
            }
        }
        self.blocks.push(open);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_keep_their_order_across_blocks() {
        let lengths = Vec::from_iter((0..3 * CueBlock::LISTS).map(|item| item % 7));
        let mut lists = CueLists::of(&lengths, 1, |&length, cues| {
            cues.extend(vec![Cue::new(0, false); length])
        });
        lists.retain(&Vec::from_iter((0..lengths.len()).map(|item| item % 2 == 1)));
        assert!((0..lengths.len() / 2).all(|list| lists.get(list).len() == lengths[2 * list + 1]));
    }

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
            [0, 1].map(|list| seen(lists.get(list))),
            [[(1, false), (0, true)], [(0, false), (1, false)]]
        );
    }
}
