//! A frame as Alexina writes it: `<Suj:cln|sn,Obj:(cla|sn)>se`.

use std::fmt;
use std::str::FromStr;

use super::NAMES;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Frame {
    pub(crate) arguments: Vec<Argument>,
    /// Clitics that are no argument, as written after the `>`.
    pub(crate) clitics: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Argument {
    pub(crate) function: String,
    /// Empty for a bare argument, such as `arg1`.
    pub(crate) realisations: Vec<String>,
    pub(crate) optional: bool,
}

impl Frame {
    /// Whether some words begin with the reflexive clitic.
    pub(crate) fn is_reflexive(words: &str) -> bool {
        let begins = |clitic: &&str| {
            let rest = words.strip_prefix(clitic);
            rest.is_some_and(|rest| {
                rest.is_empty() || rest.starts_with(' ') || clitic.ends_with('\'')
            })
        };
        NAMES.reflexives.iter().any(begins)
    }

    pub(crate) fn get(&self, function: &str) -> Option<&Argument> {
        self.arguments.iter().find(|argument| argument.function == function)
    }

    /// Whether the reflexive is among its clitics, which are written without spaces.
    pub(crate) fn is_pronominal(&self) -> bool {
        NAMES.reflexives.iter().any(|clitic| self.clitics.contains(clitic))
    }

    /// Adds an argument, as an oblique if its function is taken. Returns false if both obliques are
    /// taken too.
    pub(crate) fn add(&mut self, argument: Argument) -> bool {
        let free = [&*argument.function, "Obl", "Obl2"]
            .into_iter()
            .find(|function| self.get(function).is_none());
        let Some(function) = free.map(str::to_owned) else { return false };
        self.arguments.push(Argument { function, ..argument });
        true
    }

    /// Puts the arguments in their usual order, and their realisations in that of the alphabet.
    pub(crate) fn sort(&mut self) {
        let place = |function: &str| NAMES.functions.iter().position(|known| *known == function);
        self.arguments.sort_by_key(|argument| place(&argument.function).unwrap_or(usize::MAX));
        self.arguments.iter_mut().for_each(|argument| argument.realisations.sort_unstable());
    }

    pub(super) fn argument(&mut self, function: &str) -> Option<&mut Argument> {
        self.arguments.iter_mut().find(|argument| argument.function == function)
    }

    pub(super) fn remove(&mut self, function: &str) {
        self.arguments.retain(|argument| argument.function != function);
    }

    /// Gives an argument a new function. Whatever had that function is removed, even if no argument
    /// has the old one.
    pub(super) fn rename(&mut self, old: &str, new: &str) -> Option<&mut Argument> {
        if old != new {
            self.remove(new);
        }
        let argument = self.argument(old)?;
        new.clone_into(&mut argument.function);
        Some(argument)
    }
}

impl Argument {
    /// Whether the notation can hold a name as a function or a realisation.
    pub(crate) fn is_name(name: &str) -> bool {
        !name.is_empty() && !name.contains(['(', ')', '<', '>', ':', ',', ';', '|'])
    }

    pub(crate) fn allow(&mut self, realisation: &str) {
        if self.realisations.iter().all(|listed| listed != realisation) {
            self.realisations.push(realisation.to_owned());
        }
    }
}

/// The text without its parentheses, and whether it had them.
fn unparenthesised(text: &str) -> (&str, bool) {
    text.strip_prefix('(')
        .and_then(|inside| inside.strip_suffix(')'))
        .map_or((text, false), |inside| (inside, true))
}

impl FromStr for Frame {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let enclosed = text.strip_prefix('<').and_then(|rest| rest.split_once('>'));
        let (inside, clitics) = enclosed.ok_or("a frame stands between `<` and `>`")?;
        let arguments = inside.split(',').filter(|_| !inside.is_empty()).map(str::parse);
        Ok(Self { arguments: arguments.collect::<Result<_, _>>()?, clitics: clitics.to_owned() })
    }
}

impl FromStr for Argument {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (function, realisations, optional) = match text.split_once(':') {
            Some((function, listed)) => {
                let (listed, optional) = unparenthesised(listed);
                (function, listed.split('|').map(str::to_owned).collect(), optional)
            }
            None => {
                let (function, optional) = unparenthesised(text);
                (function, Vec::new(), optional)
            }
        };
        if Self::is_name(function) && realisations.iter().all(|name| Self::is_name(name)) {
            return Ok(Self { function: function.to_owned(), realisations, optional });
        }
        Err(format!(
            "`{text}` is not an argument; write `Obj:cla|sn`, or `Obj:(cla|sn)` if it is optional"
        ))
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arguments: Vec<String> = self.arguments.iter().map(Argument::to_string).collect();
        write!(f, "<{}>{}", arguments.join(","), self.clitics)
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, close) = if self.optional { ("(", ")") } else { ("", "") };
        match &self.realisations[..] {
            [] => write!(f, "{open}{}{close}", self.function),
            listed => write!(f, "{}:{open}{}{close}", self.function, listed.join("|")),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn a_frame_that_is_read_is_written_the_same(text in "<(a|b:|c:\\(|\\)|\\(|\\||,){0,8}>?(se)?") {
            if let Ok(frame) = text.parse::<Frame>() {
                prop_assert_eq!(frame.to_string(), text);
            }
        }
    }
}
