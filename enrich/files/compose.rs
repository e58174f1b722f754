//! Composing accents, so that a word has one spelling however it was saved.

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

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
