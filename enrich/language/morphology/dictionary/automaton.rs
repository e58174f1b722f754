//! A minimal acyclic automaton of words, each of which ends in a numbered class.
//!
//! Unlike a transducer that pushes its outputs towards the start, it shares all the endings of all
//! the verbs that inflect alike, and it can be walked a letter at a time.

use std::ops::Range;

use rustc_hash::FxHashMap;

/// A state. Every arc leads to a lower one, and the highest is the start.
pub(crate) type StateId = u32;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Automaton {
    /// For each node, where its arcs end.
    ends: Vec<u32>,
    /// For each node, the class of the word that ends there, or 0 if none does.
    classes: Vec<u32>,
    /// The arcs of all nodes. Those of one node are adjacent, and sorted by letter.
    arcs: Vec<(char, StateId)>,
}

/// A node that is not yet part of the automaton: its class, and its arcs.
pub(super) type OpenNode = (u32, Vec<(char, StateId)>);

impl Automaton {
    /// Builds the automaton incrementally (Daciuk and others, 2000). The words must be distinct and
    /// sorted, and no class may be 0.
    pub(super) fn of<'a>(words: impl IntoIterator<Item = (&'a str, u32)>) -> Self {
        let mut automaton = Self { ends: Vec::new(), classes: Vec::new(), arcs: Vec::new() };
        let mut register: FxHashMap<OpenNode, StateId> = FxHashMap::default();
        // The nodes along the last word, each with the letter that leads to it.
        let mut path = vec![('\0', OpenNode::default())];
        let mut shorten = |path: &mut Vec<(char, OpenNode)>, length: usize| {
            while path.len() > length
                && let Some((letter, draft)) = path.pop()
            {
                let node = *register.entry(draft).or_insert_with_key(|draft| automaton.push(draft));
                if let Some((_, (_, arcs))) = path.last_mut() {
                    arcs.push((letter, node));
                }
            }
        };
        for (word, class) in words {
            let shared = word.chars().zip(&path[1..]).take_while(|(a, (b, _))| a == b).count();
            shorten(&mut path, shared + 1);
            path.extend(word.chars().skip(shared).map(|letter| (letter, OpenNode::default())));
            if let Some((_, (last_class, _))) = path.last_mut() {
                *last_class = class;
            }
        }
        shorten(&mut path, 0);
        automaton
    }

    /// Rebuilds a saved automaton. None if the nodes do not make a valid one.
    pub(super) fn from_nodes(nodes: impl IntoIterator<Item = Option<OpenNode>>) -> Option<Self> {
        let mut automaton = Self { ends: Vec::new(), classes: Vec::new(), arcs: Vec::new() };
        for draft in nodes {
            let draft = draft?;
            let node = automaton.push(&draft);
            let is_sound = draft.1.is_sorted_by(|a, b| a.0 < b.0)
                && draft.1.iter().all(|&(_, target)| target < node);
            if !is_sound {
                return None;
            }
        }
        (!automaton.ends.is_empty()).then_some(automaton)
    }

    fn push(&mut self, (class, arcs): &OpenNode) -> StateId {
        self.arcs.extend(arcs);
        self.ends.push(self.arcs.len() as u32);
        self.classes.push(*class);
        self.start()
    }

    pub(super) fn start(&self) -> StateId {
        self.ends.len() as StateId - 1
    }

    pub(super) fn nodes(&self) -> Range<StateId> {
        0..self.start() + 1
    }

    pub(super) fn class(&self, node: StateId) -> u32 {
        self.classes[node as usize]
    }

    pub(super) fn arcs(&self, node: StateId) -> &[(char, StateId)] {
        let first = node.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.arcs[first as usize..self.ends[node as usize] as usize]
    }

    pub(super) fn step(&self, node: StateId, letter: char) -> Option<StateId> {
        self.arcs(node).iter().find(|(label, _)| *label == letter).map(|&(_, target)| target)
    }

    /// The number of words. They are counted without being listed, since a damaged file could make
    /// the list endless.
    pub(super) fn word_count(&self) -> u64 {
        let mut counts: Vec<u64> = Vec::with_capacity(self.ends.len());
        for node in self.nodes() {
            let below = self.arcs(node).iter().map(|&(_, target)| counts[target as usize]);
            counts.push(below.fold(u64::from(self.class(node) != 0), u64::saturating_add));
        }
        counts[self.start() as usize]
    }

    /// Visits each word with its class, in sorted order.
    pub(super) fn for_each_word(&self, mut each: impl FnMut(&str, u32)) {
        let (mut word, mut path) = (String::new(), vec![self.arcs(self.start()).iter()]);
        while let Some(arcs) = path.last_mut() {
            if let Some(&(letter, node)) = arcs.next() {
                word.push(letter);
                path.push(self.arcs(node).iter());
                if self.class(node) != 0 {
                    each(&word, self.class(node));
                }
            } else {
                word.pop();
                path.pop();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::collection::btree_map;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn it_holds_its_words_in_the_fewest_nodes(words in btree_map("[abé]{1,5}", 1..3u32, 1..30)) {
            let automaton = Automaton::of(words.iter().map(|(word, class)| (&**word, *class)));
            let mut listed = Vec::new();
            automaton.for_each_word(|word, class| listed.push((word.to_owned(), class)));
            prop_assert_eq!(&listed, &Vec::from_iter(words.clone()));
            prop_assert_eq!(automaton.word_count(), words.len() as u64);
            let prefixes = words.keys().flat_map(|word| (0..=word.len()).filter_map(|end| word.get(..end)));
            let futures: BTreeSet<Vec<_>> = prefixes
                .map(|prefix| words.iter().filter_map(|(word, class)| Some((word.strip_prefix(prefix)?, class))).collect())
                .collect();
            prop_assert_eq!(automaton.nodes().len(), futures.len());
        }
    }
}
