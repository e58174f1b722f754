//! What editors and printers add to a text: brackets, breaks at the end of a line, and page marks.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::characters::{SOFT_HYPHEN, in_word, is_apostrophe, is_letter, is_space};

/// The brackets of the Leiden conventions, and those that are typed for them.
const OPENING_BRACKETS: [char; 11] = ['[', '(', '{', '<', '⟨', '〈', '‹', '⟦', '⸢', '⸤', '⌈'];
const CLOSING_BRACKETS: [char; 11] = [']', ')', '}', '>', '⟩', '〉', '›', '⟧', '⸣', '⸥', '⌉'];
/// Marks that, at the end of a line, always say that the word goes on.
const BREAK_MARKS: [char; 3] = ['¬', '⸗', SOFT_HYPHEN];
/// Marks that may break a word, but may also belong to it or stand between two words.
const HYPHENS: [char; 2] = ['-', '\u{2010}'];
/// The most numbers and page marks between the two parts of a broken word.
const MAX_INTERRUPTIONS: usize = 3;

static PAGE_MARK: LazyLock<Regex> = LazyLock::new(|| {
    let lines = include_str!("../../models/page-marks.txt").lines();
    let patterns = Vec::from_iter(lines.filter(|line| !line.is_empty() && !line.starts_with('#')));
    Regex::new(&format!("(?i)^(?:{})", patterns.join("|"))).expect("the patterns are tested")
});

pub(super) fn is_opening_bracket(c: char) -> bool {
    OPENING_BRACKETS.contains(&c)
}

pub(super) fn is_closing_bracket(c: char) -> bool {
    CLOSING_BRACKETS.contains(&c)
}

pub(super) fn is_bracket(c: char) -> bool {
    is_opening_bracket(c) || is_closing_bracket(c)
}

/// Whether a character can say that a word goes on in the next line.
pub(crate) fn is_break_mark(c: char) -> bool {
    BREAK_MARKS.contains(&c) || HYPHENS.contains(&c)
}

/// The length of the page mark that a text begins with, such as `[fol. 12v]`.
pub(super) fn page_mark_length(text: &str) -> Option<usize> {
    let (mark, rest) = text.split_at(PAGE_MARK.find(text)?.end());
    let is_start_of_a_word = mark.ends_with(in_word) && rest.starts_with(in_word);
    (!is_start_of_a_word).then_some(mark.len())
}

pub(super) fn is_page_mark(token: &str) -> bool {
    !token.chars().all(char::is_alphabetic) && page_mark_length(token) == Some(token.len())
}

/// A word as its scribe meant it: in one piece, and without brackets, page marks or tags such as
/// `<lb/>`. Brackets that are `letters` stay. What is no word is left as it is.
pub(crate) fn without_editorial_marks<'a>(word: &'a str, letters: &str) -> Cow<'a, str> {
    let is_mark = |c: char| (is_bracket(c) || c == SOFT_HYPHEN) && !letters.contains(c);
    let word = unbroken(word);
    if !word.contains(is_mark) {
        return word;
    }
    let (mut bare, mut rest) = (String::new(), &*word);
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if is_mark(c) {
            length = empty_tag_length(rest).or_else(|| page_mark_length(rest)).unwrap_or(length);
        } else {
            bare.push(c);
        }
        rest = &rest[length..];
    }
    if bare.is_empty() { word } else { bare.into() }
}

fn empty_tag_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<')?;
    let end = inside.find(['<', '>'])?;
    (inside[..end].ends_with('/') && inside[end..].starts_with('>')).then_some(end + "<>".len())
}

/// A token that runs over the end of a line, in one piece.
pub(crate) fn unbroken(token: &str) -> Cow<'_, str> {
    if !token.contains('\n') {
        return token.into();
    }
    let mut pieces = token.split(is_space);
    let (head, tail) = (pieces.next().unwrap_or_default(), pieces.next_back().unwrap_or_default());
    [head.trim_end_matches(is_break_mark), tail].concat().into()
}

/// What may be one word that is broken at the end of a line.
pub(crate) struct LineBreak {
    /// Where the first part ends, before its mark.
    pub(crate) head_end: usize,
    /// The second part, up to the next space.
    pub(crate) tail: Range<usize>,
    /// Whether the mark is a mere hyphen, which leaves a doubt.
    pub(crate) is_hyphen: bool,
}

impl LineBreak {
    /// The break whose mark ends at `end`, if there is one. Line numbers and page marks may stand
    /// between the parts.
    pub(crate) fn at(text: &str, end: usize) -> Option<Self> {
        let head = text[..end].trim_end_matches(is_break_mark);
        let ends_a_syllable =
            |c: char| (in_word(c) && !c.is_numeric()) || is_closing_bracket(c) || is_apostrophe(c);
        if head.len() == end || !head.ends_with(ends_a_syllable) {
            return None;
        }
        let mut rest = text[end..].trim_start_matches(is_space);
        for _ in 0..MAX_INTERRUPTIONS {
            let digits = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit()).len();
            let after = &rest[page_mark_length(rest).unwrap_or(digits)..];
            if after.starts_with(is_space) {
                rest = after.trim_start_matches(is_space);
            }
        }
        let start = text.len() - rest.len();
        let goes_on = rest.trim_start_matches(is_opening_bracket).starts_with(is_letter);
        (goes_on && text[end..start].contains('\n')).then(|| Self {
            head_end: head.len(),
            tail: start..start + rest.find(is_space).unwrap_or(rest.len()),
            is_hyphen: !text[head.len()..end].contains(BREAK_MARKS),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_editor_s_marks_are_no_part_of_a_word() {
        for (written, meant) in [
            ("ch[e]va(lier)", "chevalier"),
            ("che<lb/>val<s>", "chevals"),
            ("che[fol. 2v]val", "cheval"),
            ("che-\n[fol. 2v] 5 val", "cheval"),
            ("⸢si⸣re", "sire"),
            ("[r", "r"),
            ("(", "("),
            ("<lb/>", "<lb/>"),
        ] {
            assert_eq!(without_editorial_marks(written, ""), meant);
        }
        assert_eq!(without_editorial_marks("a)nh[r]", "()"), "a)nhr");
    }
}
