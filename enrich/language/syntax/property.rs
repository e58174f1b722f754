//! Atomic properties, and the syntax that a conjunction of them gives.

use std::str::FromStr;

use super::{Argument, DescriptionFault, Frame, Syntax};
use crate::language::spelling::unknown;

/// The first word of a property. Properties take effect in this order, so they may be written in
/// any order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum PropertyKind {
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
const KEYWORDS: [(&str, PropertyKind, &str, usize, usize); 14] = [
    ("forget", PropertyKind::Forget, "", 0, 0),
    ("drop", PropertyKind::Drop, " FUNCTION...", 1, usize::MAX),
    ("rename", PropertyKind::Rename, " OLD NEW", 2, 2),
    ("category", PropertyKind::Category, " NAME", 1, 1),
    ("weight", PropertyKind::Weight, " NUMBER", 1, 1),
    ("predicate", PropertyKind::Predicate, " TEXT", 1, usize::MAX),
    ("argument", PropertyKind::Argument, " FUNCTION REALISATION...", 1, usize::MAX),
    ("realisation", PropertyKind::Realisation, " FUNCTION REALISATION...", 2, usize::MAX),
    ("without", PropertyKind::Without, " FUNCTION REALISATION...", 2, usize::MAX),
    ("optional", PropertyKind::Optional, " FUNCTION", 1, 1),
    ("mandatory", PropertyKind::Mandatory, " FUNCTION", 1, 1),
    ("clitic", PropertyKind::Clitic, " WORD", 1, 1),
    ("macro", PropertyKind::Macro, " FEATURE...", 1, usize::MAX),
    ("redistribution", PropertyKind::Redistribution, " %NAME...", 1, usize::MAX),
];

/// What stands between braces in a description of classes.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Property {
    keyword: PropertyKind,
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
            || (keyword == PropertyKind::Weight && words[0].parse::<i32>().is_err())
        {
            return Err(format!("`{{{text}}}` is malformed; write `{{{name}{usage}}}`"));
        }
        Ok(Self { keyword, words, written: format!("{{{text}}}") })
    }
}

impl Property {
    fn contradicts(&self, other: &Self) -> bool {
        match (self.keyword, other.keyword) {
            (PropertyKind::Optional, PropertyKind::Mandatory) => self.words == other.words,
            (
                PropertyKind::Category
                | PropertyKind::Weight
                | PropertyKind::Predicate
                | PropertyKind::Clitic,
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
            PropertyKind::Forget => {
                *syntax = Syntax { frame: syntax.frame.take(), ..Syntax::default() }
            }
            PropertyKind::Category => syntax.category.clone_from(&words[0]),
            PropertyKind::Weight => syntax.weight = words[0].parse().unwrap_or(syntax.weight),
            PropertyKind::Predicate => syntax.predicate = words.join(" "),
            PropertyKind::Macro => extend(&mut syntax.features),
            PropertyKind::Redistribution => extend(&mut syntax.redistributions),
            PropertyKind::Argument | PropertyKind::Clitic => {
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
            (PropertyKind::Clitic, _) => frame.clitics.clone_from(function),
            (PropertyKind::Drop, _) => {
                self.words.iter().for_each(|function| frame.remove(function))
            }
            (PropertyKind::Rename, Some(_)) => frame
                .rename(function, &rest[0])
                .into_iter()
                .for_each(|renamed| renamed.realisations.clear()),
            (PropertyKind::Argument, None) => frame.arguments.push(Argument {
                function: function.clone(),
                realisations: rest.to_vec(),
                optional: false,
            }),
            (PropertyKind::Argument | PropertyKind::Realisation, Some(argument)) => {
                rest.iter().for_each(|realisation| argument.allow(realisation))
            }
            (PropertyKind::Without, Some(argument)) => {
                argument.realisations.retain(|realisation| !rest.contains(realisation))
            }
            (PropertyKind::Optional | PropertyKind::Mandatory, Some(argument)) => {
                argument.optional = self.keyword == PropertyKind::Optional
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

    pub(super) fn applied_to(&self, base: &Syntax) -> Result<Syntax, DescriptionFault> {
        let mut syntax = base.clone();
        self.0.iter().for_each(|(_, property)| property.apply(&mut syntax));
        syntax.frame.iter_mut().for_each(Frame::sort);
        for argument in syntax.frame.iter().flat_map(|frame| &frame.arguments) {
            let empties = |(_, property): &&(usize, Property)| {
                property.keyword == PropertyKind::Without && property.words[0] == argument.function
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
