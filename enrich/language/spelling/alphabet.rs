//! Letters as small numbers, and what can be told of them without knowing the language.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

pub(crate) type Letter = u16;
pub(crate) type EncodedWord = Vec<Letter>;

/// Stands for the start or the end of a word, and for no letter in a table of costs.
pub(super) const BOUNDARY: Letter = 0;
/// Spellings are compared up to this many letters, since the work is quadratic.
pub(crate) const MAX_LETTERS: usize = 60;

#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "Vec<(char, bool)>", into = "Vec<(char, bool)>")]
pub(crate) struct Alphabet {
    letters: FxHashMap<char, Letter>,
    /// The character of each letter: the boundary, and then the commonest first.
    characters: Vec<char>,
    unaccented: Vec<char>,
    vowels: Vec<bool>,
}

impl Alphabet {
    pub(crate) fn new<'a>(words: impl Iterator<Item = &'a str> + Clone) -> Self {
        let mut counts: FxHashMap<char, usize> = FxHashMap::default();
        words.clone().flat_map(str::chars).for_each(|c| *counts.entry(c).or_default() += 1);
        let mut characters: Vec<char> = counts.keys().copied().collect();
        characters.sort_unstable_by_key(|c| (std::cmp::Reverse(counts[c]), *c));
        let vowels = vowels(words);
        let is_vowel = |c: char| (c, vowels.contains(&without_accent(c)));
        Self::from(Vec::from_iter(characters.into_iter().map(is_vowel)))
    }

    pub(crate) fn len(&self) -> usize {
        self.characters.len()
    }

    pub(crate) fn letter(&self, c: char) -> Option<Letter> {
        self.letters.get(&c).copied()
    }

    pub(crate) fn encode(&self, word: &str) -> EncodedWord {
        word.chars().filter_map(|c| self.letter(c)).take(MAX_LETTERS).collect()
    }

    pub(crate) fn decode(&self, letters: &[Letter]) -> String {
        letters.iter().map(|&letter| self.characters[usize::from(letter)]).collect()
    }

    pub(crate) fn commonest(&self, count: usize) -> std::ops::Range<Letter> {
        BOUNDARY + 1..self.len().min(count + 1) as Letter
    }

    pub(crate) fn unaccented(&self, letter: Letter) -> char {
        self.unaccented[usize::from(letter)]
    }

    pub(crate) fn is_vowel(&self, letter: Letter) -> bool {
        self.vowels[usize::from(letter)]
    }

    /// The class of a letter: 0 for the boundary, 1 for a consonant and 2 for a vowel.
    pub(super) fn class(&self, letter: Letter) -> u64 {
        if letter == BOUNDARY { 0 } else { 1 + u64::from(self.is_vowel(letter)) }
    }
}

/// Builds an alphabet from its letters in order, each with whether it is a vowel.
impl From<Vec<(char, bool)>> for Alphabet {
    fn from(letters: Vec<(char, bool)>) -> Self {
        let with_boundary = [('#', false)].into_iter().chain(letters);
        let (characters, vowels): (Vec<char>, _) = with_boundary.take(Letter::MAX.into()).unzip();
        Self {
            letters: characters.iter().copied().zip(0..).skip(1).collect(),
            unaccented: characters.iter().map(|&c| without_accent(c)).collect(),
            characters,
            vowels,
        }
    }
}

impl From<Alphabet> for Vec<(char, bool)> {
    fn from(alphabet: Alphabet) -> Self {
        alphabet.characters.into_iter().zip(alphabet.vowels).skip(1).collect()
    }
}

fn without_accent(c: char) -> char {
    if c.is_ascii() { c } else { std::iter::once(c).nfd().next().unwrap_or(c) }
}

/// Sukhotin's algorithm: vowels are the letters that mostly stand next to non-vowels.
fn vowels<'a>(words: impl Iterator<Item = &'a str>) -> Vec<char> {
    let mut contacts: FxHashMap<(char, char), i64> = FxHashMap::default();
    for word in words {
        let letters = word.chars().filter(|c| c.is_alphabetic()).map(without_accent);
        for (a, b) in letters.clone().zip(letters.skip(1)).filter(|(a, b)| a != b) {
            *contacts.entry((a.min(b), a.max(b))).or_default() += 1;
        }
    }
    let mut surplus: BTreeMap<char, i64> = BTreeMap::new();
    for (&(a, b), count) in &contacts {
        [a, b].into_iter().for_each(|c| *surplus.entry(c).or_default() += count);
    }
    let mut vowels = Vec::new();
    while let Some((&vowel, 1..)) = surplus.iter().max_by_key(|(_, surplus)| **surplus) {
        surplus.remove(&vowel);
        for (&c, surplus) in &mut surplus {
            *surplus -= 2 * contacts.get(&(c.min(vowel), c.max(vowel))).unwrap_or(&0);
        }
        vowels.push(vowel);
    }
    vowels
}

pub(crate) fn common_prefix(a: &[Letter], b: &[Letter]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

pub(crate) fn common_suffix(a: &[Letter], b: &[Letter]) -> usize {
    a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_sixty_letters_are_compared() {
        let alphabet = Alphabet::new(["ab"].into_iter());
        let ending =
            |letters: usize, last: &str| alphabet.encode(&("a".repeat(letters - 1) + last));
        assert_ne!(ending(60, "a"), ending(60, "b"));
        assert_eq!(ending(61, "a"), ending(61, "b"));
    }

    #[test]
    fn vowels_are_found_in_any_script() {
        let words = "голова молоко работа забота дорога корова палата ворона".split(' ');
        let mut found = vowels(words);
        found.sort_unstable();
        assert_eq!(found, ['а', 'о']);
    }
}
