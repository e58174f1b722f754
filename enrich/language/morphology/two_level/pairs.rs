//! The pairs of a lexical and a surface symbol that a grammar allows, by number.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::RuleFault;
use super::grammar::{Binding, RuleExpression, TwoLevelGrammar};
use super::tokens::PairSide;

/// Marks the centre of a rule while it is compiled.
pub(super) const MARK: usize = 0;
pub(super) const EDGE: usize = 1;
/// A letter that the grammar never names, spelled as itself.
const OTHER: usize = 2;
const DECLARED: usize = 3;
const MAX_PAIRS: usize = 2000;
/// Symbols of several letters become characters from here on, which Unicode leaves to private use.
const PRIVATE: u32 = 0xF0000;

/// A numbered pair of a lexical and a surface symbol. None is the zero, which stands for no letter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Move {
    pub(super) pair: usize,
    pub(crate) lexical: Option<char>,
    pub(crate) surface: Option<char>,
}

#[derive(Debug, Default)]
pub(super) struct Pairs {
    moves: Vec<Move>,
    /// The symbols of several letters. They are in descending order, so that a name comes before
    /// its prefixes.
    long_symbols: Vec<(String, char)>,
    by_lexical: FxHashMap<Option<char>, Vec<Move>>,
    by_surface: FxHashMap<Option<char>, Vec<Move>>,
}

impl Pairs {
    /// Collects the pairs of the alphabet, and those that a rule or a definition spells out.
    pub(super) fn of(grammar: &TwoLevelGrammar) -> Result<Self, RuleFault> {
        let unbound = Binding::new();
        let mut written: Vec<(usize, PairSide, PairSide)> = Vec::new();
        let mut used = BTreeMap::new();
        let mut note = |line: usize, lexical: &PairSide, surface: &PairSide, binding: &Binding| {
            let is_set = |side| grammar.set(side).is_some();
            let sides = [lexical, surface].map(|side| grammar.members(side, binding));
            for side in sides.into_iter().flatten() {
                used.entry(side.to_string()).or_insert(line);
            }
            if let ([[a], [b]], false) = (sides, is_set(lexical) || is_set(surface))
                && ![a, b].contains(&&PairSide::Any)
                && !written.iter().any(|(_, lexical, surface)| (lexical, surface) == (a, b))
                && written.len() <= MAX_PAIRS
            {
                written.push((line, a.clone(), b.clone()));
            }
        };
        grammar.alphabet.iter().for_each(|(lexical, surface)| note(1, lexical, surface, &unbound));
        let mut note_all = |expression: &RuleExpression, binding: &Binding| {
            expression.for_each_pair(&mut |line, a, b| note(line, a, b, binding));
        };
        grammar.definitions.iter().for_each(|(_, expression)| note_all(expression, &unbound));
        for rule in &grammar.rules {
            for binding in &rule.bindings {
                for (lexical, surface) in &rule.centre {
                    note_all(
                        &RuleExpression::Pair(rule.line, lexical.clone(), surface.clone()),
                        binding,
                    );
                }
                let contexts = rule.contexts.iter().chain(&rule.exceptions);
                contexts.flat_map(|(a, b)| [a, b]).for_each(|side| note_all(side, binding));
            }
        }
        if let Some((line, ..)) = written.get(MAX_PAIRS) {
            return Err(RuleFault::new(*line, format!("more than {MAX_PAIRS} pairs; use fewer")));
        }
        let declared = grammar.alphabet.iter().flat_map(|(a, b)| [a, b]).map(PairSide::to_string);
        let long: BTreeSet<String> = declared.filter(|name| name.chars().count() > 1).collect();
        // An undeclared long name is most likely a mistyped set, or letters without spaces between
        // them.
        if let Some((name, line)) =
            used.iter().find(|(name, _)| name.chars().count() > 1 && !long.contains(*name))
        {
            let cause = format!(
                "`{name}` is no set, definition or symbol of the alphabet; put spaces between letters"
            );
            return Err(RuleFault::new(*line, cause));
        }
        let private = (PRIVATE..).filter_map(char::from_u32);
        let mut pairs =
            Self { long_symbols: long.into_iter().rev().zip(private).collect(), ..Self::default() };
        written.iter().for_each(|(_, lexical, surface)| pairs.add(lexical, surface));
        Ok(pairs)
    }

    fn add(&mut self, lexical: &PairSide, surface: &PairSide) {
        let (lexical, surface) = (self.symbol(lexical), self.symbol(surface));
        if lexical.or(surface).is_some() {
            let new = Move { pair: self.len(), lexical, surface };
            self.moves.push(new);
            self.by_lexical.entry(lexical).or_default().push(new);
            self.by_surface.entry(surface).or_default().push(new);
        }
    }

    fn symbol(&self, side: &PairSide) -> Option<char> {
        let PairSide::Name(name) = side else { return None };
        self.joined(name).chars().next()
    }

    /// The number of pairs, including the three that every grammar has.
    pub(super) fn len(&self) -> usize {
        DECLARED + self.declared()
    }

    pub(super) fn declared(&self) -> usize {
        self.moves.len()
    }

    pub(super) fn get(&self, pair: usize) -> Option<Move> {
        self.moves.get(pair.checked_sub(DECLARED)?).copied()
    }

    /// The pairs with one of these symbols on each side.
    pub(super) fn matching(&self, lexical: &[PairSide], surface: &[PairSide]) -> Vec<usize> {
        if lexical == [PairSide::Any] && surface == [PairSide::Any] {
            return (EDGE..self.len()).collect();
        }
        let [lexical, surface] = [lexical, surface].map(|sides| {
            (sides != [PairSide::Any]).then(|| sides.iter().map(|side| self.symbol(side)).collect())
        });
        let fits = |wanted: &Option<BTreeSet<_>>, symbol| {
            wanted.as_ref().is_none_or(|set| set.contains(symbol))
        };
        let moves = self.moves.iter();
        let fitting = moves
            .filter(|allowed| fits(&lexical, &allowed.lexical) && fits(&surface, &allowed.surface));
        fitting.map(|allowed| allowed.pair).collect()
    }

    pub(super) fn with_lexical(&self, symbol: Option<char>) -> impl Iterator<Item = Move> {
        self.among(&self.by_lexical, symbol)
    }

    pub(super) fn with_surface(&self, symbol: Option<char>) -> impl Iterator<Item = Move> {
        self.among(&self.by_surface, symbol)
    }

    fn among(
        &self,
        index: &FxHashMap<Option<char>, Vec<Move>>,
        symbol: Option<char>,
    ) -> impl Iterator<Item = Move> {
        let listed = index.get(&symbol).map_or(&[][..], Vec::as_slice);
        let is_unnamed = listed.is_empty()
            && symbol.is_some()
            && [&self.by_lexical, &self.by_surface].iter().all(|side| !side.contains_key(&symbol));
        let itself = is_unnamed.then_some(Move { pair: OTHER, lexical: symbol, surface: symbol });
        listed.iter().copied().chain(itself)
    }

    /// The text with each symbol of several letters replaced by its one character.
    pub(super) fn joined<'a>(&self, text: &'a str) -> Cow<'a, str> {
        self.long_symbols.iter().fold(text.into(), |text, (name, sign)| {
            if text.contains(name) { text.replace(name, &sign.to_string()).into() } else { text }
        })
    }

    pub(super) fn spelled(&self, text: String) -> String {
        self.long_symbols.iter().fold(text, |text, (name, sign)| text.replace(*sign, name))
    }

    /// A pair as a rule would write it.
    pub(super) fn written(&self, pair: usize) -> String {
        let side = |symbol: Option<char>| self.spelled(symbol.unwrap_or('0').to_string());
        match self.get(pair) {
            Some(Move { lexical, surface, .. }) if lexical == surface => side(lexical),
            Some(Move { lexical, surface, .. }) => format!("{}:{}", side(lexical), side(surface)),
            None => ["_", ".#.", "?"][pair].to_owned(),
        }
    }
}
