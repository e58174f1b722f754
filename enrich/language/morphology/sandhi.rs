//! Spelling rules at the boundary between a stem and a suffix.

use super::letters::{Letters, PatternPiece};

/// The most passes over the rules. Real rules settle in a few.
const MAX_PASSES: usize = 50;

/// A stem and a suffix, between which rules may move letters.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Joint {
    letters: Vec<char>,
    boundary: usize,
}

impl Joint {
    pub(super) fn new(stem: &str, suffix: &str) -> Self {
        Self {
            letters: stem.chars().chain(suffix.chars()).collect(),
            boundary: stem.chars().count(),
        }
    }

    pub(super) fn stem(&self) -> &[char] {
        &self.letters[..self.boundary]
    }

    pub(super) fn suffix(&self) -> &[char] {
        &self.letters[self.boundary..]
    }

    fn neighbours(&self) -> BoundaryLetters {
        BoundaryLetters(
            [self.stem().last(), self.suffix().first()].map(|letter| letter.map_or(u64::MAX, bit)),
        )
    }

    pub(super) fn letters(self) -> impl Iterator<Item = char> {
        self.letters.into_iter()
    }
}

/// The letters that may stand on each side of a boundary, hashed into bits. This rules out most
/// rules at a glance.
#[derive(Clone, Copy, Debug)]
struct BoundaryLetters([u64; 2]);

impl BoundaryLetters {
    fn overlap(self, other: Self) -> bool {
        self.0[0] & other.0[0] != 0 && self.0[1] & other.0[1] != 0
    }
}

fn bit(letter: &char) -> u64 {
    1 << (u32::from(*letter) % 61)
}

#[derive(Debug)]
enum Symbol {
    Letter(char),
    OneOf(Vec<char>),
    Any,
}

impl Symbol {
    fn matches(&self, letter: char) -> bool {
        match self {
            Self::Letter(expected) => *expected == letter,
            Self::OneOf(letters) => letters.contains(&letter),
            Self::Any => true,
        }
    }

    fn bits(&self) -> u64 {
        match self {
            Self::Letter(expected) => bit(expected),
            Self::OneOf(letters) => letters.iter().fold(0, |bits, letter| bits | bit(letter)),
            Self::Any => u64::MAX,
        }
    }

    fn is_variable(&self) -> bool {
        !matches!(self, Self::Letter(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Start {
    Free,
    /// `^`
    Anchored,
    /// `^.*`: all that comes before is replaced too.
    Swallowed,
}

/// One side of a rule, such as `g_[:aou:]`.
#[derive(Debug)]
struct SandhiSide {
    start: Start,
    symbols: Vec<Symbol>,
    boundary: usize,
    at_end: bool,
    neighbours: BoundaryLetters,
}

impl SandhiSide {
    fn parse(text: &str, letters: &Letters) -> Result<Self, String> {
        let anchors = [("^.*", Start::Swallowed), ("^", Start::Anchored)];
        let anchored =
            anchors.into_iter().find_map(|(sign, start)| Some((start, text.strip_prefix(sign)?)));
        let (start, rest) = anchored.unwrap_or((Start::Free, text));
        let (mut symbols, mut boundaries) = (Vec::new(), Vec::new());
        for piece in letters.pieces(rest.strip_suffix('$').unwrap_or(rest))? {
            match piece {
                PatternPiece::Class(class) => symbols.push(Symbol::OneOf(class)),
                PatternPiece::Literal(literal) => {
                    let mut signs = literal.chars().peekable();
                    while let Some(sign) = signs.next() {
                        match sign {
                            '_' => boundaries.push(symbols.len()),
                            '\\' if signs.next_if_eq(&'*').is_some() => symbols.push(Symbol::Any),
                            letter => symbols.push(Symbol::Letter(letter)),
                        }
                    }
                }
            }
        }
        match boundaries[..] {
            [boundary] => {
                let beside = [symbols[..boundary].last(), symbols.get(boundary)];
                let neighbours =
                    BoundaryLetters(beside.map(|symbol| symbol.map_or(u64::MAX, Symbol::bits)));
                Ok(Self { start, symbols, boundary, at_end: rest.ends_with('$'), neighbours })
            }
            _ => {
                Err(format!("`{text}` needs exactly one `_`, the boundary between stem and suffix"))
            }
        }
    }

    fn variables(&self) -> usize {
        self.symbols.iter().filter(|symbol| symbol.is_variable()).count()
    }

    /// Replaces this side by `written`. There is one boundary, so there is one place to try.
    fn rewrite(&self, written: &Self, joint: &Joint) -> Option<Joint> {
        let first = joint.boundary.checked_sub(self.boundary)?;
        let (matched, after) = joint.letters[first..].split_at_checked(self.symbols.len())?;
        let pairs = || self.symbols.iter().zip(matched);
        let in_place =
            (first == 0 || self.start != Start::Anchored) && (after.is_empty() || !self.at_end);
        if !in_place || !pairs().all(|(symbol, &letter)| symbol.matches(letter)) {
            return None;
        }
        let mut copied =
            pairs().filter(|(symbol, _)| symbol.is_variable()).map(|(_, &letter)| letter);
        let mut letters = if self.start == Start::Swallowed {
            Vec::new()
        } else {
            joint.letters[..first].to_vec()
        };
        let boundary = letters.len() + written.boundary;
        for symbol in &written.symbols {
            letters.push(if let Symbol::Letter(letter) = symbol {
                *letter
            } else {
                copied.next()?
            });
        }
        letters.extend(after);
        Some(Joint { letters, boundary })
    }
}

#[derive(Debug)]
pub(crate) struct SandhiRule {
    source: SandhiSide,
    target: SandhiSide,
    /// Whether the rule is applied just once, after the others have settled.
    pub(crate) is_final: bool,
    /// Whether it may be undone to find a stem.
    pub(crate) reversible: bool,
    /// Where it is written, for messages.
    pub(crate) place: String,
}

impl SandhiRule {
    pub(crate) fn new(source: &str, target: &str, letters: &Letters) -> Result<Self, String> {
        let (source, target) =
            (SandhiSide::parse(source, letters)?, SandhiSide::parse(target, letters)?);
        if target.variables() > source.variables() {
            return Err(
                "the target copies more letters than the source matches by a class or `\\*`"
                    .to_owned(),
            );
        }
        Ok(Self { source, target, is_final: false, reversible: true, place: String::new() })
    }
}

#[derive(Debug, Default)]
pub(crate) struct Sandhi(pub(crate) Vec<SandhiRule>);

impl Sandhi {
    pub(super) fn forward(&self, mut joint: Joint) -> Result<Joint, String> {
        let mut pass = |finals: bool| {
            let (mut last_applied, mut neighbours) = (None, joint.neighbours());
            for rule in self.0.iter().filter(|rule| rule.is_final == finals) {
                if rule.source.neighbours.overlap(neighbours)
                    && let Some(rewritten) = rule.source.rewrite(&rule.target, &joint)
                {
                    neighbours = rewritten.neighbours();
                    (joint, last_applied) = (rewritten, Some(rule));
                }
            }
            last_applied
        };
        if let Some(rule) = std::iter::from_fn(|| pass(false)).nth(MAX_PASSES) {
            return Err(format!(
                "the rule at {} never stops rewriting; mark it final=\"+\", or narrow it",
                rule.place
            ));
        }
        pass(true);
        Ok(joint)
    }

    /// What each reversible rule could have been applied to.
    pub(super) fn backward(&self, joint: &Joint) -> impl Iterator<Item = Joint> {
        let neighbours = joint.neighbours();
        self.0
            .iter()
            .filter(move |rule| rule.reversible && rule.target.neighbours.overlap(neighbours))
            .filter_map(|rule| rule.target.rewrite(&rule.source, joint))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn joined(rules: &[(&str, &str)], stem: &str, suffix: &str) -> Result<String, String> {
        let letters =
            Letters { classes: [("lt".to_owned(), "l t".to_owned())].into(), ..Letters::default() };
        let rules = rules.iter().map(|(source, target)| SandhiRule::new(source, target, &letters));
        Ok(Sandhi(rules.collect::<Result<_, _>>()?)
            .forward(Joint::new(stem, suffix))?
            .letters()
            .collect())
    }

    #[test]
    fn rules_copy_anchor_and_feed_each_other() {
        assert_eq!(joined(&[("e[:lt:]_2", "è[:lt:]_")], "achet", "2e").unwrap(), "achète");
        assert_eq!(joined(&[("b_c", "x_y"), ("a_", "b_")], "a", "c").unwrap(), "xy");
        assert_eq!(joined(&[("^a_", "b_"), ("_s$", "_x")], "aa", "se").unwrap(), "aase");
        assert_eq!(joined(&[("^.*_0", "_")], "all", "0va").unwrap(), "va");
    }

    #[test]
    fn a_rule_that_feeds_itself_is_an_error() {
        assert!(joined(&[("a_", "aa_")], "a", "").unwrap_err().contains("never stops"));
    }
}
