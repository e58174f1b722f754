//! The forms of a list of lexemes, as strings of letters.

use crate::language::spelling::{Alphabet, Costs, EncodedWord};
use crate::lexicon::LexemeId;

/// The spellings of a list of lexemes.
pub(crate) struct Paradigms<'a> {
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) costs: &'a Costs,
    /// By lexeme: the citation form, the other forms, and the part of speech.
    pub(crate) citations: &'a [EncodedWord],
    pub(crate) forms: &'a [Vec<EncodedWord>],
    pub(crate) parts_of_speech: Vec<&'a str>,
}

/// Every form of every lexeme, citation forms among them.
pub(crate) fn spellings<'a>(
    citations: &'a [EncodedWord],
    forms: &'a [Vec<EncodedWord>],
) -> impl Iterator<Item = (&'a EncodedWord, LexemeId)> {
    let lexemes = citations.iter().zip(forms).enumerate();
    lexemes.flat_map(|(id, (citation, forms))| {
        std::iter::once(citation).chain(forms).map(move |word| (word, id))
    })
}
