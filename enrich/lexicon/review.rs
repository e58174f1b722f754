//! What people have decided so far. It is learned from, and never asked again.

use rustc_hash::FxHashSet;

use super::Proposition;

/// Each proposition has the confidence with which it was put to them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Verdicts {
    pub(crate) accepted: Vec<Proposition>,
    pub(crate) rejected: Vec<Proposition>,
    /// Tokens of the corpus that are no words.
    pub(crate) non_words: FxHashSet<String>,
    /// In the order of their former names.
    pub(crate) mendings: Vec<Mending>,
}

/// What has become of a lexeme that the lexicon's own files may still have under a former name.
#[derive(Clone, Debug)]
pub(crate) struct Mending {
    /// A lemma and a part of speech.
    pub(crate) former: (String, String),
    /// None if it has been removed.
    pub(crate) present: Option<(String, String)>,
    /// Whether the present name is that of another lexeme, into which it has been fused.
    pub(crate) is_fusion: bool,
}

impl Verdicts {
    pub(crate) fn absorb(&mut self, other: Self) {
        self.accepted.extend(other.accepted);
        self.rejected.extend(other.rejected);
        self.non_words.extend(other.non_words);
        self.mendings.extend(other.mendings);
    }

    /// Takes out what has been refused.
    pub(crate) fn withhold(&self, propositions: &mut Vec<Proposition>) {
        let rejected: FxHashSet<String> = self.rejected.iter().map(Proposition::id).collect();
        propositions.retain(|proposition| {
            let word = proposition.kind.corpus_word(&proposition.lemma, &proposition.target);
            !word.is_some_and(|word| self.non_words.contains(word))
                && (rejected.is_empty() || !rejected.contains(&proposition.id()))
        });
    }
}
