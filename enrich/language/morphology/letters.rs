//! What counts as a letter, and the named sets of letters.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::language::spelling::unknown;

#[derive(Debug, Default)]
pub(crate) struct Letters {
    /// Spellings such as `qu`, each with the one character that stands for it.
    pub(crate) digraphs: Vec<(String, char)>,
    /// The letters of each named class, as written and separated by spaces.
    pub(crate) classes: BTreeMap<String, String>,
}

/// A stretch of a rule or a pattern.
pub(super) enum PatternPiece {
    Literal(String),
    Class(Vec<char>),
}

impl Letters {
    pub(crate) fn join_digraphs<'a>(&self, text: &'a str) -> Cow<'a, str> {
        self.digraphs.iter().fold(text.into(), |text, (digraph, letter)| {
            match text.contains(digraph) {
                true => text.replace(digraph, letter.encode_utf8(&mut [0; 4])).into(),
                false => text,
            }
        })
    }

    pub(super) fn spell_out(&self, letters: impl Iterator<Item = char>) -> String {
        let mut text = String::new();
        for letter in letters {
            match self.digraphs.iter().find(|(_, sign)| *sign == letter) {
                Some((digraph, _)) => text.push_str(digraph),
                None => text.push(letter),
            }
        }
        text
    }

    /// Cuts a text at each `[:name:]`, and joins the digraphs between them.
    pub(super) fn pieces(&self, mut text: &str) -> Result<Vec<PatternPiece>, String> {
        let mut pieces = Vec::new();
        while let Some((before, rest)) = text.split_once("[:") {
            let (name, after) = rest.split_once(":]").ok_or("a `[:` is never closed by `:]`")?;
            let listed = self.classes.get(name).ok_or_else(|| {
                unknown("class of letters", name, self.classes.keys().map(String::as_str))
            })?;
            let letters =
                self.join_digraphs(listed).chars().filter(|letter| *letter != ' ').collect();
            pieces.extend([
                PatternPiece::Literal(self.join_digraphs(before).into_owned()),
                PatternPiece::Class(letters),
            ]);
            text = after;
        }
        pieces.push(PatternPiece::Literal(self.join_digraphs(text).into_owned()));
        Ok(pieces)
    }
}
