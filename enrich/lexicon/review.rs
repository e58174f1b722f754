//! What people have decided so far. It is learned from, and never asked again.

use rustc_hash::FxHashSet;

use super::Proposition;

/// The results of review so far. Each proposition has the confidence that it had when it was
/// reviewed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Verdicts {
    pub(crate) accepted: Vec<Proposition>,
    pub(crate) rejected: Vec<Proposition>,
    /// Tokens of the corpus that are no words.
    pub(crate) non_words: FxHashSet<String>,
    /// The renamings, removals and fusions of lexemes, sorted by former name.
    pub(crate) mendings: Vec<Mending>,
}

/// The renaming, removal or fusion of a lexeme, which the lexicon's source files may still have
/// under its former name.
#[derive(Clone, Debug)]
pub(crate) struct Mending {
    /// The lexeme's former lemma and part of speech.
    pub(crate) former: (String, String),
    /// The present lemma and part of speech, or `None` if the lexeme has been removed.
    pub(crate) present: Option<(String, String)>,
    /// Whether the present name is that of another lexeme, into which it has been fused.
    pub(crate) is_fusion: bool,
    /// Whether the dictionary is known to mean this lexeme by the former name, though another has
    /// that name now.
    pub(crate) is_pinned: bool,
}

impl Verdicts {
    pub(crate) fn absorb(&mut self, other: Self) {
        self.accepted.extend(other.accepted);
        self.rejected.extend(other.rejected);
        self.non_words.extend(other.non_words);
        self.mendings.extend(other.mendings);
    }

    /// Removes the propositions that were rejected, and those about tokens that are not words.
    pub(crate) fn withhold(&self, propositions: &mut Vec<Proposition>) {
        let rejected: FxHashSet<String> = self.rejected.iter().map(Proposition::id).collect();
        propositions.retain(|proposition| {
            let word = proposition.kind.corpus_word(&proposition.lemma, &proposition.target);
            !word.is_some_and(|word| self.non_words.contains(word))
                && (rejected.is_empty() || !rejected.contains(&proposition.id()))
        });
    }
}
