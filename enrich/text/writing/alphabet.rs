//! The order of a language's letters.

use std::cmp::Reverse;

use unicode_normalization::UnicodeNormalization;

use super::equivalents::Equivalents;
use crate::text::characters::is_letter;

/// A letter's rank is written as a character, from here on. Spaces and digits come before.
const FIRST_RANK: char = '\u{100}';

/// Each letter with its rank, the longest first, so that a digraph is found before its parts.
#[derive(Debug, Default)]
pub(super) struct Collation(Vec<(String, char)>);

impl Collation {
    /// Ranks the letters in their order. A capital that follows its small letter, or goes before
    /// it, is the same letter.
    pub(super) fn new(mut letters: Vec<String>) -> Result<Self, String> {
        letters.dedup();
        let mut ranked = Vec::from_iter(letters.into_iter().zip(FIRST_RANK..char::MAX));
        ranked.sort_by(|(a, _), (b, _)| (Reverse(a.len()), a).cmp(&(Reverse(b.len()), b)));
        match ranked.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(format!("`alphabet` has the letter `{}` twice", pair[0].0)),
            None => Ok(Self(ranked)),
        }
    }

    /// The ranks of a spelling's letters. A letter that is not listed sorts as its equivalent, its
    /// small letter or its letter without accents, and failing those after the whole alphabet.
    /// Hyphens and other marks do not count.
    pub(super) fn ranks(&self, spelling: &str, equivalents: &Equivalents) -> String {
        let (mut ranks, mut rest) = (String::new(), spelling);
        while let Some(c) = rest.chars().next() {
            if let Some((letter, rank)) = self.first_of(rest) {
                ranks.push(*rank);
                rest = &rest[letter.len()..];
                continue;
            }
            if c == ' ' || c.is_ascii_digit() {
                ranks.push(c);
            } else if is_letter(c) {
                let small = String::from_iter(c.to_lowercase());
                let stand_ins =
                    [equivalents.replace(c.into()), small.clone(), small.nfd().collect()];
                match stand_ins.iter().find_map(|letters| self.first_of(letters)) {
                    Some((_, rank)) => ranks.push(*rank),
                    None => ranks.extend([char::MAX, c]),
                }
            }
            rest = &rest[c.len_utf8()..];
        }
        ranks
    }

    fn first_of(&self, text: &str) -> Option<&(String, char)> {
        self.0.iter().find(|(letter, _)| text.starts_with(letter))
    }
}
