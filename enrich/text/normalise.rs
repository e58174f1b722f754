//! Normalising text in ways that no writing system changes.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

const CURLY_APOSTROPHES: [char; 2] = ['’', 'ʼ'];

/// Composes accents.
pub(crate) fn nfc(text: &str) -> Cow<'_, str> {
    // Each line is checked apart, since one stray accent should not send a whole file through the
    // slow path.
    let lines = text.split_inclusive('\n');
    if lines.clone().all(is_composed) {
        return Cow::Borrowed(text);
    }
    let composed = lines
        .map(|line| if is_composed(line) { Cow::Borrowed(line) } else { line.nfc().collect() });
    Cow::Owned(composed.collect())
}

fn is_composed(line: &str) -> bool {
    // Nothing below U+0300, whose first byte is 0xCC, combines or decomposes.
    line.bytes().max() < Some(0xCC)
        || is_nfc_quick(line.chars().filter(|&c| c >= '\u{300}')) == IsNormalized::Yes
}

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

/// The start of a value, quoted for a message.
pub(crate) fn excerpt(value: &str) -> String {
    const SHOWN: usize = 60;
    let start: String = value.chars().take(SHOWN).collect();
    let ellipsis = if start.len() < value.len() { "…" } else { "" };
    format!("`{}{ellipsis}`", start.replace(char::is_control, " "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_forgives_case_and_apostrophes_but_not_accents() {
        assert_eq!(fold("L’ÉÜR"), "l'éür");
        assert_eq!(nfc("e\u{301}"), "é");
    }
}
