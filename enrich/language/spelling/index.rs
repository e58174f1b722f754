//! Spellings in a trie.

use std::ops::Range;
use std::sync::OnceLock;

use super::costs::Cost;
use super::{Costs, EncodedWord, Letter, common_prefix};

pub(super) struct TrieNode {
    pub(super) letter: Letter,
    /// The cost of adding this letter, which depends on the one before it.
    pub(super) gap: Cost,
    /// The fewest and the most letters that follow in a word below.
    pub(super) remaining: (u8, u8),
    /// Whether the first word below ends here.
    pub(super) ends_word: bool,
    pub(super) words: Range<u32>,
    pub(super) children: Range<u32>,
}

/// Builds a trie breadth first, so that the children of a node are contiguous. `words` must be
/// distinct and sorted.
fn trie(words: &[&[Letter]], costs: &Costs) -> Vec<TrieNode> {
    let (mut nodes, mut spans) = (Vec::new(), vec![(0, 0..words.len())]);
    while let Some((depth, span)) = spans.get(nodes.len()).cloned() {
        let below = &words[span.clone()];
        let lengths = below.iter().map(|word| (word.len() - depth) as u8);
        let ends_word = lengths.clone().next() == Some(0);
        let (first_child, mut start) = (spans.len() as u32, span.start + usize::from(ends_word));
        for run in words[start..span.end].chunk_by(|a, b| a[depth] == b[depth]) {
            spans.push((depth + 1, start..start + run.len()));
            start += run.len();
        }
        let last = depth.checked_sub(1).map(|last| (below[0][last], costs.gap(below[0], last)));
        let (letter, gap) = last.unwrap_or_default();
        nodes.push(TrieNode {
            letter,
            gap,
            remaining: (lengths.clone().min().unwrap_or(0), lengths.max().unwrap_or(0)),
            ends_word,
            words: span.start as u32..span.end as u32,
            children: first_child..spans.len() as u32,
        });
    }
    nodes
}

/// Distinct spellings, each with the items that are spelled so.
pub(crate) struct Index<'a, T> {
    pub(super) costs: &'a Costs,
    /// Each spelling with its items, sorted by spelling.
    pub(super) entries: Vec<(&'a EncodedWord, Vec<T>)>,
    pub(super) nodes: Vec<TrieNode>,
    backward_nodes: OnceLock<Vec<TrieNode>>,
}

impl<'a, T> Index<'a, T> {
    pub(crate) fn new(
        costs: &'a Costs,
        items: impl IntoIterator<Item = (&'a EncodedWord, T)>,
    ) -> Self {
        let mut items: Vec<_> = items.into_iter().collect();
        items.sort_by_key(|(word, _)| *word);
        let mut entries: Vec<(&EncodedWord, Vec<T>)> = Vec::new();
        for (word, item) in items {
            match entries.last_mut() {
                Some((last, same)) if *last == word => same.push(item),
                _ => entries.push((word, vec![item])),
            }
        }
        let nodes = trie(&Vec::from_iter(entries.iter().map(|(word, _)| &word[..])), costs);
        Self { costs, entries, nodes, backward_nodes: OnceLock::new() }
    }

    /// The trie of the words read from their ends. Where a word ends, its node names its entry.
    pub(super) fn backward_nodes(&self) -> &[TrieNode] {
        self.backward_nodes.get_or_init(|| {
            let reversed = self
                .entries
                .iter()
                .map(|(word, _)| EncodedWord::from_iter(word.iter().rev().copied()));
            let mut reversed = Vec::from_iter(reversed.zip(0..));
            reversed.sort_unstable();
            let mut nodes =
                trie(&Vec::from_iter(reversed.iter().map(|(word, _)| &word[..])), self.costs);
            for node in nodes.iter_mut().filter(|node| node.ends_word) {
                let (_, entry) = reversed[node.words.start as usize];
                node.words = entry..entry + 1;
            }
            nodes
        })
    }

    /// The items spelled exactly so.
    pub(crate) fn get(&self, word: &EncodedWord) -> &[T] {
        let node = self.node_at(word).filter(|node| node.ends_word);
        node.map_or(&[], |node| &self.entries[node.words.start as usize].1)
    }

    fn node_at(&self, prefix: &[Letter]) -> Option<&TrieNode> {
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
    pub(crate) fn sharing_a_stem(
        &self,
        word: &EncodedWord,
        count: usize,
    ) -> impl Iterator<Item = &[T]> {
        const SCANNED: usize = 24;
        let at = self.entries.partition_point(|(other, _)| *other < word);
        let near = &self.entries[at.saturating_sub(SCANNED)..self.entries.len().min(at + SCANNED)];
        // Each letter in common counts for two that are left over in the other word.
        let distance =
            |other: &EncodedWord| other.len() as i16 - 3 * common_prefix(other, word) as i16;
        let mut ranked = Vec::from_iter(near.iter().map(|(other, _)| distance(other)).zip(0_u16..));
        if count < ranked.len() {
            ranked.select_nth_unstable(count);
            ranked.truncate(count);
        }
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, place)| &near[usize::from(place)].1[..])
    }
}
