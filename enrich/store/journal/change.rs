//! The kinds of change, each with the state before and after.

use std::mem::swap;

use serde::{Deserialize, Serialize};

use crate::lexicon::{Field, Provenance};
use crate::store::rows::names::{Name, Presence};
use crate::store::rows::state::Decision;
use crate::store::rows::votes::Vote;

/// One change, with the state before and after. It is stored as JSON in the history, so its shape
/// can only be added to.
///
/// `Existence` is the adding of a lexeme, `Standing` a change of its status and sources, and `Fate`
/// its removal or fusion. `OwnTag` is its part of speech in the user's own tagset.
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
    Fate { before: Presence, after: Presence },
    OwnTag { before: Option<String>, after: Option<String> },
    NonWord { form: String, before: bool, after: bool },
    Vote { annotator: String, before: Option<Vote>, after: Option<Vote> },
}

/// A change of one lexeme, and the proposition that led to it.
#[derive(Debug)]
pub(in crate::store) struct Event {
    pub(in crate::store) lexeme: i64,
    pub(in crate::store) proposition: Option<String>,
    pub(in crate::store) change: Change,
}

impl Change {
    pub(in crate::store) fn reversed(mut self) -> Self {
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
            Self::OwnTag { before, after } => swap(before, after),
            Self::Vote { before, after, .. } => swap(before, after),
        }
        self
    }

    pub(super) fn alters_the_lexeme(&self) -> bool {
        !matches!(self, Self::Decision { .. } | Self::NonWord { .. } | Self::Vote { .. })
    }
}
