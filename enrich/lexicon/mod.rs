//! Layer 2: the one lexicon model, and the one type of proposition.

mod builder;
mod fact;
mod lexeme;
mod links;
mod proposition;

use std::ops::Index;

use rustc_hash::FxHashMap;

pub(crate) use builder::LexiconBuilder;
pub(crate) use fact::{Fact, Field, Provenance, Status, split_list};
pub(crate) use lexeme::Lexeme;
pub(crate) use links::{Link, Links};
pub use proposition::{Kind, Proposition};

use crate::text::straight_apostrophes;

/// A lexeme's place in its [`Lexicon`].
pub(crate) type LexemeId = usize;

/// Lexemes in order of identity, so that no result depends on the order of the input's rows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lexicon {
    lexemes: Vec<Lexeme>,
    /// The lexemes in the order in which they were read.
    file_order: Vec<LexemeId>,
    by_lemma: FxHashMap<String, Vec<LexemeId>>,
    pub(crate) frame: TableFrame,
}

/// What surrounded the lexemes in their table, kept so that it can be written back.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct TableFrame {
    /// Our columns under our names, and the user's own under theirs.
    pub(crate) columns: Vec<String>,
    /// Lines above the header.
    pub(crate) preamble: Vec<String>,
    /// Lines below the last lexeme.
    pub(crate) closing: Vec<String>,
}

impl Lexicon {
    pub(crate) fn len(&self) -> usize {
        self.lexemes.len()
    }

    pub(crate) fn lexemes(&self) -> &[Lexeme] {
        &self.lexemes
    }

    /// Keeps only the facts for which `keep` holds.
    pub(crate) fn retain_facts(&mut self, mut keep: impl FnMut(LexemeId, &Fact) -> bool) {
        for (id, lexeme) in self.lexemes.iter_mut().enumerate() {
            lexeme.facts.retain(|fact| keep(id, fact));
        }
    }

    pub(crate) fn in_file_order(&self) -> impl Iterator<Item = (LexemeId, &Lexeme)> {
        self.file_order.iter().map(|&id| (id, &self.lexemes[id]))
    }

    pub(crate) fn find(&self, lemma: &str, upos: &str) -> Option<LexemeId> {
        let namesakes = self.by_lemma.get(&*straight_apostrophes(lemma))?;
        namesakes.iter().copied().find(|&id| self.lexemes[id].upos == upos)
    }

    /// The ids of each part of speech, which are contiguous.
    pub(crate) fn parts_of_speech(&self) -> Vec<std::ops::Range<LexemeId>> {
        let mut start = 0;
        let parts = self.lexemes.chunk_by(|a, b| a.upos == b.upos);
        let ranges = parts.map(|part| {
            start += part.len();
            start - part.len()..start
        });
        ranges.collect()
    }
}

impl Index<LexemeId> for Lexicon {
    type Output = Lexeme;

    fn index(&self, id: LexemeId) -> &Lexeme {
        &self.lexemes[id]
    }
}
