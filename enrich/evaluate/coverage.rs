//! How much of a corpus a lexicon knows.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::corpus::Corpus;
use crate::lexicon::{Lexeme, Lexicon};

#[derive(Debug, Serialize)]
pub(crate) struct LexiconCoverage {
    pub(crate) lexicon: String,
    pub(crate) types: usize,
    pub(crate) known_types: usize,
    pub(crate) tokens: usize,
    pub(crate) known_tokens: usize,
    /// The most frequent words that it lacks, with their counts.
    pub(crate) gaps: Vec<(String, usize)>,
}

/// A word is known if it is a form of any lexeme of any of the `lexicons`, whatever its tag.
pub(crate) fn coverage(
    name: &str,
    lexicons: &[Lexicon],
    corpus: &Corpus,
    most_gaps: usize,
) -> LexiconCoverage {
    let known: FxHashSet<String> =
        lexicons.iter().flat_map(Lexicon::lexemes).flat_map(Lexeme::form_keys).collect();
    let unknown = corpus.words().iter().filter(|(_, word)| !known.contains(*word));
    let mut gaps =
        Vec::from_iter(unknown.map(|(id, _)| (corpus.spelling(id), corpus.frequency(id) as usize)));
    gaps.sort_by_cached_key(|(word, count)| {
        (Reverse(*count), corpus.writing().sort_key(word).into_owned())
    });
    let (types, tokens) = (corpus.words().len(), corpus.len());
    LexiconCoverage {
        lexicon: name.to_owned(),
        types,
        known_types: types - gaps.len(),
        tokens,
        known_tokens: tokens - gaps.iter().map(|(_, count)| count).sum::<usize>(),
        gaps: gaps.into_iter().take(most_gaps).collect(),
    }
}
