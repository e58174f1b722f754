//! A word with the lemmas that it may have.

use super::enrichment::CorpusWord;
use super::folds::Fold;
use super::vocabulary::KnownForm;
use crate::language::lemmatise::{Analogue, Candidate};
use crate::language::spelling::Word;
use crate::lexicon::LexemeId;

/// A word as one fold sees it.
pub(super) struct Analysis<'a> {
    pub(super) form: &'a str,
    pub(super) key: String,
    pub(super) letters: Word,
    pub(super) fold: Fold,
    pub(super) known: &'a KnownForm,
    pub(super) in_corpus: Option<&'a CorpusWord>,
    /// Whether the training data has it so often that no other lemma is looked for.
    pub(super) is_settled: bool,
    /// The readings, best first once they are scored.
    pub(super) readings: Vec<Reading<'a>>,
}

/// A lemma that a word may have.
pub(super) struct Reading<'a> {
    pub(super) origin: Origin<'a>,
    pub(super) upos: &'a str,
    /// The log-odds that the reading is right.
    pub(super) score: f32,
}

pub(super) enum Origin<'a> {
    Known(Candidate<'a>),
    Guess(GuessedLemma<'a>),
}

/// A citation form that no lexeme has.
pub(super) struct GuessedLemma<'a> {
    pub(super) citation: Word,
    /// The cost of the rule of endings that gives it, if one does.
    pub(super) cost: Option<f32>,
    pub(super) analogue: Option<Analogue<'a>>,
}

impl Analysis<'_> {
    pub(super) fn is_capitalised(&self) -> bool {
        self.form.starts_with(char::is_uppercase)
    }

    /// The confidence with which a run proposed the word as a form of a lexeme.
    pub(super) fn proposed(&self, lexeme: LexemeId) -> f32 {
        let proposed = self.in_corpus.iter().flat_map(|word| &word.proposed);
        proposed.filter(|(other, _)| *other == lexeme).map(|(_, confidence)| confidence).sum()
    }
}

impl Reading<'_> {
    pub(super) fn candidate(&self) -> Option<&Candidate<'_>> {
        match &self.origin {
            Origin::Known(candidate) => Some(candidate),
            Origin::Guess(..) => None,
        }
    }
}
