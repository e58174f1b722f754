//! An inflection class.

use std::fmt;

use regex::Regex;

use super::letters::{Letters, PatternPiece};
use crate::text::regex_fault;

/// The table of an inflection class, including all that it inherits.
#[derive(Clone, Debug, Default)]
pub(crate) struct InflectionTable {
    pub(crate) stems: StemFilter,
    /// The tag of the form that is the lemma.
    pub(crate) canonical_tag: String,
    pub(crate) endings: Vec<TableEnding>,
    pub(crate) derivations: Vec<TableDerivation>,
}

#[derive(Clone, Debug)]
pub(crate) struct TableEnding {
    pub(crate) suffix: String,
    pub(crate) tag: String,
    pub(crate) flag: String,
    pub(crate) stems: StemFilter,
    pub(crate) variant: Option<String>,
    /// Variants that have another ending in its place.
    pub(crate) rivals: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct TableDerivation {
    pub(crate) name: String,
    pub(crate) suffix: String,
    pub(crate) class: String,
    pub(crate) stems: StemFilter,
}

impl InflectionTable {
    pub(super) fn endings(&self, variant: Option<&str>) -> impl Iterator<Item = &TableEnding> {
        self.endings
            .iter()
            .filter(move |ending| ending.rivals.iter().all(|rival| Some(&**rival) != variant))
    }

    pub(super) fn variants(&self) -> impl Iterator<Item = &str> {
        self.endings.iter().filter_map(|ending| ending.variant.as_deref())
    }
}

/// Patterns that a whole stem must match, and must not.
#[derive(Clone, Debug, Default)]
pub(crate) struct StemFilter {
    only: Option<Regex>,
    except: Option<Regex>,
    /// The patterns as the description writes them, for messages.
    written: String,
}

impl StemFilter {
    pub(crate) fn new(
        only: Option<&str>,
        except: Option<&str>,
        letters: &Letters,
    ) -> Result<Self, String> {
        let compile = |pattern: &str| {
            let translate = |piece| match piece {
                PatternPiece::Literal(text) => text,
                PatternPiece::Class(class) => {
                    format!("[{}]", regex::escape(&String::from_iter(class)))
                }
            };
            let translated: String = letters.pieces(pattern)?.into_iter().map(translate).collect();
            Regex::new(&format!("^(?:{translated})$")).map_err(|error| {
                format!("the stem pattern `{pattern}` is malformed: {}", regex_fault(&error))
            })
        };
        let described = [(" matching", only), (" not matching", except)].into_iter();
        let written =
            described.filter_map(|(how, pattern)| Some(format!("{how} `{}`", pattern?))).collect();
        Ok(Self {
            only: only.map(compile).transpose()?,
            except: except.map(compile).transpose()?,
            written,
        })
    }

    pub(super) fn accepts(&self, stem: &str) -> bool {
        self.accepts_within(&Self::default(), stem)
    }

    /// Whether a stem passes both an ending's filter and its table's. The ending's required pattern
    /// replaces the table's, and the exceptions of both hold.
    pub(super) fn accepts_within(&self, table: &Self, stem: &str) -> bool {
        self.only.as_ref().or(table.only.as_ref()).is_none_or(|only| only.is_match(stem))
            && !self.except.iter().chain(&table.except).any(|except| except.is_match(stem))
    }
}

impl fmt::Display for StemFilter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a stem{}", self.written)
    }
}
