//! From a form to the lexical strings that the rules may spell so, and that the lexicons may hold.

use super::{AFTER_PREFIX, BEFORE_SUFFIX, Deriver, MAX_LETTERS};
use crate::language::morphology::dictionary::{Dictionary, StateId};
use crate::language::morphology::two_level::{JointState, Move};

const MAX_STEPS: usize = 20_000;
/// Rules may delete without end, and each deletion is a level of recursion.
const MAX_LEXICAL_BYTES: usize = 4 * MAX_LETTERS;

/// The piece of the word that is being read. An affix has its number among those of its kind.
#[derive(Clone, Copy, PartialEq)]
enum Morph {
    Prefix(usize),
    /// The stem, after this many prefixes.
    Stem(usize),
    Suffix(usize),
}

#[derive(Clone, Copy)]
struct SearchPosition<'f> {
    piece: Morph,
    node: StateId,
    rules: JointState,
    rest: &'f str,
}

struct LexicalSearch<'s, 'a> {
    deriver: &'s mut Deriver<'a>,
    lexical: String,
    found: Vec<String>,
    steps: usize,
}

impl Deriver<'_> {
    pub(super) fn lexical_strings(&mut self, form: &str) -> Vec<String> {
        let Some(start) = self.runner.start() else { return Vec::new() };
        let mut search =
            LexicalSearch { deriver: self, lexical: String::new(), found: Vec::new(), steps: 0 };
        search.begin(Morph::Stem(0), start, form);
        search.begin(Morph::Prefix(1), start, form);
        search.found.sort_unstable();
        search.found.dedup();
        search.found
    }
}

impl<'a> LexicalSearch<'_, 'a> {
    fn words(&self, piece: Morph) -> &'a Dictionary {
        match piece {
            Morph::Prefix(_) => &self.deriver.grammar.prefix_forms,
            Morph::Stem(_) => self.deriver.dictionary,
            Morph::Suffix(_) => &self.deriver.grammar.suffix_forms,
        }
    }

    fn begin(&mut self, piece: Morph, rules: JointState, rest: &str) {
        let limits = self.deriver.grammar.limits;
        let is_allowed = match piece {
            Morph::Prefix(nth) => nth <= limits.prefixes,
            Morph::Stem(_) => true,
            Morph::Suffix(nth) => nth <= limits.suffixes,
        };
        if is_allowed {
            self.advance(SearchPosition { piece, node: self.words(piece).start(), rules, rest });
        }
    }

    fn advance(&mut self, at: SearchPosition<'_>) {
        self.steps += 1;
        if self.steps > MAX_STEPS || self.lexical.len() > MAX_LEXICAL_BYTES {
            return;
        }
        let letter = at.rest.chars().next();
        let has_affix = matches!(at.piece, Morph::Stem(1..) | Morph::Suffix(_));
        if letter.is_none()
            && has_affix
            && self.words(at.piece).is_word(at.node)
            && self.deriver.runner.may_end(at.rules)
        {
            self.found.push(self.lexical.clone());
        }
        for surface in letter.map(Some).into_iter().chain([None]) {
            let rest = &at.rest[surface.map_or(0, char::len_utf8)..];
            for pair in self.deriver.runner.writing(surface) {
                let length = self.lexical.len();
                self.take(pair, SearchPosition { rest, ..at });
                self.lexical.truncate(length);
            }
        }
    }

    /// Follows one pair of symbols. The lexicon is checked before the rules, since it rules out far
    /// more.
    fn take(&mut self, pair: Move, at: SearchPosition<'_>) {
        let words = self.words(at.piece);
        let grammar = self.deriver.grammar;
        self.lexical.extend(pair.lexical);
        match (pair.lexical, at.piece) {
            (None, _) => self.go_on(pair, at),
            (Some(AFTER_PREFIX), Morph::Prefix(nth)) if words.is_word(at.node) => {
                self.cross(pair, at, &[Morph::Stem(nth), Morph::Prefix(nth + 1)]);
            }
            (Some(BEFORE_SUFFIX), Morph::Stem(_)) if grammar.may_be_stem(words, at.node) => {
                self.cross(pair, at, &[Morph::Suffix(1)]);
            }
            (Some(BEFORE_SUFFIX), Morph::Suffix(nth)) if grammar.may_be_stem(words, at.node) => {
                self.cross(pair, at, &[Morph::Suffix(nth + 1)]);
            }
            (Some(AFTER_PREFIX | BEFORE_SUFFIX), _) => {}
            (Some(letter), piece) => {
                // A name loses its capital before a suffix.
                let may_be_name = matches!(piece, Morph::Stem(_)) && at.node == words.start();
                let capital = may_be_name.then(|| letter.to_uppercase().next()).flatten();
                for letter in [letter].into_iter().chain(capital.filter(|&upper| upper != letter)) {
                    if let Some(node) = words.step(at.node, letter) {
                        self.go_on(pair, SearchPosition { node, ..at });
                    }
                }
            }
        }
    }

    fn go_on(&mut self, pair: Move, at: SearchPosition<'_>) {
        if let Some(rules) = self.deriver.runner.step(at.rules, pair) {
            self.advance(SearchPosition { rules, ..at });
        }
    }

    /// Follows a pair that is a boundary between morphemes, after which one of `pieces` begins.
    fn cross(&mut self, pair: Move, at: SearchPosition<'_>, pieces: &[Morph]) {
        if let Some(rules) = self.deriver.runner.step(at.rules, pair) {
            pieces.iter().for_each(|&piece| self.begin(piece, rules, at.rest));
        }
    }
}
