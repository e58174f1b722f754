//! One step of a redistribution: what stands between its braces.

use std::str::FromStr;

use super::{Argument, Frame, Syntax};

#[derive(Clone, Debug)]
pub(super) enum RedistributionStep {
    Only(String),
    Skip(String),
    Category(String),
    Macros(Vec<String>),
    Clitic(String),
    /// Replaces a substring of any feature or, if it ends in `.*`, all from there on.
    Replace {
        old: String,
        new: String,
    },
    Argument(String, Operation),
}

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Optional(bool),
    Delete,
    /// Takes the place of the argument `from`, with some realisations replaced or deleted.
    Take {
        from: String,
        replacements: Vec<(String, String)>,
    },
    Allow(String),
    /// `-r`. The original compiler does nothing for it, and lexicons are written to match.
    Nothing,
}

impl FromStr for RedistributionStep {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (operator, argument) = text.split_once(' ').unwrap_or((text, ""));
        let argument = argument.trim().to_owned();
        let malformed = || format!("`{{{text}}}` is not a step; see the list in docs/alexina.md");
        Ok(match operator {
            "" => return Err(malformed()),
            "Only" => Self::Only(argument),
            "Skip" => Self::Skip(argument),
            "Cat" => Self::Category(argument),
            "Macros" => Self::Macros(argument.split(',').map(str::to_owned).collect()),
            "0" => Self::Clitic(argument),
            function if function.starts_with(char::is_uppercase) => Self::Argument(
                function.to_owned(),
                Operation::parse(&argument).ok_or_else(malformed)?,
            ),
            old => Self::Replace { old: old.to_owned(), new: argument },
        })
    }
}

impl RedistributionStep {
    /// Applies the step, and says whether the form is kept.
    pub(super) fn apply(&self, syntax: &mut Syntax, flag: &str) -> bool {
        match (self, &mut syntax.frame) {
            (Self::Only(wanted), _) => return wanted == flag,
            (Self::Skip(unwanted), _) => {
                return unwanted != flag && !syntax.features.contains(unwanted);
            }
            (Self::Category(category), _) => syntax.category.clone_from(category),
            (Self::Macros(macros), _) => syntax.features.extend_from_slice(macros),
            (Self::Replace { old, new }, _) => {
                let start = old.strip_suffix(".*");
                for feature in &mut syntax.features {
                    if let Some(at) = feature.find(start.unwrap_or(old)) {
                        feature.replace_range(
                            at..if start.is_some() { feature.len() } else { at + old.len() },
                            new,
                        );
                    }
                }
            }
            (Self::Clitic(clitic), Some(frame)) => frame.clitics.push_str(clitic),
            (Self::Argument(function, operation), Some(frame)) => operation.apply(function, frame),
            (_, None) => {}
        }
        true
    }
}

impl Operation {
    fn parse(text: &str) -> Option<Self> {
        Some(match text {
            "()" => Self::Optional(true),
            ")(" => Self::Optional(false),
            "0" => Self::Delete,
            _ if text.starts_with('-') => Self::Nothing,
            _ if text.starts_with('(') => Self::Allow(text[1..].strip_suffix(')')?.to_owned()),
            _ => {
                let taken = text.strip_prefix('<')?;
                let (from, listed) = taken.split_once('[').unwrap_or((taken, "]"));
                let pairs = listed.strip_suffix(']')?.split(',').filter(|pair| !pair.is_empty());
                let replacements = pairs.map(|pair| {
                    pair.split_once('>').map(|(old, new)| (old.to_owned(), new.to_owned()))
                });
                Self::Take {
                    from: from.to_owned(),
                    replacements: replacements.collect::<Option<_>>()?,
                }
            }
        })
    }

    fn apply(&self, function: &str, frame: &mut Frame) {
        match (self, frame.argument(function)) {
            (Self::Optional(optional), Some(argument)) => argument.optional = *optional,
            (Self::Delete, _) => frame.remove(function),
            (Self::Allow(realisation), Some(argument)) => argument.allow(realisation),
            (Self::Allow(realisation), None) => {
                frame.arguments.push(Argument {
                    function: function.to_owned(),
                    realisations: vec![realisation.clone()],
                    optional: true,
                });
            }
            (Self::Take { from, replacements }, _) => {
                if let Some(argument) = frame.rename(from, function) {
                    replacements
                        .iter()
                        .for_each(|(old, new)| replace(&mut argument.realisations, old, new));
                }
            }
            (Self::Optional(_) | Self::Nothing, _) => {}
        }
    }
}

/// Replaces the first `old` by `new`. A mark of provenance, such as `__L`, is ignored and kept.
fn replace(realisations: &mut Vec<String>, old: &str, new: &str) {
    let is_it = |realisation: &String| {
        realisation.strip_prefix(old).is_some_and(|mark| mark.is_empty() || mark.starts_with("__"))
    };
    match realisations.iter().position(is_it) {
        Some(at) if new.is_empty() => drop(realisations.remove(at)),
        Some(at) => realisations[at].replace_range(..old.len(), new),
        None => {}
    }
}
