//! The facts that are known of a lexeme, with their status and their sources.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Sources, Tags};

/// A property of a lexeme. Each holds a list of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Field {
    /// The main entries of which the lexeme is another spelling.
    VariantOf,
    /// Inflected forms. The citation form counts as one without being listed.
    Forms,
    /// The reference lemma under which a corpus should be lemmatised.
    Headword,
    /// Labels such as `transitive`, or Alexina frames.
    Valency,
    /// Lemmas that are near in spelling, morphology or sense.
    Synonyms,
}

impl Field {
    pub(crate) const ALL: [Self; 5] =
        [Self::VariantOf, Self::Forms, Self::Headword, Self::Valency, Self::Synonyms];

    /// Whether its values are lemmas, of lexemes with the same part of speech.
    pub fn names_a_lexeme(self) -> bool {
        matches!(self, Self::VariantOf | Self::Headword | Self::Synonyms)
    }

    /// The field's name in files, which is also the heading of its column in the lexicon table.
    pub fn name(self) -> &'static str {
        match self {
            Self::VariantOf => "variant_of",
            Self::Forms => "forms",
            Self::Headword => "headword",
            Self::Valency => "valency",
            Self::Synonyms => "synonyms",
        }
    }
}

/// How far a lexeme or a fact can be trusted. The surest status sorts first.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// A person vouches for it.
    #[default]
    Validated,
    /// A rule or a default gave it.
    Automatic,
    /// It awaits review, and nothing is built on it.
    Proposed,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Validated => "validated",
            Self::Automatic => "automatic",
            Self::Proposed => "proposed",
        }
    }
}

impl FromStr for Status {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        [Self::Validated, Self::Automatic, Self::Proposed]
            .into_iter()
            .find(|status| status.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| format!("unknown status `{name}`; use validated, automatic or proposed"))
    }
}

/// The status and the sources of a fact. By default, a fact is validated and its source is the file
/// that its lexeme came from.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Provenance {
    pub(crate) status: Status,
    #[serde(default, alias = "source")]
    pub(crate) sources: Sources,
}

impl Provenance {
    /// `sources` are as a file gives them, and may be empty.
    pub(crate) fn new(status: Status, sources: &str) -> Self {
        Self { status, sources: sources.into() }
    }

    /// The provenance of a fact that a line of a file states.
    pub(crate) fn at(file: &str, line: usize) -> Self {
        Self::new(Status::Validated, &[file, ":", itoa::Buffer::new().format(line)].concat())
    }

    pub(crate) fn automatic(source: &str) -> Self {
        Self::new(Status::Automatic, source)
    }

    /// Adds the sources of another statement of the same fact, and keeps the surer status.
    pub(crate) fn confirm(&mut self, other: &Self) {
        self.status = self.status.min(other.status);
        self.sources.extend(&other.sources);
    }

    /// Takes the provenance of another statement of the same fact, but only if its status is surer.
    pub(crate) fn raise(&mut self, other: Self) {
        if other.status < self.status {
            *self = other;
        }
    }

    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

/// One value of one [`Field`] of a lexeme, with its status and its sources.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fact {
    pub(crate) field: Field,
    pub(crate) value: String,
    /// The morphological tags of a form. Facts of other fields have none.
    #[serde(default)]
    pub(crate) tags: Tags,
    #[serde(flatten)]
    pub(crate) provenance: Provenance,
}

impl Fact {
    /// The source of a valency that only fills a gap.
    pub(crate) const DEFAULT: &str = "default";

    pub(crate) fn holds(&self) -> bool {
        self.provenance.status != Status::Proposed
    }

    pub(crate) fn is_default(&self) -> bool {
        self.provenance.status == Status::Automatic
            && self.provenance.sources.iter().eq([Self::DEFAULT])
    }
}

/// The items of a list separated by `|`. Inside a frame's `<...>`, a `|` separates nothing.
pub(crate) fn split_list(list: &str) -> impl Iterator<Item = &str> {
    let last_close = list.rfind('>').unwrap_or(0);
    let (mut offset, mut in_frame) = (0, false);
    let separates = move |c: char| {
        in_frame = (in_frame && c != '>') || (c == '<' && offset < last_close);
        offset += c.len_utf8();
        c == '|' && !in_frame
    };
    list.split(separates).map(str::trim).filter(|item| !item.is_empty())
}

/// The wording of the warning about values for which [`is_unparted_list`] holds.
pub(crate) const UNPARTED_LIST: &str = "with a comma, a semicolon or a slash between words, kept whole (the items of a list are separated by `|`)";

/// Whether a value looks like a list that was typed with another separator than `|`. It is not
/// parted, since an expression may hold a comma.
pub(crate) fn is_unparted_list(value: &str) -> bool {
    let is_frame = value.starts_with('<');
    let is_word = |part: &&str| part.contains(char::is_alphabetic);
    !is_frame
        && value.contains([',', ';', '/'])
        && value.split([',', ';', '/']).filter(is_word).count() > 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_keep_their_bars() {
        let items: Vec<_> = split_list("<Suj:cln|sn>se| transitive ||<Obj:(cla|sn)>|<|a").collect();
        assert_eq!(items, ["<Suj:cln|sn>se", "transitive", "<Obj:(cla|sn)>", "<", "a"]);
    }
}
