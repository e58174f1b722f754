//! Finding the spellings nearest to a word, in a trie, cheapest branch first.
//!
//! A search stops after a fixed number of branches, so its time does not grow with the index.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::costs::{Cost, UNIT};
use super::{Costs, Letter, Word, common_prefix};

/// About the cheapest gap. A branch whose words are all too short or too long owes this a letter.
const GAP_ESTIMATE: Cost = 3 * UNIT as Cost;

struct Node {
    letter: Letter,
    /// The cost of adding this letter, which depends on the one before it.
    gap: Cost,
    /// The fewest and the most letters that follow in a word below.
    remaining: (u8, u8),
    /// Whether the first word below ends here.
    ends_word: bool,
    words: Range<u32>,
    children: Range<u32>,
}

/// Distinct spellings, each with the items that are spelled so.
pub(crate) struct Index<'a, T> {
    costs: &'a Costs,
    /// In order of spelling.
    entries: Vec<(&'a Word, Vec<T>)>,
    nodes: Vec<Node>,
}

impl<'a, T> Index<'a, T> {
    pub(crate) fn new(costs: &'a Costs, items: impl IntoIterator<Item = (&'a Word, T)>) -> Self {
        let mut items: Vec<_> = items.into_iter().collect();
        items.sort_by_key(|(word, _)| *word);
        let mut entries: Vec<(&Word, Vec<T>)> = Vec::new();
        for (word, item) in items {
            match entries.last_mut() {
                Some((last, same)) if *last == word => same.push(item),
                _ => entries.push((word, vec![item])),
            }
        }
        let mut index = Self { costs, entries, nodes: Vec::new() };
        index.build_nodes();
        index
    }

    /// Breadth first, so that the children of a node are contiguous.
    fn build_nodes(&mut self) {
        let mut spans = vec![(0, 0..self.entries.len())];
        while let Some((depth, span)) = spans.get(self.nodes.len()).cloned() {
            let below = &self.entries[span.clone()];
            let lengths = below.iter().map(|(word, _)| (word.len() - depth) as u8);
            let ends_word = lengths.clone().next() == Some(0);
            let (first_child, mut start) =
                (spans.len() as u32, span.start + usize::from(ends_word));
            for run in self.entries[start..span.end].chunk_by(|a, b| a.0[depth] == b.0[depth]) {
                spans.push((depth + 1, start..start + run.len()));
                start += run.len();
            }
            let last = depth
                .checked_sub(1)
                .map(|last| (below[0].0[last], self.costs.gap(below[0].0, last)));
            let (letter, gap) = last.unwrap_or_default();
            self.nodes.push(Node {
                letter,
                gap,
                remaining: (lengths.clone().min().unwrap_or(0), lengths.max().unwrap_or(0)),
                ends_word,
                words: span.start as u32..span.end as u32,
                children: first_child..spans.len() as u32,
            });
        }
    }

    /// The items spelled exactly so.
    pub(crate) fn get(&self, word: &Word) -> &[T] {
        let node = self.node_at(word).filter(|node| node.ends_word);
        node.map_or(&[], |node| &self.entries[node.words.start as usize].1)
    }

    fn node_at(&self, prefix: &[Letter]) -> Option<&Node> {
        prefix.iter().try_fold(&self.nodes[0], |node, &letter| {
            let children = &self.nodes[node.children.start as usize..node.children.end as usize];
            children.iter().find(|child| child.letter == letter)
        })
    }

    /// How many spellings begin so.
    pub(crate) fn count_with_prefix(&self, prefix: &[Letter]) -> usize {
        self.node_at(prefix).map_or(0, |node| node.words.len())
    }

    /// Up to `count` spellings that share the longest beginnings with `word`, shortest first.
    pub(crate) fn sharing_a_stem(&self, word: &Word, count: usize) -> impl Iterator<Item = &[T]> {
        const SCANNED: usize = 24;
        let at = self.entries.partition_point(|(other, _)| *other < word);
        let mut near: Vec<_> = self.entries
            [at.saturating_sub(SCANNED)..self.entries.len().min(at + SCANNED)]
            .iter()
            .collect();
        // Each letter in common counts for two that are left over in the other word.
        near.sort_by_cached_key(|(other, _)| {
            other.len() as isize - 3 * common_prefix(other, word) as isize
        });
        near.into_iter().take(count).map(|(_, items)| &items[..])
    }
}

/// The working memory of searches, kept from one to the next.
#[derive(Default)]
pub(crate) struct Searcher {
    /// For each branch opened, the cost of editing it into each beginning of the word.
    rows: Vec<Cost>,
    /// The estimated cost, the node, and where its row starts.
    queue: BinaryHeap<Reverse<(Cost, u32, u32)>>,
}

impl Searcher {
    /// About the `count` spellings that cost least to reach, opening at most `budget` branches.
    pub(crate) fn nearest<'a, T>(
        &mut self,
        index: &'a Index<'_, T>,
        word: &[Letter],
        count: usize,
        budget: usize,
    ) -> Vec<&'a [T]> {
        let width = word.len() + 1;
        let gaps: Vec<Cost> = (0..word.len()).map(|at| index.costs.gap(word, at)).collect();
        self.rows.clear();
        self.rows.push(0);
        gaps.iter().enumerate().for_each(|(at, gap)| self.rows.push(self.rows[at] + gap));
        self.queue.clear();
        self.queue.push(Reverse((0, 0, 0)));
        // The cheapest words met so far, dearest on top. Dearer branches need not be queued.
        let mut found: BinaryHeap<(Cost, u32)> = BinaryHeap::with_capacity(count + 1);
        let mut bar = Cost::MAX;
        for _ in 0..budget {
            let Some(Reverse((_, node, row))) = self.queue.pop().filter(|next| next.0.0 < bar)
            else {
                break;
            };
            for child in index.nodes[node as usize].children.clone() {
                let (node, start) = (&index.nodes[child as usize], self.rows.len());
                let estimate = self.extend(row as usize, node, word, &gaps, index.costs);
                let cost = self.rows[start + width - 1];
                if node.ends_word && cost < bar {
                    found.push((cost, node.words.start));
                    if found.len() > count {
                        bar = found.pop().map_or(bar, |(dearest, _)| dearest);
                    }
                }
                if estimate < bar && !node.children.is_empty() {
                    self.queue.push(Reverse((estimate, child, start as u32)));
                } else {
                    self.rows.truncate(start);
                }
            }
        }
        let cheapest_first = found.into_sorted_vec().into_iter();
        cheapest_first.map(|(_, entry)| &index.entries[entry as usize].1[..]).collect()
    }

    /// Appends the row of `node`, and estimates the cheapest word below it.
    #[inline]
    fn extend(
        &mut self,
        parent: usize,
        node: &Node,
        word: &[Letter],
        gaps: &[Cost],
        costs: &Costs,
    ) -> Cost {
        let start = self.rows.len();
        self.rows.resize(start + word.len() + 1, 0);
        let (earlier, row) = self.rows.split_at_mut(start);
        let above = &earlier[parent..=parent + word.len()];
        let (fewest, most) = (Cost::from(node.remaining.0), Cost::from(node.remaining.1));
        let owed =
            |left: Cost| GAP_ESTIMATE * (fewest.saturating_sub(left) + left.saturating_sub(most));
        let (mut cost, mut left) = (above[0] + node.gap, word.len() as Cost);
        let mut estimate = cost + owed(left);
        row[0] = cost;
        for (((cell, above), &letter), gap) in
            row[1..].iter_mut().zip(above.windows(2)).zip(word).zip(gaps)
        {
            cost = (above[0] + costs.substitution(node.letter, letter))
                .min(above[1] + node.gap)
                .min(cost + gap);
            left -= 1;
            (*cell, estimate) = (cost, estimate.min(cost + owed(left)));
        }
        estimate
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::spelling::{Alignment, Alphabet};

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]

        /// Without doubled letters no gap is cheaper than its estimate, and the search is exact.
        #[test]
        fn the_index_finds_what_comparing_all_would(
            words in prop::collection::vec("a?b?e?t?a?r?é?", 1..40),
            query in "a?b?e?t?r?é?",
        ) {
            let alphabet = Alphabet::new(["abetré"].into_iter());
            let costs = Costs::prior(&alphabet);
            let usable = words.iter().filter(|word| !word.is_empty() && !word.contains("aa"));
            let words: Vec<Word> = usable.map(|word| alphabet.encode(word)).collect();
            let query = alphabet.encode(&query);
            let cost = |word: &Word| Alignment::new(&query, word, &costs).cost;
            let index = Index::new(&costs, words.iter().map(|word| (word, word)));
            let found = Searcher::default().nearest(&index, &query, 3, usize::MAX);
            prop_assert_eq!(
                found.first().map(|items| cost(items[0])),
                words.iter().map(cost).min_by(f32::total_cmp)
            );
        }
    }
}
