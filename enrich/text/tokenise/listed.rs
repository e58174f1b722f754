//! The forms that a lexicon lists, as the tokeniser looks them up.

use rustc_hash::FxHashSet;

use crate::text::WritingSystem;
use crate::text::characters::{is_letter, is_space, is_written_without_spaces, usual_mark};
use crate::text::editorial::is_bracket;

/// The apostrophe is a letter if it stands inside so many forms, and so large a share of all.
/// French has it in under 1% of its forms, and K'iche' in about 40%.
const APOSTROPHE_FORMS: usize = 20;
const APOSTROPHE_SHARE: f64 = 0.05;

#[derive(Debug, Default)]
pub(super) struct ListedForms {
    keys: FxHashSet<String>,
    /// What the forms hold besides letters.
    marks: FxHashSet<char>,
    /// The proper beginnings of the forms that are in a script without spaces.
    beginnings: FxHashSet<String>,
    has_unspaced_words: bool,
    pub(super) has_apostrophe_as_letter: bool,
}

impl ListedForms {
    pub(super) fn new(keys: impl IntoIterator<Item = String>, writing: &WritingSystem) -> Self {
        let keys = keys.into_iter().filter(|key| !key.contains(is_space));
        let mut listed = Self { keys: keys.collect(), ..Self::default() };
        let is_mark = |&c: &char| !writing.in_word(c) && !is_bracket(c) && !is_space(c);
        listed.marks.extend(writing.replaced_characters().map(usual_mark).filter(is_mark));
        let mut with_apostrophe = 0;
        for key in &listed.keys {
            listed.marks.extend(key.chars().filter(is_mark));
            if key.split_once('\'').is_some_and(|(_, after)| after.starts_with(is_letter)) {
                with_apostrophe += 1;
            }
            if key.contains(is_written_without_spaces) {
                listed.has_unspaced_words = true;
                let ends = key.char_indices().skip(1).map(|(end, _)| end);
                listed.beginnings.extend(ends.map(|end| key[..end].to_owned()));
            }
        }
        listed.has_apostrophe_as_letter = with_apostrophe >= APOSTROPHE_FORMS
            && with_apostrophe as f64 >= APOSTROPHE_SHARE * listed.keys.len() as f64;
        listed
    }

    pub(super) fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub(super) fn contains(&self, key: &str) -> bool {
        self.keys.contains(key)
    }

    pub(super) fn has_mark(&self, c: char) -> bool {
        self.marks.contains(&usual_mark(c))
    }

    pub(super) fn has_unspaced_words(&self) -> bool {
        self.has_unspaced_words
    }

    pub(super) fn has_longer_than(&self, key: &str) -> bool {
        self.beginnings.contains(key)
    }
}
