//! Atomic properties, and the syntax that a conjunction of them gives.

use std::str::FromStr;

use super::{Argument, Fault, Frame, Syntax};
use crate::spelling::unknown;

/// The first word of a property. Properties take effect in this order, so they may be written in
/// any order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verb {
    Forget,
    Drop,
    Rename,
    Category,
    Weight,
    Predicate,
    Argument,
    Realisation,
    Without,
    Optional,
    Mandatory,
    Clitic,
    Macro,
    Redistribution,
}

/// Each keyword's name, the usage of what follows it, and the fewest and most words that may
/// follow.
const VERBS: [(&str, Verb, &str, usize, usize); 14] = [
    ("forget", Verb::Forget, "", 0, 0),
    ("drop", Verb::Drop, " FUNCTION...", 1, usize::MAX),
    ("rename", Verb::Rename, " OLD NEW", 2, 2),
    ("category", Verb::Category, " NAME", 1, 1),
    ("weight", Verb::Weight, " NUMBER", 1, 1),
    ("predicate", Verb::Predicate, " TEXT", 1, usize::MAX),
    ("argument", Verb::Argument, " FUNCTION REALISATION...", 1, usize::MAX),
    ("realisation", Verb::Realisation, " FUNCTION REALISATION...", 2, usize::MAX),
    ("without", Verb::Without, " FUNCTION REALISATION...", 2, usize::MAX),
    ("optional", Verb::Optional, " FUNCTION", 1, 1),
    ("mandatory", Verb::Mandatory, " FUNCTION", 1, 1),
    ("clitic", Verb::Clitic, " WORD", 1, 1),
    ("macro", Verb::Macro, " FEATURE...", 1, usize::MAX),
    ("redistribution", Verb::Redistribution, " %NAME...", 1, usize::MAX),
];

/// What stands between braces in a description of classes.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Property {
    verb: Verb,
    words: Vec<String>,
    written: String,
}

impl FromStr for Property {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut words = text.split_whitespace();
        let name = words.next().unwrap_or_default();
        let known = VERBS.iter().find(|(known, ..)| *known == name);
        let &(_, verb, usage, fewest, most) =
            known.ok_or_else(|| unknown("property", name, VERBS.iter().map(|verb| verb.0)))?;
        let words: Vec<String> = words.map(str::to_owned).collect();
        if !(fewest..=most).contains(&words.len())
            || (verb == Verb::Weight && words[0].parse::<i32>().is_err())
        {
            return Err(format!("`{{{text}}}` is malformed; write `{{{name}{usage}}}`"));
        }
        Ok(Self { verb, words, written: format!("{{{text}}}") })
    }
}

impl Property {
    fn contradicts(&self, other: &Self) -> bool {
        match (self.verb, other.verb) {
            (Verb::Optional, Verb::Mandatory) => self.words == other.words,
            (Verb::Category | Verb::Weight | Verb::Predicate | Verb::Clitic, verb) => {
                verb == self.verb && self.words != other.words
            }
            _ => false,
        }
    }

    fn apply(&self, syntax: &mut Syntax) {
        let Self { verb, words, .. } = self;
        let extend = |list: &mut Vec<String>| {
            words.iter().for_each(|word| list.extend((!list.contains(word)).then(|| word.clone())))
        };
        match verb {
            Verb::Forget => *syntax = Syntax { frame: syntax.frame.take(), ..Syntax::default() },
            Verb::Category => syntax.category.clone_from(&words[0]),
            Verb::Weight => syntax.weight = words[0].parse().unwrap_or(syntax.weight),
            Verb::Predicate => syntax.predicate = words.join(" "),
            Verb::Macro => extend(&mut syntax.features),
            Verb::Redistribution => extend(&mut syntax.redistributions),
            Verb::Argument | Verb::Clitic => self.change(syntax.frame.get_or_insert_default()),
            _ => syntax.frame.iter_mut().for_each(|frame| self.change(frame)),
        }
    }

    /// Applies the property to a frame. A property of an argument that the frame lacks has no
    /// effect.
    fn change(&self, frame: &mut Frame) {
        let (function, rest) = (&self.words[0], &self.words[1..]);
        match (self.verb, frame.argument(function)) {
            (Verb::Clitic, _) => frame.clitics.clone_from(function),
            (Verb::Drop, _) => self.words.iter().for_each(|function| frame.remove(function)),
            (Verb::Rename, Some(_)) => frame
                .rename(function, &rest[0])
                .into_iter()
                .for_each(|renamed| renamed.realisations.clear()),
            (Verb::Argument, None) => frame.arguments.push(Argument {
                function: function.clone(),
                realisations: rest.to_vec(),
                optional: false,
            }),
            (Verb::Argument | Verb::Realisation, Some(argument)) => {
                rest.iter().for_each(|realisation| argument.allow(realisation))
            }
            (Verb::Without, Some(argument)) => {
                argument.realisations.retain(|realisation| !rest.contains(realisation))
            }
            (Verb::Optional | Verb::Mandatory, Some(argument)) => {
                argument.optional = self.verb == Verb::Optional
            }
            _ => {}
        }
    }
}

/// Properties that hold together, each with its line.
#[derive(Clone, Debug, Default)]
pub(super) struct Conjunction(pub(super) Vec<(usize, Property)>);

impl Conjunction {
    pub(super) fn and(&self, other: &Self) -> Self {
        let new = other
            .0
            .iter()
            .filter(|(_, property)| self.0.iter().all(|(_, known)| known != property));
        let mut properties: Vec<_> = self.0.iter().chain(new).cloned().collect();
        properties.sort_by_key(|(_, property)| property.verb);
        Self(properties)
    }

    pub(super) fn contradiction(&self) -> Option<String> {
        let mut pairs = self.0.iter().flat_map(|a| self.0.iter().map(move |b| (a, b)));
        let ((first, a), (second, b)) = pairs.find(|((_, a), (_, b))| a.contradicts(b))?;
        Some(format!("{} on line {first} contradicts {} on line {second}", a.written, b.written))
    }

    pub(super) fn applied_to(&self, base: &Syntax) -> Result<Syntax, Fault> {
        let mut syntax = base.clone();
        self.0.iter().for_each(|(_, property)| property.apply(&mut syntax));
        syntax.frame.iter_mut().for_each(Frame::sort);
        for argument in syntax.frame.iter().flat_map(|frame| &frame.arguments) {
            let empties = |(_, property): &&(usize, Property)| {
                property.verb == Verb::Without && property.words[0] == argument.function
            };
            if let Some((line, property)) =
                self.0.iter().find(empties).filter(|_| argument.realisations.is_empty())
            {
                return Err((
                    *line,
                    format!(
                        "{} leaves {} with no realisation",
                        property.written, argument.function
                    ),
                ));
            }
        }
        Ok(syntax)
    }
}
