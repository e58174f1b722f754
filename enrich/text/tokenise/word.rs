//! Where a token ends.

use super::Tokeniser;
use crate::text::characters::{is_apostrophe, is_letter, is_raised_digit, is_space};
use crate::text::editorial::{
    is_bracket, is_closing_bracket, is_opening_bracket, page_mark_length,
};

/// No listed form is looked for beyond this, which keeps the time linear in a text without spaces.
pub(super) const MAX_BYTES: usize = 200;
/// The most brackets that may stand together in a word, as two do in `[[word]]`.
const MAX_BRACKETS: usize = 3;

impl Tokeniser {
    /// The length of the token that a text begins with. The text does not begin with a space.
    pub(super) fn token_length(&self, text: &str) -> usize {
        let by_default = match self.word_length(text) {
            0 if text.starts_with(is_raised_digit) => {
                text.find(|c| !is_raised_digit(c)).unwrap_or(text.len())
            }
            0 => text.chars().next().map_or(0, char::len_utf8),
            length => self.with_apostrophes(text, length),
        };
        self.longest_listed(text, by_default).unwrap_or(by_default)
    }

    fn letters_length(&self, text: &str) -> usize {
        // Unicode counts `ʼ` as a letter, but it is typed for an apostrophe too.
        let goes_on = |c: char| {
            if c == 'ʼ' { self.writing.is_declared_letter(c) } else { self.writing.in_word(c) }
        };
        text.find(|c| !goes_on(c)).unwrap_or(text.len())
    }

    /// The length of the letters that a text begins with, and of the brackets and page marks
    /// between them.
    fn word_length(&self, text: &str) -> usize {
        let mut length = self.letters_length(text);
        if !text[length..].starts_with(is_bracket) {
            return length;
        }
        let start = if length == 0 { brackets_length(text, is_opening_bracket) } else { 0 };
        length += start + self.letters_length(&text[length + start..]);
        if length == start {
            return 0;
        }

        // Where each bracket stands that has opened inside the word, and is still open.
        let mut open: Vec<usize> = Vec::new();
        let (mut closes_the_start, mut stray) = (false, None);
        while text[length..].starts_with(is_bracket) && length < MAX_BYTES {
            let rest = &text[length..];
            let page_mark = page_mark_length(rest);
            let marks = page_mark.unwrap_or_else(|| brackets_length(rest, is_bracket));
            if !rest[marks..].starts_with(is_letter) || self.letters_length(&rest[marks..]) == 0 {
                break;
            }
            for (offset, bracket) in rest[..marks].char_indices().filter(|_| page_mark.is_none()) {
                if is_opening_bracket(bracket) {
                    open.push(length + offset);
                } else if open.pop().is_none() {
                    closes_the_start = true;
                    stray = stray.or((start == 0).then_some(length + offset));
                }
            }
            length += marks + self.letters_length(&rest[marks..]);
        }
        for bracket in text[length..].chars().take_while(|&c| is_closing_bracket(c)) {
            if open.pop().is_none() {
                // A word that is wholly restored keeps its brackets, and one in parentheses does not.
                if start > 0 && !closes_the_start && bracket == ']' && text.starts_with('[') {
                    (length, closes_the_start) = (length + 1, true);
                }
                break;
            }
            length += bracket.len_utf8();
        }
        if start > 0 && !closes_the_start {
            return 0;
        }
        // A parenthesis without its partner is more often punctuation that lacks a space.
        match stray.or(open.first().copied()) {
            Some(place)
                if text[place..].starts_with(['(', ')']) && !self.lists(&text[..length]) =>
            {
                place
            }
            _ => length,
        }
    }

    /// An apostrophe ends the word that it follows, unless the lexicon shows it to be a letter.
    fn with_apostrophes(&self, text: &str, mut length: usize) -> usize {
        while let Some(mark) = text[length..].chars().next().filter(|&c| is_apostrophe(c)) {
            length += mark.len_utf8();
            if !self.listed.has_apostrophe_as_letter || !text[length..].starts_with(is_letter) {
                break;
            }
            length += self.word_length(&text[length..]);
        }
        length
    }

    /// The longest listed form that the text begins with, if that is longer than `shortest`.
    /// It ends where a word or a mark does.
    fn longest_listed(&self, text: &str, shortest: usize) -> Option<usize> {
        let is_mark = |c: char| self.listed.has_mark(c);
        let (token, after) = text.split_at(shortest);
        if after.starts_with(is_space) || !(after.starts_with(is_mark) || token.ends_with(is_mark))
        {
            return None;
        }
        let (mut end, mut longest) = (shortest, None);
        while let Some(c) = text[end..].chars().next().filter(|_| end < MAX_BYTES) {
            end += match self.word_length(&text[end..]) {
                0 if is_mark(c) => c.len_utf8(),
                0 => break,
                length => length,
            };
            if self.lists(&text[..end]) {
                longest = Some(end);
            }
        }
        longest
    }
}

fn brackets_length(text: &str, is_wanted: fn(char) -> bool) -> usize {
    text.chars().take(MAX_BRACKETS).take_while(|&c| is_wanted(c)).map(char::len_utf8).sum()
}
