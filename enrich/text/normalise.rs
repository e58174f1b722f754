//! Normalising text in ways that no writing system changes.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::characters::{NON_JOINER, in_word, is_direction_mark};

const CURLY_APOSTROPHES: [char; 2] = ['’', 'ʼ'];

pub(crate) fn straight_apostrophes(word: &str) -> Cow<'_, str> {
    if !word.is_ascii() && word.contains(CURLY_APOSTROPHES) {
        Cow::Owned(word.replace(CURLY_APOSTROPHES, "'"))
    } else {
        Cow::Borrowed(word)
    }
}

/// A text without the marks of writing direction, which only say how it is to be shown.
pub(crate) fn without_direction_marks(text: &str) -> Cow<'_, str> {
    if !text.is_ascii() && text.contains(is_direction_mark) {
        text.replace(is_direction_mark, "").into()
    } else {
        text.into()
    }
}

/// A word without the invisible marks that change none of its letters: those of direction, and a
/// non-joiner that does not stand between two letters. What has nothing else is left as it is.
pub(super) fn without_idle_marks(word: &str) -> Cow<'_, str> {
    if !word.contains(|c| c == NON_JOINER || is_direction_mark(c)) {
        return word.into();
    }
    let (mut bare, mut non_joiners) = (String::new(), 0);
    for c in without_direction_marks(word).chars() {
        if c == NON_JOINER {
            non_joiners += 1;
            continue;
        }
        if bare.ends_with(in_word) && in_word(c) {
            bare.extend(std::iter::repeat_n(NON_JOINER, non_joiners));
        }
        non_joiners = 0;
        bare.push(c);
    }
    match bare.trim() {
        "" => word.into(),
        trimmed => trimmed.to_owned().into(),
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
