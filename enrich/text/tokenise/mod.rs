//! Cutting running text into words and punctuation.
//!
//! By default a word is a run of letters. An apostrophe ends it (`l'` `ami`), and any other mark
//! stands alone. The lexicon overrules that: the longest form that it lists is kept whole.

mod listed;
mod unspaced;
mod word;

use std::borrow::Cow;
use std::ops::Range;

use self::listed::ListedForms;
use super::WritingSystem;
use super::characters::{
    is_apostrophe, is_letter, is_plain_punctuation, is_space, is_written_without_spaces,
};
use super::editorial::{LineBreak, is_page_mark, page_mark_length};

/// A page mark has a digit within so many bytes of its start.
const PAGE_MARK_REACH: usize = 32;

#[derive(Debug, Default)]
pub(crate) struct Tokeniser {
    writing: WritingSystem,
    listed: ListedForms,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Segment<'a> {
    /// The token's bytes in the text.
    pub(crate) place: Range<usize>,
    /// The token as it is written. But a word that is broken at a hyphen of its own is in one
    /// piece, since a line break in a token means that the mark before it is to be dropped.
    pub(crate) surface: Cow<'a, str>,
}

impl Tokeniser {
    /// `keys` are the [`WritingSystem::key`]s of the forms that the lexicon lists.
    pub(crate) fn new(writing: WritingSystem, keys: impl IntoIterator<Item = String>) -> Self {
        Self { listed: ListedForms::new(keys, &writing), writing }
    }

    /// A lemma that ends in digits, if a text may have it as a word: `CO2`, `Covid-19` or `p53`.
    /// But `fol2` is a page mark, though a lexicon has two words `fol`.
    pub(crate) fn numbered_word<'a>(lemma: &'a str, writing: &WritingSystem) -> Option<&'a str> {
        let digits = lemma[writing.citation_form(lemma).len()..].chars().count();
        (digits > 1 || (digits == 1 && !is_page_mark(lemma))).then_some(lemma)
    }

    pub(crate) fn writing(&self) -> &WritingSystem {
        &self.writing
    }

    /// Whether a token is too long for one word, in a script that only a lexicon could part.
    pub(crate) fn cannot_part(&self, token: &str) -> bool {
        const LONGEST_WORD: usize = 12;
        !self.listed.has_unspaced_words()
            && token.chars().filter(|&c| is_written_without_spaces(c)).count() > LONGEST_WORD
    }

    fn lists(&self, written: &str) -> bool {
        !self.listed.is_empty() && self.listed.contains(&self.writing.key(written))
    }

    /// Whether a token only numbers a page, a folio or a line.
    pub(crate) fn is_page_mark(&self, token: &str) -> bool {
        let is_declared = |c: char| c.is_ascii_digit() && self.writing.is_declared_letter(c);
        is_page_mark(token) && !token.contains(is_declared) && !self.lists(token)
    }

    /// Whether a token with no tag is a word: it has a letter, or is a sign that the lexicon
    /// lists, such as `&`. A bare number is none, since it may be a line's or a note's.
    pub(crate) fn is_word(&self, token: &str) -> bool {
        if token.contains(is_letter) {
            !self.is_page_mark(token)
        } else {
            !token.contains(char::is_numeric) && !is_plain_punctuation(token) && self.lists(token)
        }
    }

    pub(crate) fn tokens<'a>(&'a self, text: &'a str) -> Tokens<'a> {
        Tokens {
            tokeniser: self,
            text,
            position: 0,
            chunk_end: 0,
            line_break: None,
            next_digit: None,
            is_in_quotation: false,
            pieces: Vec::new(),
        }
    }

    /// The tokens as strings.
    pub(crate) fn surfaces(&self, text: &str) -> Vec<String> {
        self.tokens(text).map(|token| token.surface.into_owned()).collect()
    }

    /// The token that begins with `head` and goes on after a line break, if there is one.
    /// Gives how much of `tail` it takes, and whether the hyphen between them is its own.
    fn join(&self, head: &str, tail: &str, is_hyphen: bool) -> Option<(usize, bool)> {
        let across = |between: &str| {
            let mut joined = [head, between, tail].concat();
            joined.truncate(self.token_length(&joined));
            let taken = joined.len().checked_sub(head.len() + between.len())?;
            (taken > 0).then_some((taken, joined))
        };
        let joined = across("");
        if !is_hyphen || joined.as_ref().is_some_and(|(_, word)| self.lists(word)) {
            return joined.map(|(taken, _)| (taken, false));
        }
        if let Some((taken, _)) = across("-").filter(|(_, word)| self.lists(word)) {
            return Some((taken, true));
        }
        let (taken, _) = joined?;
        let begins_a_name = tail.starts_with(char::is_uppercase)
            && head.contains(char::is_lowercase)
            && !self.writing.keeps_case();
        let are_two_words = begins_a_name || (self.lists(head) && self.lists(&tail[..taken]));
        (!are_two_words).then_some((taken, false))
    }
}

pub(crate) struct Tokens<'a> {
    tokeniser: &'a Tokeniser,
    text: &'a str,
    position: usize,
    /// The end of the stretch without spaces that `position` is in.
    chunk_end: usize,
    line_break: Option<LineBreak>,
    /// Where the next ASCII digit is, or the end of the text. None until it has been looked for.
    next_digit: Option<usize>,
    /// Whether a single quotation mark is open.
    is_in_quotation: bool,
    /// The ends of the words that remain of a run without spaces, the last first.
    pieces: Vec<usize>,
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Segment<'a>;

    fn next(&mut self) -> Option<Segment<'a>> {
        if let Some(end) = self.pieces.pop() {
            return Some(self.take(end));
        }
        if self.position >= self.chunk_end {
            self.begin_chunk()?;
        }
        if let Some(end) = self.page_mark_end() {
            return Some(self.take(end));
        }
        if let Some(token) = self.broken_word() {
            return Some(token);
        }
        let (start, rest) = (self.position, &self.text[self.position..]);
        let length = self.tokeniser.token_length(rest);
        let length = self.without_closing_quote(rest, length);
        let cuts = self.tokeniser.cuts(&rest[..length]);
        if cuts.is_empty() {
            return Some(self.take(start + length));
        }
        self.pieces.push(start + length);
        self.pieces.extend(cuts.into_iter().rev().map(|cut| start + cut));
        self.next()
    }
}

impl<'a> Tokens<'a> {
    fn take(&mut self, end: usize) -> Segment<'a> {
        let place = std::mem::replace(&mut self.position, end)..end;
        Segment { surface: self.text[place.clone()].into(), place }
    }

    /// Moves to the next stretch without spaces. Gives `None` at the end of the text.
    fn begin_chunk(&mut self) -> Option<()> {
        let rest = &self.text[self.position..];
        let start = rest.find(|c| !is_space(c))?;
        if rest[..start].contains("\n\n") {
            self.is_in_quotation = false;
        }
        let length = rest[start..].find(is_space).unwrap_or(rest.len() - start);
        self.position += start;
        self.chunk_end = self.position + length;
        self.line_break = LineBreak::at(self.text, self.chunk_end);
        Some(())
    }

    fn page_mark_end(&mut self) -> Option<usize> {
        let (start, rest) = (self.position, &self.text[self.position..]);
        let find = || start + rest.bytes().take_while(|byte| !byte.is_ascii_digit()).count();
        let digit = self.next_digit.filter(|&digit| digit >= start).unwrap_or_else(find);
        self.next_digit = Some(digit);
        if digit - start > PAGE_MARK_REACH {
            return None;
        }
        let length = page_mark_length(rest)?;
        self.tokeniser.is_page_mark(&rest[..length]).then_some(start + length)
    }

    fn broken_word(&mut self) -> Option<Segment<'a>> {
        let LineBreak { head_end, tail, is_hyphen } = self.line_break.as_ref()?;
        let head = self.text.get(self.position..*head_end)?;
        let (tail_start, tail) = (tail.start, &self.text[tail.clone()]);
        if head.is_empty() || head.len() > word::MAX_BYTES {
            return None;
        }
        let tail = &tail[..tail.floor_char_boundary(word::MAX_BYTES)];
        let (taken, has_hyphen) = self.tokeniser.join(head, tail, *is_hyphen)?;
        let mut token = self.take(tail_start + taken);
        if has_hyphen {
            token.surface = [head, "-", &tail[..taken]].concat().into();
        }
        Some(token)
    }

    /// In `'li rois'`, the last mark closes a quotation, and elides nothing.
    fn without_closing_quote(&mut self, rest: &str, length: usize) -> usize {
        let (token, after) = rest.split_at(length);
        let is_before_a_word = after.starts_with(is_letter);
        if matches!(token, "'" | "‘" | "’") {
            self.is_in_quotation = is_before_a_word;
        } else if self.is_in_quotation
            && !is_before_a_word
            && let Some(word) = token.strip_suffix(is_apostrophe)
            && !word.is_empty()
            && !self.tokeniser.writing.is_declared_letter('\'')
            && !self.tokeniser.lists(token)
        {
            return word.len();
        }
        length
    }
}

#[cfg(test)]
mod tests;
