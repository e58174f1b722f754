//! The kinds of change, each with the state before and after.

use std::fmt;
use std::mem::swap;

use serde::{Deserialize, Serialize};

use crate::lexicon::{Field, Provenance};
use crate::store::agreement::votes::Vote;
use crate::store::queue::Review;

/// Stored as JSON in the history, so its shape can only be added to.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "of", rename_all = "snake_case")]
pub(in crate::store) enum Change {
    Decision { before: Option<Decision>, after: Option<Decision> },
    Fact { field: Field, value: String, before: Option<Provenance>, after: Option<Provenance> },
    Tags { form: String, before: String, after: String },
    Cell { place: usize, heading: String, before: String, after: String },
    Existence { before: bool, after: bool },
    Standing { before: Provenance, after: Provenance },
    Name { before: Name, after: Name },
    Fate { before: Fate, after: Fate },
    NonWord { form: String, before: bool, after: bool },
    Vote { annotator: String, before: Option<Vote>, after: Option<Vote> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::store) struct Decision {
    pub(in crate::store) status: Review,
    pub(in crate::store) action: i64,
    pub(in crate::store) note: Option<String>,
    pub(in crate::store) correction: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::store) struct Name {
    pub(in crate::store) lemma: String,
    pub(in crate::store) upos: String,
    /// The part of speech as the lexicon's file writes it, where that is not the UPOS.
    pub(in crate::store) tag: Option<String>,
}

/// A later load may bring another tag for the same name.
impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.lemma == other.lemma && self.upos == other.upos
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.lemma, self.upos)
    }
}

/// What people have made of a lexeme.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(in crate::store) enum Fate {
    Present,
    Removed,
    FusedInto(i64),
}

/// A change of one lexeme, and the proposition that led to it.
#[derive(Debug)]
pub(in crate::store) struct Event {
    pub(in crate::store) lexeme: i64,
    pub(in crate::store) proposition: Option<String>,
    pub(in crate::store) change: Change,
}

impl Change {
    pub(super) fn reversed(mut self) -> Self {
        match &mut self {
            Self::Decision { before, after } => swap(before, after),
            Self::Fact { before, after, .. } => swap(before, after),
            Self::Tags { before, after, .. } | Self::Cell { before, after, .. } => {
                swap(before, after)
            }
            Self::Existence { before, after } | Self::NonWord { before, after, .. } => {
                swap(before, after)
            }
            Self::Standing { before, after } => swap(before, after),
            Self::Name { before, after } => swap(before, after),
            Self::Fate { before, after } => swap(before, after),
            Self::Vote { before, after, .. } => swap(before, after),
        }
        self
    }

    pub(super) fn alters_the_lexeme(&self) -> bool {
        !matches!(self, Self::Decision { .. } | Self::NonWord { .. } | Self::Vote { .. })
    }
}
