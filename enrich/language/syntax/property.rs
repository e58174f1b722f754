//! Atomic properties, and the syntax that a conjunction of them gives.

use std::str::FromStr;

use super::{Argument, Fault, Frame, Syntax};
use crate::language::spelling::unknown;

/// The first word of a property. Properties take effect in this order, so they may be written in
/// any order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Keyword {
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
const KEYWORDS: [(&str, Keyword, &str, usize, usize); 14] = [
    ("forget", Keyword::Forget, "", 0, 0),
    ("drop", Keyword::Drop, " FUNCTION...", 1, usize::MAX),
    ("rename", Keyword::Rename, " OLD NEW", 2, 2),
    ("category", Keyword::Category, " NAME", 1, 1),
    ("weight", Keyword::Weight, " NUMBER", 1, 1),
    ("predicate", Keyword::Predicate, " TEXT", 1, usize::MAX),
    ("argument", Keyword::Argument, " FUNCTION REALISATION...", 1, usize::MAX),
    ("realisation", Keyword::Realisation, " FUNCTION REALISATION...", 2, usize::MAX),
    ("without", Keyword::Without, " FUNCTION REALISATION...", 2, usize::MAX),
    ("optional", Keyword::Optional, " FUNCTION", 1, 1),
    ("mandatory", Keyword::Mandatory, " FUNCTION", 1, 1),
    ("clitic", Keyword::Clitic, " WORD", 1, 1),
    ("macro", Keyword::Macro, " FEATURE...", 1, usize::MAX),
    ("redistribution", Keyword::Redistribution, " %NAME...", 1, usize::MAX),
];

/// What stands between braces in a description of classes.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Property {
    keyword: Keyword,
    words: Vec<String>,
    written: String,
}

impl FromStr for Property {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut words = text.split_whitespace();
        let name = words.next().unwrap_or_default();
        let known = KEYWORDS.iter().find(|(known, ..)| *known == name);
        let &(_, keyword, usage, fewest, most) = known
            .ok_or_else(|| unknown("property", name, KEYWORDS.iter().map(|keyword| keyword.0)))?;
        let words: Vec<String> = words.map(str::to_owned).collect();
        if !(fewest..=most).contains(&words.len())
            || (keyword == Keyword::Weight && words[0].parse::<i32>().is_err())
        {
            return Err(format!("`{{{text}}}` is malformed; write `{{{name}{usage}}}`"));
        }
        Ok(Self { keyword, words, written: format!("{{{text}}}") })
    }
}

impl Property {
    fn contradicts(&self, other: &Self) -> bool {
        match (self.keyword, other.keyword) {
            (Keyword::Optional, Keyword::Mandatory) => self.words == other.words,
            (
                Keyword::Category | Keyword::Weight | Keyword::Predicate | Keyword::Clitic,
                keyword,
            ) => keyword == self.keyword && self.words != other.words,
            _ => false,
        }
    }

    fn apply(&self, syntax: &mut Syntax) {
        let Self { keyword, words, .. } = self;
        let extend = |list: &mut Vec<String>| {
            for word in words {
                if !list.contains(word) {
                    list.push(word.clone());
                }
            }
        };
        match keyword {
            Keyword::Forget => *syntax = Syntax { frame: syntax.frame.take(), ..Syntax::default() },
            Keyword::Category => syntax.category.clone_from(&words[0]),
            Keyword::Weight => syntax.weight = words[0].parse().unwrap_or(syntax.weight),
            Keyword::Predicate => syntax.predicate = words.join(" "),
            Keyword::Macro => extend(&mut syntax.features),
            Keyword::Redistribution => extend(&mut syntax.redistributions),
            Keyword::Argument | Keyword::Clitic => {
                self.change(syntax.frame.get_or_insert_default())
            }
            _ => syntax.frame.iter_mut().for_each(|frame| self.change(frame)),
        }
    }

    /// Applies the property to a frame. A property of an argument that the frame lacks has no
    /// effect.
    fn change(&self, frame: &mut Frame) {
        let (function, rest) = (&self.words[0], &self.words[1..]);
        match (self.keyword, frame.argument(function)) {
            (Keyword::Clitic, _) => frame.clitics.clone_from(function),
            (Keyword::Drop, _) => self.words.iter().for_each(|function| frame.remove(function)),
            (Keyword::Rename, Some(_)) => frame
                .rename(function, &rest[0])
                .into_iter()
                .for_each(|renamed| renamed.realisations.clear()),
            (Keyword::Argument, None) => frame.arguments.push(Argument {
                function: function.clone(),
                realisations: rest.to_vec(),
                optional: false,
            }),
            (Keyword::Argument | Keyword::Realisation, Some(argument)) => {
                rest.iter().for_each(|realisation| argument.allow(realisation))
            }
            (Keyword::Without, Some(argument)) => {
                argument.realisations.retain(|realisation| !rest.contains(realisation))
            }
            (Keyword::Optional | Keyword::Mandatory, Some(argument)) => {
                argument.optional = self.keyword == Keyword::Optional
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
        properties.sort_by_key(|(_, property)| property.keyword);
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
                property.keyword == Keyword::Without && property.words[0] == argument.function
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
