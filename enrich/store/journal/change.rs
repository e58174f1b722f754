//! The kinds of change, each with the state before and after.

use std::mem::swap;

use serde::{Deserialize, Serialize};

use crate::lexicon::{Field, Provenance};
use crate::store::rows::layout::Layout;
use crate::store::rows::names::{Name, Presence};
use crate::store::rows::state::{Decision, Surroundings};
use crate::store::rows::votes::Vote;

/// One change, with the state before and after. It is stored as JSON in the history, so its shape
/// can only be added to.
///
/// `Existence` is the adding of a lexeme, `Standing` a change of its status and sources, and `Fate`
/// its removal or fusion. `OwnTag` is its part of speech in the user's own tagset. `Document` and
/// `Baseline` hold the checksums of files in the table `contents`.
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
    Order { field: Field, before: Vec<String>, after: Vec<String> },
    Surroundings { before: Surroundings, after: Surroundings },
    Layout { before: Layout, after: Layout },
    Document { name: String, before: Option<String>, after: Option<String> },
    Baseline { before: Option<String>, after: Option<String> },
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
            Self::OwnTag { before, after }
            | Self::Document { before, after, .. }
            | Self::Baseline { before, after } => swap(before, after),
            Self::Vote { before, after, .. } => swap(before, after),
            Self::Order { before, after, .. } => swap(before, after),
            Self::Surroundings { before, after } => swap(before, after),
            Self::Layout { before, after } => swap(before, after),
        }
        self
    }

    /// Whether the lexeme says something else afterwards. Another source or order is too little.
    pub(in crate::store) fn alters_the_lexeme(&self) -> bool {
        match self {
            Self::Fact { before: Some(before), after: Some(after), .. }
            | Self::Standing { before, after } => before.status != after.status,
            Self::Fact { .. }
            | Self::Tags { .. }
            | Self::Cell { .. }
            | Self::Existence { .. }
            | Self::Name { .. }
            | Self::Fate { .. }
            | Self::OwnTag { .. } => true,
            Self::Decision { .. }
            | Self::NonWord { .. }
            | Self::Vote { .. }
            | Self::Order { .. }
            | Self::Surroundings { .. }
            | Self::Layout { .. }
            | Self::Document { .. }
            | Self::Baseline { .. } => false,
        }
    }

    /// The aspects of its lexeme that the change sets.
    pub(in crate::store) fn aspects(&self) -> Vec<Aspect> {
        let aspect = match self {
            Self::Fact { field, value, .. } => Aspect::Fact(*field, value.clone()),
            Self::Tags { form, .. } => Aspect::Tags(form.clone()),
            Self::Cell { place, .. } => Aspect::Cell(*place),
            Self::Existence { .. } | Self::Fate { .. } => Aspect::Presence,
            Self::Standing { .. } => Aspect::Standing,
            Self::OwnTag { .. } => Aspect::OwnTag,
            Self::Surroundings { .. } => Aspect::Surroundings,
            Self::Name { before, after } => {
                let mut aspects = Vec::new();
                if before.lemma != after.lemma {
                    aspects.push(Aspect::Lemma);
                }
                if before.upos != after.upos {
                    aspects.extend([Aspect::Upos, Aspect::OwnTag]);
                }
                return aspects;
            }
            Self::Decision { .. }
            | Self::NonWord { .. }
            | Self::Vote { .. }
            | Self::Order { .. }
            | Self::Layout { .. }
            | Self::Document { .. }
            | Self::Baseline { .. } => return Vec::new(),
        };
        vec![aspect]
    }
}

/// A part of a lexeme that can be changed by itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::store) enum Aspect {
    Presence,
    Lemma,
    Upos,
    OwnTag,
    Standing,
    Surroundings,
    Fact(Field, String),
    Tags(String),
    Cell(usize),
}
