//! Finding the spellings nearest to a word, by best-first search of the trie.
//!
//! A search stops after a fixed number of branches, so its time does not grow with the index.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::costs::{Cost, UNIT};
use super::index::TrieNode;
use super::rows::{Extension, PlainRows, Rows};
use super::{Costs, EncodedWord, Index, Letter};

/// How far a search goes.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    pub(crate) spellings: usize,
    pub(crate) branches: usize,
    /// The highest cost of a spelling that is looked for.
    pub(crate) cost: f32,
    /// The most that a spelling may cost above the cheapest one, not counting the word itself.
    pub(crate) margin: f32,
    /// What each letter that a branch has yet to match is expected to cost. Above 0, a search goes
    /// deep before it goes wide, and would miss the words that begin differently. So it is made a
    /// second time, from the word's end, with as many branches.
    pub(crate) haste: f32,
}

impl Reach {
    /// At any cost.
    pub(crate) const fn new(spellings: usize, branches: usize) -> Self {
        Self { spellings, branches, cost: f32::INFINITY, margin: f32::INFINITY, haste: 0.0 }
    }
}

/// A branch in the queue, as one number that sorts by its estimate and then by its node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Branch(u64);

impl Branch {
    const NODE_BITS: u32 = 28;
    const ROW_BITS: u32 = 20;

    /// Packs a branch. None if the number of the node or the row is too large, which no real search
    /// reaches.
    #[inline(always)]
    fn new(estimate: Cost, node: u32, row: usize) -> Option<Self> {
        let packed = (u64::from(estimate) << Self::NODE_BITS | u64::from(node)) << Self::ROW_BITS
            | row as u64;
        (node >> Self::NODE_BITS == 0 && row >> Self::ROW_BITS == 0).then_some(Self(packed))
    }

    /// Its estimate, its node and its row.
    #[inline(always)]
    fn parts(self) -> (Cost, usize, usize) {
        let low = |number: u64, bits: u32| (number & ((1 << bits) - 1)) as usize;
        let estimate = (self.0 >> (Self::NODE_BITS + Self::ROW_BITS)) as Cost;
        (estimate, low(self.0 >> Self::ROW_BITS, Self::NODE_BITS), low(self.0, Self::ROW_BITS))
    }
}

/// The cheapest spellings met so far.
struct Found {
    /// Each one's cost and entry, cheapest first.
    cheapest: Vec<(Cost, u32)>,
    wanted: usize,
    margin: Cost,
    /// The bound on costs. A spelling or a branch that reaches it is dropped.
    bar: Cost,
}

impl Found {
    fn new(reach: Reach) -> Self {
        let [bar, margin] = [reach.cost, reach.margin].map(|cost| (cost * UNIT) as Cost);
        Self {
            cheapest: Vec::with_capacity(reach.spellings + 1),
            wanted: reach.spellings,
            margin,
            bar,
        }
    }

    fn add(&mut self, cost: Cost, entry: u32) {
        if self.cheapest.iter().any(|&(_, known)| known == entry) {
            return;
        }
        let place = self.cheapest.partition_point(|&known| known < (cost, entry));
        self.cheapest.insert(place, (cost, entry));
        if self.cheapest.len() > self.wanted
            && let Some((dearest, _)) = self.cheapest.pop()
        {
            self.bar = self.bar.min(dearest);
        }
        if cost > 0 {
            self.bar = self.bar.min(cost.saturating_add(self.margin));
        }
    }
}

/// The working memory of searches, kept from one to the next.
#[derive(Default)]
pub(crate) struct Searcher {
    queue: BinaryHeap<Reverse<Branch>>,
    #[cfg(target_arch = "x86_64")]
    wide_rows: Vec<std::arch::x86_64::__m256i>,
}

impl Searcher {
    /// The items of about the cheapest spellings to reach, cheapest first.
    pub(crate) fn nearest<'a, T>(
        &mut self,
        index: &'a Index<'_, T>,
        word: &[Letter],
        reach: Reach,
    ) -> Vec<&'a [T]> {
        let mut found = Found::new(reach);
        self.search(&index.nodes, index.costs, word, reach, &mut found);
        if reach.haste > 0.0 {
            let reversed = EncodedWord::from_iter(word.iter().rev().copied());
            self.search(index.backward_nodes(), index.costs, &reversed, reach, &mut found);
        }
        let wanted = found.cheapest.into_iter().filter(|(cost, _)| *cost <= found.bar);
        wanted.map(|(_, entry)| &index.entries[entry as usize].1[..]).collect()
    }

    fn search(
        &mut self,
        trie: &[TrieNode],
        costs: &Costs,
        word: &[Letter],
        reach: Reach,
        found: &mut Found,
    ) {
        let haste = (reach.haste * UNIT) as Cost;
        #[cfg(target_arch = "x86_64")]
        {
            use super::rows::wide::WideRows;
            if let Some(simd) = pulp::x86::V3::try_new().filter(|_| WideRows::can_hold(word)) {
                return simd.vectorize(
                    #[inline(always)]
                    || {
                        let mut rows = WideRows::new(simd, word, costs, haste, &mut self.wide_rows);
                        open_branches(trie, &mut rows, &mut self.queue, reach.branches, found);
                    },
                );
            }
        }
        open_branches(
            trie,
            &mut PlainRows::new(word, costs, haste),
            &mut self.queue,
            reach.branches,
            found,
        );
    }
}

#[inline(always)]
fn open_branches(
    trie: &[TrieNode],
    rows: &mut impl Rows,
    queue: &mut BinaryHeap<Reverse<Branch>>,
    branches: usize,
    found: &mut Found,
) {
    queue.clear();
    let mut next = Some(Branch(0));
    for _ in 0..branches {
        let Some((_, parent, row)) =
            next.map(Branch::parts).filter(|(estimate, ..)| *estimate < found.bar)
        else {
            break;
        };
        // The best child is often the next to be opened, and then never enters the queue.
        let mut best: Option<Branch> = None;
        for child in trie[parent].children.clone() {
            let node = &trie[child as usize];
            let Extension { cost, estimate } = rows.extend(row, node);
            if cost < found.bar && node.ends_word {
                found.add(cost, node.words.start);
            }
            if estimate < found.bar
                && !node.children.is_empty()
                && let Some(branch) = Branch::new(estimate, child, rows.keep())
                && let Some(other) = best.replace(best.map_or(branch, |best| best.min(branch)))
            {
                queue.push(Reverse(other.max(branch)));
            }
        }
        next = match best {
            None => queue.pop().map(|Reverse(branch)| branch),
            Some(best) => match queue.peek_mut().filter(|first| first.0 < best) {
                Some(mut first) => Some(std::mem::replace(&mut first.0, best)),
                None => Some(best),
            },
        };
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::language::spelling::{Alignment, Alphabet};

    #[test]
    fn a_hasty_search_finds_a_change_at_either_end() {
        let names = [
            "castel",
            "kastel",
            "castez",
            "castigier",
            "castiement",
            "casser",
            "cassee",
            "martel",
            "mantel",
        ];
        let alphabet = Alphabet::new(names.into_iter());
        let (costs, words) = (Costs::uniform(), names.map(|name| alphabet.encode(name)));
        let index = Index::new(&costs, words.iter().zip(names));
        let found = Searcher::default().nearest(
            &index,
            &words[0],
            Reach { haste: 2.0, ..Reach::new(3, 7) },
        );
        assert_eq!(
            std::collections::BTreeSet::from_iter(found.concat()),
            ["castel", "castez", "kastel"].into()
        );
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]

        #[test]
        fn every_processor_finds_the_same(
            words in prop::collection::vec("[abeé]{1,20}", 1..60),
            query in "[abeé]{0,17}",
            branches in 1..60_usize,
            haste in 0.0..2.0_f32,
        ) {
            let alphabet = Alphabet::new(["abeé"].into_iter());
            let (costs, query) = (Costs::prior(&alphabet), alphabet.encode(&query));
            let words: Vec<EncodedWord> = words.iter().map(|word| alphabet.encode(word)).collect();
            let (index, reach) = (Index::new(&costs, words.iter().zip(0..)), Reach { haste, ..Reach::new(5, branches) });
            let [mut plain, mut quick] = [reach; 2].map(Found::new);
            let mut rows = PlainRows::new(&query, &costs, (haste * UNIT) as Cost);
            open_branches(&index.nodes, &mut rows, &mut BinaryHeap::new(), branches, &mut plain);
            Searcher::default().search(&index.nodes, &costs, &query, reach, &mut quick);
            prop_assert_eq!(quick.cheapest, plain.cheapest);
        }

        /// Without doubled letters no gap is cheaper than its estimate, and the search is exact.
        #[test]
        fn the_index_finds_what_comparing_all_would(
            words in prop::collection::vec("a?b?e?t?a?r?é?", 1..40),
            query in "a?b?e?t?r?é?",
        ) {
            let alphabet = Alphabet::new(["abetré"].into_iter());
            let costs = Costs::prior(&alphabet);
            let usable = words.iter().filter(|word| !word.is_empty() && !word.contains("aa"));
            let words: Vec<EncodedWord> = usable.map(|word| alphabet.encode(word)).collect();
            let query = alphabet.encode(&query);
            let cost = |word: &EncodedWord| Alignment::new(&query, word, &costs).cost;
            let index = Index::new(&costs, words.iter().map(|word| (word, word)));
            let found = Searcher::default().nearest(&index, &query, Reach::new(3, usize::MAX));
            prop_assert_eq!(
                found.first().map(|items| cost(items[0])),
                words.iter().map(cost).min_by(f32::total_cmp)
            );
        }
    }
}
