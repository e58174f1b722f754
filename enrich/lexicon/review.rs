//! What people have decided so far. It is learned from, and never asked again.

use rustc_hash::FxHashSet;

use super::{Kind, Proposition};

/// Each proposition has the confidence with which it was put to them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Verdicts {
    pub(crate) accepted: Vec<Proposition>,
    pub(crate) rejected: Vec<Proposition>,
    /// Tokens of the corpus that are no words.
    pub(crate) non_words: FxHashSet<String>,
}

impl Verdicts {
    pub(crate) fn absorb(&mut self, other: Self) {
        self.accepted.extend(other.accepted);
        self.rejected.extend(other.rejected);
        self.non_words.extend(other.non_words);
    }

    /// Takes out what has been refused.
    pub(crate) fn withhold(&self, propositions: &mut Vec<Proposition>) {
        let rejected: FxHashSet<String> = self.rejected.iter().map(Proposition::id).collect();
        propositions.retain(|proposition| {
            let word = if proposition.kind == Kind::Unknown {
                &proposition.lemma
            } else {
                &proposition.target
            };
            let is_about_a_word = matches!(proposition.kind, Kind::Form | Kind::Unknown);
            !(is_about_a_word && self.non_words.contains(word))
                && (rejected.is_empty() || !rejected.contains(&proposition.id()))
        });
    }
}
