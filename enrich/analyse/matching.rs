//! The forms of a dictionary that a text begins with, whatever its capitals, spaces and ligatures.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use crate::formats::grammar::derivation::Conventions;
use crate::language::morphology::dictionary::{Dictionary, DictionaryReading, StateId};
use crate::text::in_word;

/// No form is looked for beyond this, which bounds the recursion.
const MAX_FORM_BYTES: usize = 400;

pub(super) struct Match {
    /// The number of bytes of the text that match.
    pub(super) length: usize,
    node: StateId,
    /// Where the dictionary's form lies in the matcher's `forms`.
    form: Range<usize>,
}

/// Finds the dictionary's forms at the start of a text. It keeps its buffers from one word to the
/// next.
pub(super) struct Matcher<'a> {
    dictionary: &'a Dictionary,
    conventions: &'a Conventions,
    /// Whether a capital matches only a capital.
    pub(super) keeps_case: bool,
    matches: Vec<Match>,
    forms: String,
    path: String,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(dictionary: &'a Dictionary, conventions: &'a Conventions) -> Self {
        Self {
            dictionary,
            conventions,
            keeps_case: false,
            matches: Vec::new(),
            forms: String::new(),
            path: String::new(),
        }
    }

    /// The matches of the last search. Those that are spelled exactly as in the text come first.
    pub(super) fn matches(&self) -> &[Match] {
        &self.matches
    }

    pub(super) fn readings(
        &self,
        found: &Match,
    ) -> impl Iterator<Item = DictionaryReading<'_, 'a>> + use<'_, 'a> {
        self.dictionary.readings_at(found.node, &self.forms[found.form.clone()])
    }

    /// Finds every form that `text` begins with, within its first `reach` bytes.
    pub(super) fn find(&mut self, text: &str, reach: usize) {
        self.matches.clear();
        self.forms.clear();
        self.advance(&text[..reach], 0, self.dictionary.start());
    }

    fn advance(&mut self, text: &str, length: usize, node: StateId) {
        let (read, rest) = text.split_at(length);
        if self.dictionary.is_word(node) && !(read.ends_with(in_word) && rest.starts_with(in_word))
        {
            let form = self.forms.len()..self.forms.len() + self.path.len();
            self.forms.push_str(&self.path);
            self.matches.push(Match { length, node, form });
        }
        let Some(sign) = rest.chars().next().filter(|_| self.path.len() < MAX_FORM_BYTES) else {
            return;
        };
        let next = length + sign.len_utf8();
        if sign.is_whitespace() {
            return self.follow(text, text.len() - rest.trim_start().len(), node, [' ']);
        }
        self.follow(text, next, node, [sign]);
        let small = sign.to_lowercase().next().unwrap_or(sign);
        if small != sign && !self.keeps_case {
            // Capitals are often printed without their accents.
            let stands_for = |letter: char| {
                letter == small || (!letter.is_ascii() && letter.nfd().next() == Some(small))
            };
            for &(letter, _) in
                self.dictionary.arcs(node).iter().filter(|(letter, _)| stands_for(*letter))
            {
                self.follow(text, next, node, [letter]);
            }
        }
        match sign {
            '\'' => self.follow(text, next, node, ['’']),
            '’' | 'ʼ' => self.follow(text, next, node, ['\'']),
            '\u{2010}' | '\u{2011}' => self.follow(text, next, node, ['-']),
            '\u{AD}' if length < MAX_FORM_BYTES => self.advance(text, next, node),
            _ => {}
        }
        for (&ligature, full) in &self.conventions.ligatures {
            if small == ligature {
                self.follow(text, next, node, full.chars());
            } else if !full.is_empty() && rest.starts_with(full) {
                self.follow(text, length + full.len(), node, [ligature]);
            }
        }
    }

    /// Matches the text up to `length` with these letters of the dictionary, and searches on from
    /// there.
    fn follow(
        &mut self,
        text: &str,
        length: usize,
        node: StateId,
        letters: impl IntoIterator<Item = char>,
    ) {
        let before = self.path.len();
        self.path.extend(letters);
        if let Some(node) =
            self.dictionary.walk(node, &self.path[before..]).filter(|_| self.path.len() > before)
        {
            self.advance(text, length, node);
        }
        self.path.truncate(before);
    }
}
