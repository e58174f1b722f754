//! The small tables that acquisition takes its knowledge of a language from.

use rustc_hash::FxHashMap;

use super::primary_language;
use crate::corpus::{Corpus, HYPHEN, Token};
use crate::files::{Column, Header, InputError, Overrides, Table, excerpt};
use crate::formats::upos::parse_upos;
use crate::text::fold;

const ANY_WORD: &str = "*";

/// The parts of speech of a fixed expression.
pub(crate) struct MultiwordPattern {
    pub(crate) tags: Vec<&'static str>,
    pub(crate) upos: &'static str,
    pub(crate) weight: f64,
}

impl MultiwordPattern {
    /// The user's table, or else the built-in one.
    pub(crate) fn read(given: Option<Table>) -> Result<Vec<Self>, InputError> {
        const COLUMNS: [Column; 3] = [
            Column::required("pattern", &[]),
            Column::required("upos", &["pos"]),
            Column::optional("weight", &[]),
        ];
        let table = given.unwrap_or_else(|| {
            Table::embedded(
                "models/multiword-patterns.tsv",
                include_str!("../../../models/multiword-patterns.tsv"),
            )
        });
        let mut patterns = Vec::new();
        Header::require(&table, &COLUMNS, &Overrides::new(), None)?.for_each_record(
            &table,
            COLUMNS,
            |[pattern, upos, weight]| {
                let tag = |word: &str| {
                    [HYPHEN, ANY_WORD]
                        .into_iter()
                        .find(|symbol| *symbol == word)
                        .map_or_else(|| parse_upos(word), Ok)
                };
                let number = if weight.is_empty() {
                    Some(1.0)
                } else {
                    weight.replace(',', ".").parse().ok()
                };
                let weight = number
                    .filter(|number: &f64| number.is_normal() && *number > 0.0)
                    .ok_or_else(|| format!("{} is no weight above 0", excerpt(weight)))?;
                patterns.push(Self {
                    tags: pattern.split_whitespace().map(tag).collect::<Result<_, _>>()?,
                    upos: parse_upos(upos)?,
                    weight,
                });
                Ok(())
            },
        )?;
        Ok(patterns)
    }

    pub(crate) fn fits(&self, tokens: &[Token<'_>]) -> bool {
        let fits = |(tag, token): (&&str, &Token<'_>)| match *tag {
            HYPHEN => token.surface == HYPHEN,
            ANY_WORD => token.word.is_some() && !matches!(token.tag(), "PRON" | "PROPN"),
            upos => token.tag() == upos,
        };
        self.tags.len() == tokens.len() && self.tags.iter().zip(tokens).all(fits)
    }
}

/// What prepositions and pronouns count as in a frame.
pub(crate) struct FunctionWords {
    names: FxHashMap<String, String>,
    is_built_in: bool,
}

impl FunctionWords {
    /// The built-in words, or none if they are not of this `language`, which is a BCP 47 tag.
    pub(crate) fn built_in(language: &str) -> Result<Self, InputError> {
        const CONTENT: &str = include_str!("../../../models/function-words.tsv");
        let served = CONTENT.lines().find_map(|line| line.strip_prefix("# languages:"));
        let mut names = FxHashMap::default();
        if served
            .unwrap_or_default()
            .split_whitespace()
            .any(|code| code == primary_language(language))
        {
            names = Self::read(&Table::embedded("models/function-words.tsv", CONTENT))?.names;
        }
        Ok(Self { names, is_built_in: true })
    }

    pub(crate) fn read(table: &Table) -> Result<Self, InputError> {
        const COLUMNS: [Column; 2] =
            [Column::required("forms", &["form"]), Column::required("counts as", &[])];
        let mut names = FxHashMap::default();
        Header::require(table, &COLUMNS, &Overrides::new(), None)?.for_each_record(
            table,
            COLUMNS,
            |[forms, name]| {
                names.extend(forms.split_whitespace().map(|form| (fold(form), name.to_owned())));
                if name.is_empty() {
                    Err("say what these forms count as".to_owned())
                } else {
                    Ok(())
                }
            },
        )?;
        Ok(Self { names, is_built_in: false })
    }

    /// What each word of a corpus counts as. The built-in words are passed over if they are rare
    /// there, since it is then of another language, in which `du` may well mean "to".
    pub(crate) fn names_in(&self, corpus: &Corpus) -> Vec<String> {
        const LEAST_SHARE: f64 = 0.05;
        let words = || corpus.words().iter();
        let listed = words().filter(|(_, word)| self.names.contains_key(&fold(word)));
        let occurrences: u64 = listed.map(|(id, _)| corpus.frequency(id)).sum();
        let applies = !self.is_built_in || occurrences as f64 >= LEAST_SHARE * corpus.len() as f64;
        words().map(|(_, word)| if applies { self.name(word) } else { fold(word) }).collect()
    }

    /// A word that is not listed counts as itself.
    pub(crate) fn name(&self, word: &str) -> String {
        let folded = fold(word);
        self.names.get(&folded).cloned().unwrap_or(folded)
    }
}
