//! The marks that Wiktionary prints in headwords, links and tables, and leaves out of titles.
//!
//! Latin has `portō` on the page `porto`, and Russian has `рука́` on `рука` but keeps its `й`. Which
//! marks go depends on the language, so it is learned from the titles and their canonical forms.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

use super::dump::DumpLine;

/// A letter, and a mark on it.
type MarkedLetter = (char, char);

#[derive(Default)]
pub(super) struct EditorialMarks {
    /// The marks that some title leaves out.
    dropped: FxHashSet<char>,
    /// How much more often titles have each than leave it out.
    balance: FxHashMap<MarkedLetter, isize>,
}

impl EditorialMarks {
    pub(super) fn of(entries: &[DumpLine]) -> Self {
        let mut marks = Self::default();
        for entry in entries {
            for (letter, sign) in decomposed(&entry.word).filter(|&(_, sign)| is_mark(sign)) {
                *marks.balance.entry((letter, sign)).or_default() += 1;
            }
            for canonical in entry.canonical_forms() {
                for (letter, mark) in added_marks(&entry.word, canonical).unwrap_or_default() {
                    *marks.balance.entry((letter, mark)).or_default() -= 1;
                    marks.dropped.insert(mark);
                }
            }
        }
        marks
    }

    /// A word without the marks that titles are seen to leave out.
    pub(super) fn as_title(&self, word: &str) -> String {
        self.without(word, |mark| self.dropped.contains(&mark))
    }

    /// A word with only the marks that titles are seen to have.
    pub(super) fn barest(&self, word: &str) -> String {
        self.without(word, is_mark)
    }

    fn without(&self, word: &str, may_go: impl Fn(char) -> bool) -> String {
        if word.is_ascii() {
            return word.to_owned();
        }
        let stays = |marked: &MarkedLetter| {
            !may_go(marked.1) || self.balance.get(marked).is_some_and(|&balance| balance > 0)
        };
        decomposed(word).filter(stays).map(|(_, sign)| sign).nfc().collect()
    }
}

fn is_mark(sign: char) -> bool {
    canonical_combining_class(sign) != 0
}

/// Each character of a word in NFD, after the letter that it is or stands on.
fn decomposed(word: &str) -> impl Iterator<Item = MarkedLetter> {
    let mut letter = ' ';
    word.nfd().map(move |sign| {
        if !is_mark(sign) {
            letter = sign;
        }
        (letter, sign)
    })
}

/// The marks that a canonical form adds to its title, if they differ in nothing else.
fn added_marks(title: &str, canonical: &str) -> Option<Vec<MarkedLetter>> {
    let (mut title, mut added) = (title.nfd().peekable(), Vec::new());
    for (letter, sign) in decomposed(canonical) {
        if title.next_if_eq(&sign).is_none() {
            if !is_mark(sign) {
                return None;
            }
            added.push((letter, sign));
        }
    }
    title.next().is_none().then_some(added)
}
