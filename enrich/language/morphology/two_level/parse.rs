//! From tokens to a grammar, by recursive descent.

use super::RuleFault;
use super::grammar::{
    Binding, Combination, Operator, RuleContext, RuleExpression, TwoLevelGrammar, TwoLevelRule,
};
use super::tokens::{PairSide, RuleToken};

const SECTIONS: [&str; 5] = ["Alphabet", "Diacritics", "Sets", "Definitions", "Rules"];
const MAX_NESTING: usize = 50;
const MAX_REPEATS: usize = 100;
/// The most members of one set, and the most combinations of values for one rule's variables.
const MAX_MEMBERS: usize = 2000;

type Parsed<T> = Result<T, RuleFault>;

struct RuleParser {
    /// The remaining tokens with their lines, in reverse order.
    tokens: Vec<(usize, RuleToken)>,
    line: usize,
    grammar: TwoLevelGrammar,
    defined: Vec<String>,
    depth: usize,
}

pub(super) fn parse(mut tokens: Vec<(usize, RuleToken)>) -> Parsed<TwoLevelGrammar> {
    tokens.reverse();
    let mut parser = RuleParser {
        tokens,
        line: 1,
        grammar: TwoLevelGrammar::default(),
        defined: Vec::new(),
        depth: 0,
    };
    parser.sections().map(|()| parser.grammar)
}

impl RuleParser {
    fn peek(&self) -> &RuleToken {
        self.tokens.last().map_or(&RuleToken::End, |(_, token)| token)
    }

    fn next(&mut self) -> RuleToken {
        let (line, token) = self.tokens.pop().unwrap_or((self.line, RuleToken::End));
        self.line = line;
        token
    }

    fn is_at(&self, text: &str) -> bool {
        match self.peek() {
            RuleToken::Sign(sign) => *sign == text,
            RuleToken::Alone(PairSide::Name(word)) => word == text,
            _ => false,
        }
    }

    fn take(&mut self, text: &str) -> bool {
        let is_there = self.is_at(text);
        if is_there {
            self.next();
        }
        is_there
    }

    fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        let found = self.next();
        let hint = match found {
            RuleToken::Sign(sign) if sign.len() == 1 => format!("; as a symbol it is `%{sign}`"),
            _ => String::new(),
        };
        Err(RuleFault::new(self.line, format!("expected {what}, and found {found}{hint}")))
    }

    fn require(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    fn ends_section(&self) -> bool {
        *self.peek() == RuleToken::End || SECTIONS.iter().any(|section| self.is_at(section))
    }

    fn sections(&mut self) -> Parsed<()> {
        self.require("Alphabet")?;
        while !self.take(";") {
            let pair = self.pair("a symbol, a pair or `;`")?;
            self.grammar.alphabet.push(pair);
        }
        if self.take("Diacritics") {
            return Err(RuleFault::new(
                self.line,
                "diacritics are not supported; use `/` to ignore",
            ));
        }
        if self.take("Rule") {
            self.require("-")?;
            self.require("variables")?;
            self.members(";")?;
        }
        let has_sets = self.take("Sets");
        while has_sets && !self.ends_section() {
            let (name, members) = (self.name("=")?, self.members(";")?);
            self.grammar.sets.insert(name, members);
        }
        let has_definitions = self.take("Definitions");
        while has_definitions && !self.ends_section() {
            let (name, line, expression) = (self.name("=")?, self.line, self.expression()?);
            self.require(";")?;
            self.defined.push(name);
            self.grammar.definitions.push((line, expression));
        }
        self.require("Rules")?;
        while *self.peek() != RuleToken::End {
            let rule = self.rule()?;
            self.grammar.rules.push(rule);
        }
        Ok(())
    }

    fn name(&mut self, then: &str) -> Parsed<String> {
        let RuleToken::Alone(PairSide::Name(name)) = self.peek().clone() else {
            return self.expected("a name");
        };
        self.next();
        self.require(then).map(|()| name)
    }

    fn pair(&mut self, what: &str) -> Parsed<(PairSide, PairSide)> {
        let pair = match self.peek().clone() {
            RuleToken::Alone(side) if !self.ends_section() => (side.clone(), side),
            RuleToken::Pair(lexical, surface) => (lexical, surface),
            _ => return self.expected(what),
        };
        self.next();
        Ok(pair)
    }

    /// Parses symbols and sets, up to `end`.
    fn members(&mut self, end: &str) -> Parsed<Vec<PairSide>> {
        let mut members = Vec::new();
        while !self.take(end) {
            match self.peek() {
                RuleToken::Alone(side) if *side != PairSide::Any && !self.ends_section() => {
                    members.extend_from_slice(self.grammar.members(side, &Binding::new()));
                }
                _ => return self.expected(&format!("a symbol or `{end}`")),
            }
            self.next();
            self.within_limit(members.len())?;
        }
        Ok(members)
    }

    fn within_limit(&self, members: usize) -> Parsed<()> {
        let cause = || format!("more than {MAX_MEMBERS} values; use fewer");
        if members > MAX_MEMBERS { Err(RuleFault::new(self.line, cause())) } else { Ok(()) }
    }

    fn rule(&mut self) -> Parsed<TwoLevelRule> {
        let RuleToken::Quoted(name) = self.peek().clone() else {
            return self.expected("a rule's name in double quotes");
        };
        self.next();
        let (line, bracketed) = (self.line, self.take("["));
        let mut centre = vec![self.pair("a pair such as `a:b`")?];
        while self.take("|") {
            centre.push(self.pair("a pair such as `a:b`")?);
        }
        if bracketed {
            self.require("]")?;
        }
        let operators = [
            ("=>", Operator::Only),
            ("<=", Operator::Always),
            ("<=>", Operator::OnlyAndAlways),
            ("/<=", Operator::Never),
        ];
        let Some((_, operator)) = operators.into_iter().find(|(sign, _)| self.take(sign)) else {
            return self.expected("`=>`, `<=`, `<=>` or `/<=`");
        };
        let contexts = self.contexts()?;
        let exceptions = if self.take("except") { self.contexts()? } else { Vec::new() };
        let bindings = if self.take("where") { self.bindings()? } else { vec![Binding::new()] };
        Ok(TwoLevelRule { name, line, centre, operator, contexts, exceptions, bindings })
    }

    fn contexts(&mut self) -> Parsed<Vec<RuleContext>> {
        let mut contexts = Vec::new();
        loop {
            let left = self.expression()?;
            self.require("_")?;
            contexts.push((left, self.expression()?));
            self.require(";")?;
            if matches!(self.peek(), RuleToken::Quoted(_) | RuleToken::End) || self.is_at_keyword()
            {
                return Ok(contexts);
            }
        }
    }

    fn is_at_keyword(&self) -> bool {
        self.is_at("where") || self.is_at("except") || self.ends_section()
    }

    /// Parses the groups of variables of a `where` clause, which are joined by `and`.
    fn bindings(&mut self) -> Parsed<Vec<Binding>> {
        let mut bindings = vec![Binding::new()];
        while !self.take(";") {
            self.take("and");
            let group = self.variable_group()?;
            self.within_limit(bindings.len() * group.len())?;
            let both = |binding: &Binding, more: &Binding| [&binding[..], more].concat();
            bindings = bindings
                .iter()
                .flat_map(|binding| group.iter().map(|more| both(binding, more)))
                .collect();
        }
        Ok(bindings)
    }

    fn variable_group(&mut self) -> Parsed<Vec<Binding>> {
        const MANNERS: [&str; 3] = ["matched", "mixed", "freely"];
        let mut variables = Vec::new();
        while variables.is_empty()
            || !MANNERS.iter().chain(&[";", "and"]).any(|end| self.is_at(end))
        {
            variables.push((self.name("in")?, self.values()?));
        }
        let manner = MANNERS.into_iter().find(|manner| self.take(manner));
        let length = variables[0].1.len();
        if manner == Some("matched") && variables.iter().any(|(_, values)| values.len() != length) {
            return Err(RuleFault::new(self.line, "matched variables need as many values each"));
        }
        let fits = |earlier: &[usize], place: usize| match manner {
            Some("matched") => earlier.iter().all(|&chosen| chosen == place),
            Some("mixed") => !earlier.contains(&place),
            _ => true,
        };
        let mut choices = vec![Vec::new()];
        for (_, values) in &variables {
            let longer = choices.iter().flat_map(|earlier: &Vec<usize>| {
                let places = (0..values.len()).filter(|&place| fits(earlier, place));
                places.map(|place| [&earlier[..], &[place]].concat())
            });
            choices = longer.take(MAX_MEMBERS + 1).collect();
            self.within_limit(choices.len())?;
        }
        let bind = |places: Vec<usize>| {
            let chosen = variables.iter().zip(places);
            chosen.map(|((name, values), place)| (name.clone(), values[place].clone())).collect()
        };
        Ok(choices.into_iter().map(bind).collect())
    }

    fn values(&mut self) -> Parsed<Vec<PairSide>> {
        if self.take("(") {
            return self.members(")");
        }
        let set =
            if let RuleToken::Alone(side) = self.peek() { self.grammar.set(side) } else { None };
        let Some(members) = set.map(<[PairSide]>::to_vec) else {
            return self.expected("a set, or symbols in `( )`");
        };
        self.next();
        Ok(members)
    }

    fn expression(&mut self) -> Parsed<RuleExpression> {
        let signs = [("|", Combination::Or), ("&", Combination::And), ("-", Combination::Minus)];
        self.combined(&signs, |parser| {
            let mut parts = Vec::new();
            while parser.is_at_term() {
                parts.push(parser.combined(&[("/", Combination::Ignoring)], Self::repeated)?);
            }
            Ok(RuleExpression::Sequence(parts))
        })
    }

    fn combined(
        &mut self,
        signs: &[(&str, Combination)],
        operand: fn(&mut Self) -> Parsed<RuleExpression>,
    ) -> Parsed<RuleExpression> {
        let (first, mut others) = (operand(self)?, Vec::new());
        while let Some(&(_, combination)) = signs.iter().find(|(sign, _)| self.take(sign)) {
            others.push((combination, operand(self)?));
        }
        Ok(RuleExpression::Combined(Box::new(first), others))
    }

    fn is_at_term(&self) -> bool {
        match self.peek() {
            RuleToken::Sign(sign) => ["[", "(", "{", "~", "\\", "$"].contains(sign),
            RuleToken::Quoted(_) | RuleToken::End => false,
            _ => !self.is_at_keyword(),
        }
    }

    fn deeper(&mut self) -> Parsed<()> {
        self.depth += 1;
        let cause = || format!("the expression is nested more than {MAX_NESTING} deep");
        if self.depth > MAX_NESTING { Err(RuleFault::new(self.line, cause())) } else { Ok(()) }
    }

    fn repeated(&mut self) -> Parsed<RuleExpression> {
        let outer = self.depth;
        let mut expression = self.term()?;
        while let Some(sign) = ["*", "+", "^"].into_iter().find(|sign| self.take(sign)) {
            self.deeper()?;
            let (least, most) = match sign {
                "*" => (0, None),
                "+" => (1, None),
                _ => self.repeats()?,
            };
            expression = RuleExpression::Repeated(Box::new(expression), least, most);
        }
        self.depth = outer;
        Ok(expression)
    }

    fn repeats(&mut self) -> Parsed<(usize, Option<usize>)> {
        let written =
            if let RuleToken::Alone(side) = self.peek() { side.to_string() } else { "".into() };
        let (least, most) = written.split_once(',').unwrap_or((&written, &written));
        match (least.parse(), most.parse()) {
            (Ok(least), Ok(most)) if least <= most && most <= MAX_REPEATS => {
                self.next();
                Ok((least, Some(most)))
            }
            _ => self.expected(&format!("a number up to {MAX_REPEATS}, or two such as `2,4`")),
        }
    }

    fn term(&mut self) -> Parsed<RuleExpression> {
        if !self.is_at_term() {
            return self.expected("a pair or an expression");
        }
        self.deeper()?;
        let inner = |parser: &mut Self, close| {
            parser.expression().and_then(|inner| parser.require(close).map(|()| inner))
        };
        Ok(match self.next() {
            RuleToken::Sign("[") => inner(self, "]")?,
            RuleToken::Sign("{") => inner(self, "}")?,
            RuleToken::Sign("(") => {
                RuleExpression::Repeated(Box::new(inner(self, ")")?), 0, Some(1))
            }
            RuleToken::Sign("~") => RuleExpression::Not(Box::new(self.term()?)),
            RuleToken::Sign("\\") => RuleExpression::OtherPair(Box::new(self.term()?)),
            RuleToken::Sign(_) => RuleExpression::Containing(Box::new(self.term()?)),
            RuleToken::Pair(lexical, surface) => RuleExpression::Pair(self.line, lexical, surface),
            RuleToken::Alone(side) => {
                match self.defined.iter().rposition(|name| side == PairSide::Name(name.clone())) {
                    Some(place) => RuleExpression::Defined(place),
                    None => RuleExpression::Pair(self.line, side.clone(), side),
                }
            }
            _ => RuleExpression::Edge,
        })
    }
}
