//! A word with the lemmas that it may have.

use super::enrichment::CorpusWord;
use super::folds::Fold;
use super::vocabulary::KnownForm;
use crate::language::lemmatise::{Analogue, Candidate};
use crate::language::spelling::EncodedWord;
use crate::lexicon::LexemeId;

/// A word as one fold sees it.
pub(super) struct WordAnalysis<'a> {
    pub(super) form: &'a str,
    pub(super) key: String,
    pub(super) letters: EncodedWord,
    pub(super) fold: Fold,
    pub(super) known: &'a KnownForm,
    pub(super) in_corpus: Option<&'a CorpusWord>,
    /// Whether the training data has it so often that no other lemma is looked for.
    pub(super) is_settled: bool,
    /// The readings, best first once they are scored.
    pub(super) readings: Vec<LemmaReading<'a>>,
}

/// A lemma that a word may have.
pub(super) struct LemmaReading<'a> {
    pub(super) origin: ReadingOrigin<'a>,
    pub(super) upos: &'a str,
    /// The log-odds that the reading is right.
    pub(super) score: f32,
}

pub(super) enum ReadingOrigin<'a> {
    Known(Candidate<'a>),
    Guess(GuessedLemma<'a>),
}

/// A citation form that no lexeme has.
pub(super) struct GuessedLemma<'a> {
    pub(super) citation: EncodedWord,
    /// The cost of the rule of endings that gives it, if one does.
    pub(super) cost: Option<f32>,
    pub(super) analogue: Option<Analogue<'a>>,
}

impl WordAnalysis<'_> {
    pub(super) fn is_capitalised(&self) -> bool {
        self.form.starts_with(char::is_uppercase)
    }

    /// The confidence with which a run proposed the word as a form of a lexeme.
    pub(super) fn proposed(&self, lexeme: LexemeId) -> f32 {
        let proposed = self.in_corpus.iter().flat_map(|word| &word.proposed);
        proposed.filter(|(other, _)| *other == lexeme).map(|(_, confidence)| confidence).sum()
    }
}

impl LemmaReading<'_> {
    pub(super) fn candidate(&self) -> Option<&Candidate<'_>> {
        match &self.origin {
            ReadingOrigin::Known(candidate) => Some(candidate),
            ReadingOrigin::Guess(..) => None,
        }
    }
}
