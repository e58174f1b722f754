//! Letters, or groups of them, that match each other.

use std::cmp::Reverse;
use std::collections::BTreeMap;

/// How often a replacement is itself rewritten, as `w = "vv"` is by `v = "u"`. A few rounds settle
/// any real table, and the bounds stop one that would grow for ever.
const ROUNDS: usize = 3;
const MAX_REWRITTEN_BYTES: usize = 32;

/// Each letter or group with the one that stands for its class, the longest first.
#[derive(Debug, Default)]
pub(super) struct Equivalents(Vec<(String, String)>);

impl Equivalents {
    /// Chains and circles make one class: with `j = "i"` and `y = "j"`, all three match.
    pub(super) fn new(pairs: impl Iterator<Item = (String, String)>) -> Self {
        let mut parents: BTreeMap<String, String> = BTreeMap::new();
        let root = |parents: &BTreeMap<String, String>, mut letter: String| {
            while let Some(parent) = parents.get(&letter) {
                letter.clone_from(parent);
            }
            letter
        };
        for (from, to) in pairs {
            let (from, to) = (root(&parents, from), root(&parents, to));
            if from != to && !from.is_empty() {
                parents.insert(from, to);
            }
        }
        let resolved =
            parents.keys().map(|letter| (letter.clone(), root(&parents, letter.clone())));
        let mut table = Self(resolved.collect());
        table.0.sort_by_key(|(from, _)| Reverse(from.len()));
        for _ in 0..ROUNDS {
            for place in 0..table.0.len() {
                let (from, to) = &table.0[place];
                let rewritten = table.replace(to.clone());
                if !to.contains(from) && rewritten.len() <= to.len().max(MAX_REWRITTEN_BYTES) {
                    table.0[place].1 = rewritten;
                }
            }
        }
        table
    }

    pub(super) fn replace(&self, word: String) -> String {
        if self.0.is_empty() {
            return word;
        }
        let (mut replaced, mut rest) = (String::with_capacity(word.len()), &*word);
        while let Some(c) = rest.chars().next() {
            let (from, to) = match self.0.iter().find(|(from, _)| rest.starts_with(from)) {
                Some((from, to)) => (&**from, &**to),
                None => (&rest[..c.len_utf8()], &rest[..c.len_utf8()]),
            };
            replaced.push_str(to);
            rest = &rest[from.len()..];
        }
        replaced
    }
}
