//! What people have decided so far. It is learned from, and never asked again.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Proposition, is_clearly_likelier};

/// The results of review so far. Each proposition has the confidence that it had when it was
/// reviewed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Verdicts {
    pub(crate) accepted: Vec<Proposition>,
    pub(crate) rejected: Vec<Proposition>,
    /// For each question whose answers were all rejected, the likeliest of them.
    pub(crate) best_refused: Vec<Proposition>,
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
        self.best_refused.extend(other.best_refused);
        self.non_words.extend(other.non_words);
        self.mendings.extend(other.mendings);
    }

    /// Removes the propositions that were rejected, those that are no better than a refused card,
    /// and those about tokens that are not words.
    pub(crate) fn withhold(&self, propositions: &mut Vec<Proposition>) {
        let mut rejected: FxHashSet<String> = self.rejected.iter().map(Proposition::id).collect();
        rejected.extend(self.rejected.iter().filter_map(Proposition::mirror_id));
        let refusals = FxHashMap::from_iter(
            self.best_refused.iter().map(|refused| (refused.question(), refused.confidence)),
        );
        propositions.retain(|proposition| {
            let word = proposition.kind.corpus_word(&proposition.lemma, &proposition.target);
            let refusal = refusals.get(&proposition.question());
            !word.is_some_and(|word| self.non_words.contains(word))
                && refusal.is_none_or(|&best| is_clearly_likelier(proposition.confidence, best))
                && (rejected.is_empty() || !rejected.contains(&proposition.id()))
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lexicon::{Kind, Lexeme};

    #[test]
    fn a_rejection_holds_the_other_way_round_only_for_a_pair() {
        let kinds = [Kind::PseudoSynonym, Kind::Variant, Kind::Headword];
        let proposed = |lemma, target| {
            let lexeme = Lexeme::new(lemma, "NOUN");
            Vec::from(kinds.map(|kind| Proposition::new(kind, &lexeme, target, 0.5, "test", [])))
        };
        let mut reversed = proposed("loi", "roi");
        Verdicts { rejected: proposed("roi", "loi"), ..Verdicts::default() }
            .withhold(&mut reversed);
        assert_eq!(Vec::from_iter(reversed.iter().map(|left| left.kind)), [Kind::Headword]);
    }
}
