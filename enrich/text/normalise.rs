//! Normalising text in ways that no writing system changes.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const CURLY_APOSTROPHES: [char; 2] = ['’', 'ʼ'];

pub(crate) fn straight_apostrophes(word: &str) -> Cow<'_, str> {
    if !word.is_ascii() && word.contains(CURLY_APOSTROPHES) {
        Cow::Owned(word.replace(CURLY_APOSTROPHES, "'"))
    } else {
        Cow::Borrowed(word)
    }
}

/// A word in lower case, with one kind of apostrophe. The words of a language are compared by
/// [`WritingSystem::key`](super::WritingSystem::key) instead.
pub(crate) fn fold(word: &str) -> String {
    straight_apostrophes(word).to_lowercase()
}

/// The key of a search: a word as [`fold`] gives it, and without accents.
pub(crate) fn forgiving(word: &str) -> String {
    let folded = fold(word);
    if folded.is_ascii() {
        return folded;
    }
    folded.replace('œ', "oe").replace('æ', "ae").nfkd().filter(|&c| !is_combining_mark(c)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_forgives_case_and_apostrophes_but_not_accents() {
        assert_eq!(fold("L’ÉÜR"), "l'éür");
    }
}
