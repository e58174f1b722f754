//! The mark by which a tagged file says which of a word's values a tagger guessed.
//!
//! It reads `lemma:3f2a,upos:91c0`: each guessed column, with a fingerprint of the guess. A value
//! that a person has corrected no longer has that fingerprint, and so is theirs. The guess itself
//! would not do, since a search and replace would correct it too.

use crate::corpus::{Guessed, Word};
use crate::files::nfc;
use crate::learn::hash_text;
use crate::text::straight_apostrophes;

const COLUMNS: [&str; 4] = ["lemma", "upos", "xpos", "feats"];

/// The fingerprints of the guessed lemma, UPOS, XPOS and features.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::formats) struct GuessMark([Option<u16>; 4]);

impl GuessMark {
    /// The mark's key in the MISC column of CoNLL-U, and its heading in a table.
    pub(super) const KEY: &str = "Guessed";
    pub(in crate::formats) const HEADING: &str = "guessed";

    /// The mark of a word with this lemma, UPOS, XPOS and features.
    pub(super) fn new(values: [&str; 4], guessed: Guessed) -> Self {
        let is_guessed = [guessed.lemma, guessed.upos, guessed.xpos, guessed.features];
        let mut mark = Self::default();
        for (column, value) in values.into_iter().enumerate() {
            if is_guessed[column] && !Word::is_blank(value) {
                mark.0[column] = Some(fingerprint(value));
            }
        }
        mark
    }

    pub(in crate::formats) fn parse(text: &str) -> Option<Self> {
        let mut mark = Self::default();
        for item in text.split(',') {
            let (name, digits) = item.split_once(':')?;
            let column = COLUMNS.iter().position(|column| *column == name)?;
            mark.0[column] = Some(u16::from_str_radix(digits, 16).ok()?);
        }
        Some(mark)
    }

    /// The mark that one item of a MISC cell is, if it is one.
    pub(super) fn of_misc_item(item: &str) -> Option<Self> {
        Self::parse(item.strip_prefix(Self::KEY)?.strip_prefix('=')?)
    }

    /// The mark in a row of a table. It is known by its shape, since a table may lose its header.
    pub(in crate::formats) fn in_row(cells: &[&str]) -> Self {
        cells.iter().find_map(|cell| Self::parse(cell)).unwrap_or_default()
    }

    /// Which of a word's lemma, UPOS, XPOS and features are still as they were guessed.
    pub(in crate::formats) fn covers(self, values: [&str; 4]) -> Guessed {
        let [lemma, upos, xpos, features] = std::array::from_fn(|column| {
            self.0[column].is_some_and(|marked| marked == fingerprint(values[column]))
        });
        Guessed { lemma, upos, xpos, features }
    }
}

/// A mark of no guess is written as nothing.
impl std::fmt::Display for GuessMark {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut separator = "";
        for (name, fingerprint) in COLUMNS.iter().zip(self.0) {
            if let Some(fingerprint) = fingerprint {
                write!(f, "{separator}{name}:{fingerprint:04x}")?;
                separator = ",";
            }
        }
        Ok(())
    }
}

/// What saving a file may change is left out: the shape of accents and apostrophes, white space,
/// and the backslashes that Pyrrha's table doubles.
fn fingerprint(value: &str) -> u16 {
    let plain =
        straight_apostrophes(&nfc(value)).replace(|c: char| c == '\\' || c.is_whitespace(), "");
    hash_text(&plain) as u16
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tagged files depend on these fingerprints.
    #[test]
    fn a_mark_never_changes() {
        let guessed = Guessed { lemma: true, upos: true, xpos: false, features: true };
        let mark = GuessMark::new(["roi", "NOUN", "NOMcom", "_"], guessed);
        assert_eq!(mark.to_string(), "lemma:ff59,upos:500f");
        assert_eq!(GuessMark::parse(&mark.to_string()), Some(mark));
    }
}
