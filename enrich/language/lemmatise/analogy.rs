//! Lemmatising by analogy with a form that ends alike, as `uutsüüt` gives `uutseen` beside `süüt` and `seen`.
//!
//! This finds the irregular stems that a compound shares with its base, which no rule of endings has.

use super::{Paradigms, spellings};
use crate::language::spelling::{Alignment, EncodedWord, Letter, common_suffix};
use crate::lexicon::LexemeId;

/// A shared ending must have this many letters. Shorter ones are left to the rules of endings.
const SHORTEST_ENDING: usize = 3;
/// The number of forms that are looked at on each side of the word's place in the index.
const SCANNED: usize = 6;

/// A known form that ends like a word.
#[derive(Clone, Copy)]
pub(crate) struct Analogue<'a> {
    pub(crate) lexeme: LexemeId,
    pub(crate) form: &'a EncodedWord,
    /// The number of final letters that the form shares with the word.
    pub(crate) shared: usize,
}

/// Every known form, sorted by its letters from last to first, so that forms that end alike are
/// adjacent.
pub(crate) struct SuffixIndex<'a>(Vec<(&'a EncodedWord, LexemeId)>);

impl<'a> SuffixIndex<'a> {
    pub(crate) fn new(paradigms: &Paradigms<'a>) -> Self {
        let mut forms = Vec::from_iter(spellings(paradigms.citations, paradigms.forms));
        forms.sort_by(|(a, _), (b, _)| a.iter().rev().cmp(b.iter().rev()));
        Self(forms)
    }

    /// The known forms that end like a word. Those with the longest shared ending come first, and
    /// of these the shortest.
    pub(super) fn analogues(&self, word: &[Letter]) -> Vec<Analogue<'a>> {
        let place = self.0.partition_point(|(form, _)| form.iter().rev().lt(word.iter().rev()));
        let near = &self.0[place.saturating_sub(SCANNED)..self.0.len().min(place + SCANNED)];
        let analogue = |&(form, lexeme): &(&'a EncodedWord, LexemeId)| Analogue {
            lexeme,
            form,
            shared: common_suffix(word, form),
        };
        let mut found = Vec::from_iter(
            near.iter().map(analogue).filter(|found| found.shared >= SHORTEST_ENDING),
        );
        found.sort_by_key(|analogue| (std::cmp::Reverse(analogue.shared), analogue.form.len()));
        found
    }
}

impl Analogue<'_> {
    /// The word's citation form by analogy: its own beginning, then what the analogue's citation
    /// form has in place of the shared ending.
    pub(super) fn transfer(&self, word: &[Letter], paradigms: &Paradigms<'_>) -> EncodedWord {
        let (citation, start) = (&paradigms.citations[self.lexeme], self.form.len() - self.shared);
        let mut in_citation = start;
        for change in Alignment::new(self.form, citation, paradigms.costs).changes() {
            if change.left.start < start {
                in_citation = change.right.end + start.saturating_sub(change.left.end);
            }
        }
        let mut transferred =
            [&word[..word.len() - self.shared], &citation[in_citation..]].concat();
        transferred.truncate(crate::language::spelling::MAX_LETTERS);
        transferred
    }
}
