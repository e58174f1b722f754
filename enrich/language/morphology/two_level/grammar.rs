//! A rule file as it is written.

use rustc_hash::FxHashMap;

use super::tokens::PairSide;

#[derive(Debug, Default)]
pub(super) struct TwoLevelGrammar {
    pub(super) alphabet: Vec<(PairSide, PairSide)>,
    pub(super) sets: FxHashMap<String, Vec<PairSide>>,
    /// The definitions, each with its line. Each may use those before it.
    pub(super) definitions: Vec<(usize, RuleExpression)>,
    pub(super) rules: Vec<TwoLevelRule>,
}

#[derive(Clone, Debug)]
pub(super) enum RuleExpression {
    /// A lexical and a surface side, after the line that they stand on.
    Pair(usize, PairSide, PairSide),
    Edge,
    Defined(usize),
    Sequence(Vec<RuleExpression>),
    /// A first operand, and operations that are applied to it from left to right.
    Combined(Box<RuleExpression>, Vec<(Combination, RuleExpression)>),
    /// An expression with the fewest and the most times that it is repeated.
    Repeated(Box<RuleExpression>, usize, Option<usize>),
    Not(Box<RuleExpression>),
    OtherPair(Box<RuleExpression>),
    Containing(Box<RuleExpression>),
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
pub(super) type RuleContext = (RuleExpression, RuleExpression);
/// A value for each of a rule's variables.
pub(super) type Binding = Vec<(String, PairSide)>;

#[derive(Debug)]
pub(super) struct TwoLevelRule {
    pub(super) name: String,
    pub(super) line: usize,
    /// The pairs that the rule is about, as alternatives.
    pub(super) centre: Vec<(PairSide, PairSide)>,
    pub(super) operator: Operator,
    pub(super) contexts: Vec<RuleContext>,
    pub(super) exceptions: Vec<RuleContext>,
    /// The values of the rule's variables. There is at least one binding, which may be empty.
    pub(super) bindings: Vec<Binding>,
}

impl RuleExpression {
    pub(super) fn for_each_pair(&self, each: &mut impl FnMut(usize, &PairSide, &PairSide)) {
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

impl TwoLevelGrammar {
    /// A set's members, or the side itself, once a variable is replaced by its value.
    pub(super) fn members<'a>(
        &'a self,
        side: &'a PairSide,
        binding: &'a Binding,
    ) -> &'a [PairSide] {
        let value = binding
            .iter()
            .find(|(name, _)| matches!(side, PairSide::Name(written) if written == name));
        let side = value.map_or(side, |(_, value)| value);
        self.set(side).unwrap_or(std::slice::from_ref(side))
    }

    pub(super) fn set(&self, side: &PairSide) -> Option<&[PairSide]> {
        let PairSide::Name(name) = side else { return None };
        self.sets.get(name).map(Vec::as_slice)
    }
}
