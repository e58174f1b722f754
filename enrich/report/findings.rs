//! What a run's folder shows, whichever command made it.

use crate::corpus::Corpus;
use crate::embedding::LexemeEmbeddings;
use crate::lexicon::{LexemeId, Lexicon, Proposition};
use crate::propose::SpellingChange;

#[derive(Clone, Copy)]
pub(crate) struct Findings<'a> {
    pub(crate) lexicon: &'a Lexicon,
    pub(crate) corpus: &'a Corpus,
    pub(crate) propositions: &'a [Proposition],
    pub(crate) changes: &'a [SpellingChange],
    /// The embeddings and clusters of the lexemes. Only the main job makes them.
    pub(crate) space: Option<Space<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Space<'a> {
    pub(crate) embeddings: &'a LexemeEmbeddings,
    pub(crate) clusters: &'a [Option<usize>],
}

impl<'a> Findings<'a> {
    pub(crate) fn new(
        lexicon: &'a Lexicon,
        corpus: &'a Corpus,
        propositions: &'a [Proposition],
    ) -> Self {
        Self { lexicon, corpus, propositions, changes: &[], space: None }
    }

    pub(crate) fn occurrences(&self, id: LexemeId) -> u64 {
        let lexeme = &self.lexicon[id];
        let of_form = |form: &String| {
            self.corpus.occurrences(form, Some(&lexeme.upos)) + self.corpus.occurrences(form, None)
        };
        match self.space {
            Some(space) => space.embeddings.occurrences[id],
            None if self.corpus.text_count() == 0 => 0,
            None => lexeme.form_keys().iter().map(of_form).sum(),
        }
    }

    pub(crate) fn cluster(&self, id: LexemeId) -> Option<usize> {
        self.space?.clusters[id]
    }

    /// The name of what a lexeme's vector was computed from.
    pub(crate) fn basis(&self, id: LexemeId) -> &'static str {
        self.space.map_or("none", |space| space.embeddings.bases[id].name())
    }
}
