//! New words from old: prefixes and suffixes on a dictionary's stems, spelled by two-level rules.
//!
//! The lexical string of a derivative is `prefix<prefix<stem>suffix>suffix`. Every suffix but the
//! last gives a stem as a word does, and the last is inflected.

mod generate;
mod grammar;
mod interpret;
mod search;

pub(crate) use self::grammar::{DerivationGrammar, Ending, Limits, Prefix, Stem, Suffix};
use super::dictionary::{Dictionary, ReadingTag};
use super::two_level::Runner;

pub(crate) const AFTER_PREFIX: char = '<';
pub(crate) const BEFORE_SUFFIX: char = '>';
/// Nothing longer is taken for a derivative.
pub(crate) const MAX_LETTERS: usize = 64;

/// One reading of a derived form.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Derivative<'a> {
    pub(crate) form: String,
    pub(crate) lemma: String,
    pub(crate) upos: &'a str,
    /// The tag of the last suffix, or of the base if there is no suffix.
    pub(crate) tag: &'a ReadingTag,
    pub(crate) chain: AffixChain,
    /// The lower, the likelier.
    pub(crate) cost: f32,
}

/// What a derivative is made of.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct AffixChain {
    pub(crate) prefixes: Vec<String>,
    /// A lemma of the dictionary.
    pub(crate) base: String,
    pub(crate) suffixes: Vec<String>,
}

impl std::fmt::Display for AffixChain {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.prefixes.iter().try_for_each(|prefix| write!(f, "{prefix} + "))?;
        f.write_str(&self.base)?;
        self.suffixes.iter().try_for_each(|suffix| write!(f, " + {suffix}"))
    }
}

/// Analyses and generates. It remembers where the rules lead, so each thread has its own.
pub(crate) struct Deriver<'a> {
    dictionary: &'a Dictionary,
    grammar: &'a DerivationGrammar,
    runner: Runner<'a>,
}

impl<'a> Deriver<'a> {
    pub(crate) fn new(dictionary: &'a Dictionary, grammar: &'a DerivationGrammar) -> Self {
        Self { dictionary, grammar, runner: Runner::new(&grammar.rules) }
    }

    /// The derivations of a form, likeliest first. If the search takes too long, only those found
    /// until then are given.
    pub(crate) fn analyse(&mut self, form: &str) -> Vec<Derivative<'a>> {
        if form.chars().count() > MAX_LETTERS {
            return Vec::new();
        }
        let mut found = Vec::new();
        for lexical in self.lexical_strings(form) {
            found.extend(self.derivatives(&lexical, form));
        }
        let inflection = self.grammar.limits.inflection;
        let rank = |derivative: &Derivative<'_>| {
            derivative.cost + if derivative.lemma == derivative.form { 0.0 } else { inflection }
        };
        // Of equals, the longer base explains more.
        found.sort_by(|a, b| {
            rank(a).total_cmp(&rank(b)).then(b.chain.base.len().cmp(&a.chain.base.len()))
        });
        found
    }
}

fn with_capital(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
