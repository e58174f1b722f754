//! From a grammar to automata, by marking the centre (Yli-Jyrä and Koskenniemi, 2004).
//!
//! A *place* is a whole word with two marks around one pair, or around nothing. A context is a set
//! of places, and a rule accepts the words in which no place offends it.

use std::collections::BTreeMap;

use super::dfa::{Algebra, Built, Dfa, TooLarge};
use super::grammar::{
    Binding, Combination, Operator, RuleContext, RuleExpression, TwoLevelGrammar, TwoLevelRule,
};
use super::pairs::{EDGE, MARK, Pairs};
use super::{RuleFault, TwoLevelRules};

/// What one rule says of one pair: the places of its contexts.
struct PairContexts<'a> {
    rule: &'a TwoLevelRule,
    pair: usize,
    places: Dfa,
}

impl PairContexts<'_> {
    fn is_only(&self) -> bool {
        matches!(self.rule.operator, Operator::Only | Operator::OnlyAndAlways)
    }

    fn is_always(&self) -> bool {
        matches!(self.rule.operator, Operator::Always | Operator::OnlyAndAlways)
    }
}

struct Compiler<'a> {
    grammar: &'a TwoLevelGrammar,
    pairs: &'a Pairs,
    algebra: Algebra,
    any: Dfa,
    anything: Dfa,
    mark: Dfa,
    defined: Vec<Dfa>,
}

fn too_large(line: usize) -> impl Fn(TooLarge) -> RuleFault {
    move |_| {
        RuleFault::new(line, "the automata grow too large; shorten or split this rule's contexts")
    }
}

pub(super) fn compile(grammar: &TwoLevelGrammar) -> Result<TwoLevelRules, RuleFault> {
    let pairs = Pairs::of(grammar)?;
    let mut compiler = Compiler::new(grammar, &pairs).map_err(too_large(1))?;
    for (line, expression) in &grammar.definitions {
        let defined = compiler.expression(expression, &Binding::new()).map_err(too_large(*line))?;
        compiler.defined.push(defined);
    }
    let mut claims = Vec::new();
    for rule in &grammar.rules {
        let of_rule = compiler.claims(rule).map_err(too_large(rule.line))?;
        if of_rule.is_empty() {
            return Err(RuleFault::new(rule.line, "the centre matches no pair of the alphabet"));
        }
        claims.extend(of_rule);
    }
    let (mut automata, mut conflicts) = (Vec::new(), Vec::new());
    for (index, claim) in claims.iter().enumerate() {
        let TwoLevelRule { line, name, .. } = claim.rule;
        automata.push(compiler.automaton(claim, &claims).map_err(too_large(*line))?);
        for earlier in &claims[..index] {
            if let Some(cause) = compiler.conflict(earlier, claim).map_err(too_large(*line))? {
                let TwoLevelRule { line: other_line, name: other, .. } = earlier.rule;
                let between = format!("\"{name}\" conflicts with \"{other}\" (line {other_line})");
                conflicts.push(RuleFault::new(*line, format!("{between}: {cause}")));
            }
        }
    }
    Ok(TwoLevelRules { automata, conflicts, count: grammar.rules.len(), pairs })
}

impl<'a> Compiler<'a> {
    fn new(grammar: &'a TwoLevelGrammar, pairs: &'a Pairs) -> Result<Self, TooLarge> {
        let algebra = Algebra::new(pairs.len());
        let any = algebra.one_of(&(EDGE..pairs.len()).collect::<Vec<_>>())?;
        let (anything, mark) = (algebra.star(&any)?, algebra.one_of(&[MARK])?);
        Ok(Self { grammar, pairs, algebra, any, anything, mark, defined: Vec::new() })
    }

    fn expression(&self, expression: &RuleExpression, binding: &Binding) -> Built {
        let Self { algebra, anything, grammar, .. } = self;
        let inner = |expression| self.expression(expression, binding);
        match expression {
            RuleExpression::Pair(_, lexical, surface) => {
                let [lexical, surface] =
                    [lexical, surface].map(|side| grammar.members(side, binding));
                algebra.one_of(&self.pairs.matching(lexical, surface))
            }
            RuleExpression::Edge => algebra.one_of(&[EDGE]),
            RuleExpression::Defined(place) => Ok(self.defined[*place].clone()),
            RuleExpression::Sequence(parts) => {
                let parts: Vec<Dfa> = parts.iter().map(inner).collect::<Result<_, _>>()?;
                algebra.sequence(&parts.iter().collect::<Vec<_>>())
            }
            RuleExpression::Combined(first, others) => {
                others.iter().try_fold(inner(first)?, |a, (combination, b)| match combination {
                    Combination::Or => algebra.or(&a, &inner(b)?),
                    Combination::And => algebra.and(&a, &inner(b)?),
                    Combination::Minus => algebra.minus(&a, &inner(b)?),
                    Combination::Ignoring => algebra.ignoring(&a, &inner(b)?),
                })
            }
            RuleExpression::Repeated(once, least, most) => {
                let once = inner(once)?;
                let (more, times) = match most {
                    Some(most) => (self.optional(&once)?, most - least),
                    None => (algebra.star(&once)?, 1),
                };
                algebra.sequence(&[vec![&once; *least], vec![&more; times]].concat())
            }
            RuleExpression::Not(other) => algebra.minus(anything, &inner(other)?),
            RuleExpression::OtherPair(other) => algebra.minus(&self.any, &inner(other)?),
            RuleExpression::Containing(part) => {
                algebra.sequence(&[anything, &inner(part)?, anything])
            }
        }
    }

    fn optional(&self, once: &Dfa) -> Built {
        self.algebra.or(once, &self.algebra.empty_string()?)
    }

    fn places_of(&self, centre: &Dfa) -> Built {
        self.algebra.sequence(&[&self.anything, &self.mark, centre, &self.mark, &self.anything])
    }

    fn places_in(&self, contexts: &[RuleContext], binding: &Binding) -> Built {
        let Self { algebra, anything, mark, .. } = self;
        let centre = algebra.sequence(&[mark, &self.optional(&self.any)?, mark])?;
        contexts.iter().try_fold(algebra.one_of(&[])?, |places, (left, right)| {
            let (left, right) = (self.expression(left, binding)?, self.expression(right, binding)?);
            algebra.or(&places, &algebra.sequence(&[anything, &left, &centre, &right, anything])?)
        })
    }

    /// The claims of a rule: one for each pair that its centre matches.
    fn claims(&self, rule: &'a TwoLevelRule) -> Result<Vec<PairContexts<'a>>, TooLarge> {
        let mut by_pair: BTreeMap<usize, Dfa> = BTreeMap::new();
        for binding in &rule.bindings {
            let excepted = self.places_in(&rule.exceptions, binding)?;
            let places =
                self.algebra.minus(&self.places_in(&rule.contexts, binding)?, &excepted)?;
            let members = |side| self.grammar.members(side, binding);
            let centre =
                rule.centre.iter().flat_map(|(a, b)| self.pairs.matching(members(a), members(b)));
            for pair in centre.filter(|&pair| self.pairs.get(pair).is_some()) {
                let all = self.algebra.or(by_pair.get(&pair).unwrap_or(&places), &places)?;
                by_pair.insert(pair, all);
            }
        }
        Ok(by_pair.into_iter().map(|(pair, places)| PairContexts { rule, pair, places }).collect())
    }

    /// The automaton that enforces a claim. Where several rules restrict one pair, the context of
    /// any of them allows it.
    fn automaton(&self, claim: &PairContexts<'_>, all: &[PairContexts<'_>]) -> Built {
        let algebra = &self.algebra;
        let places_of_pair = self.places_of(&algebra.one_of(&[claim.pair])?)?;
        let mut offences = algebra.one_of(&[])?;
        if claim.is_only() {
            let mut allowing =
                all.iter().filter(|other| other.pair == claim.pair && other.is_only());
            offences = allowing
                .try_fold(places_of_pair, |left, other| algebra.minus(&left, &other.places))?;
        } else if claim.rule.operator == Operator::Never {
            offences = algebra.and(&places_of_pair, &claim.places)?;
        }
        if claim.is_always() {
            let rivals = self.places_of(&self.rivals(claim.pair)?)?;
            offences = algebra.or(&offences, &algebra.and(&rivals, &claim.places)?)?;
        }
        algebra.minus(&self.anything, &algebra.erase(&offences, MARK)?)
    }

    /// The other ways to spell a pair's lexical symbol. For an insertion, nothing is one of them.
    fn rivals(&self, pair: usize) -> Built {
        let lexical = self.lexical(pair);
        let others = self.pairs.with_lexical(lexical).map(|other| other.pair);
        let others =
            self.algebra.one_of(&others.filter(|&other| other != pair).collect::<Vec<_>>())?;
        if lexical.is_none() { self.optional(&others) } else { Ok(others) }
    }

    fn lexical(&self, pair: usize) -> Option<char> {
        self.pairs.get(pair)?.lexical
    }

    fn conflict(
        &self,
        a: &PairContexts<'_>,
        b: &PairContexts<'_>,
    ) -> Result<Option<String>, TooLarge> {
        let [first, second] = [a, b].map(|claim| self.pairs.written(claim.pair));
        let forbids = |claim: &PairContexts<'_>| claim.rule.operator == Operator::Never;
        let cause = if self.lexical(a.pair) != self.lexical(b.pair) {
            return Ok(None);
        } else if a.pair != b.pair && a.is_always() && b.is_always() {
            format!("both {first} and {second} are required")
        } else if a.pair == b.pair && (a.is_always() && forbids(b) || forbids(a) && b.is_always()) {
            format!("{first} is both required and forbidden")
        } else {
            let both_restrict = a.pair == b.pair && a.is_only() && b.is_only();
            return Ok(both_restrict
                .then(|| format!("each allows {first} only in its own contexts; both are taken")));
        };
        let Self { algebra, anything, .. } = self;
        // The edge stands only at the ends of a word.
        let edge = algebra.one_of(&[EDGE])?;
        let inside = algebra.minus(anything, &algebra.sequence(&[anything, &edge, anything])?)?;
        let centre = algebra.sequence(&[&self.mark, &self.mark])?;
        let words = algebra.sequence(&[&edge, &inside, &centre, &inside, &edge])?;
        let shared = algebra.and(&algebra.and(&a.places, &b.places)?, &words)?;
        Ok(shared.shortest().map(|mut place| {
            place.dedup_by(|a, b| [*a, *b] == [MARK; 2]);
            let place: Vec<String> = place.iter().map(|&pair| self.pairs.written(pair)).collect();
            format!("{cause} in `{}`, so such a word has no spelling", place.join(" "))
        }))
    }
}
