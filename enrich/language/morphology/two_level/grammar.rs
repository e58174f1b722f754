//! A rule file as it is written.

use rustc_hash::FxHashMap;

use super::tokens::Side;

#[derive(Debug, Default)]
pub(super) struct Grammar {
    pub(super) alphabet: Vec<(Side, Side)>,
    pub(super) sets: FxHashMap<String, Vec<Side>>,
    /// The definitions, each with its line. Each may use those before it.
    pub(super) definitions: Vec<(usize, Expression)>,
    pub(super) rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub(super) enum Expression {
    /// A lexical and a surface side, after the line that they stand on.
    Pair(usize, Side, Side),
    Edge,
    Defined(usize),
    Sequence(Vec<Expression>),
    /// A first operand, and operations that are applied to it from left to right.
    Combined(Box<Expression>, Vec<(Combination, Expression)>),
    /// An expression with the fewest and the most times that it is repeated.
    Repeated(Box<Expression>, usize, Option<usize>),
    Not(Box<Expression>),
    OtherPair(Box<Expression>),
    Containing(Box<Expression>),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Combination {
    Or,
    And,
    Minus,
    Ignoring,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    /// `=>`
    Only,
    /// `<=`
    Always,
    /// `<=>`
    OnlyAndAlways,
    /// `/<=`
    Never,
}

/// What stands to the left and to the right.
pub(super) type Context = (Expression, Expression);
/// A value for each of a rule's variables.
pub(super) type Binding = Vec<(String, Side)>;

#[derive(Debug)]
pub(super) struct Rule {
    pub(super) name: String,
    pub(super) line: usize,
    /// The pairs that the rule is about, as alternatives.
    pub(super) centre: Vec<(Side, Side)>,
    pub(super) operator: Operator,
    pub(super) contexts: Vec<Context>,
    pub(super) exceptions: Vec<Context>,
    /// The values of the rule's variables. There is at least one binding, which may be empty.
    pub(super) bindings: Vec<Binding>,
}

impl Expression {
    pub(super) fn for_each_pair(&self, each: &mut impl FnMut(usize, &Side, &Side)) {
        match self {
            Self::Pair(line, lexical, surface) => each(*line, lexical, surface),
            Self::Edge | Self::Defined(_) => {}
            Self::Sequence(parts) => parts.iter().for_each(|part| part.for_each_pair(each)),
            Self::Combined(first, others) => {
                first.for_each_pair(each);
                others.iter().for_each(|(_, other)| other.for_each_pair(each));
            }
            Self::Repeated(inner, ..)
            | Self::Not(inner)
            | Self::OtherPair(inner)
            | Self::Containing(inner) => inner.for_each_pair(each),
        }
    }
}

impl Grammar {
    /// A set's members, or the side itself, once a variable is replaced by its value.
    pub(super) fn members<'a>(&'a self, side: &'a Side, binding: &'a Binding) -> &'a [Side] {
        let value =
            binding.iter().find(|(name, _)| matches!(side, Side::Name(written) if written == name));
        let side = value.map_or(side, |(_, value)| value);
        self.set(side).unwrap_or(std::slice::from_ref(side))
    }

    pub(super) fn set(&self, side: &Side) -> Option<&[Side]> {
        let Side::Name(name) = side else { return None };
        self.sets.get(name).map(Vec::as_slice)
    }
}
