//! A value is the unit in which valency is proposed: a label, or a frame of one shape.

use std::fmt;

use crate::language::syntax::{Label, Shape, Shapes, label_of};
use crate::lexicon::{Lexeme, Lexicon};

/// How a lexicon writes valency.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Labels,
    Frames,
}

impl Notation {
    /// The notation of most of a lexicon's valencies. None if it has none.
    pub(crate) fn of(lexicon: &Lexicon) -> Option<Self> {
        let values = lexicon.lexemes().iter().flat_map(Lexeme::stated_valency);
        let (frames, labels): (Vec<_>, Vec<_>) = values.partition(|value| is_frame(value));
        if labels.len() > frames.len() {
            Some(Self::Labels)
        } else {
            (!frames.is_empty()).then_some(Self::Frames)
        }
    }

    /// What some labels or frames of a lexicon allow.
    pub(super) fn values<'a>(self, listed: impl Iterator<Item = &'a str>) -> Vec<ValencyValue> {
        match self {
            Self::Frames => Shapes::of(listed).0.into_iter().map(ValencyValue::Shape).collect(),
            Self::Labels => {
                let names = Vec::from_iter(listed.map(label_of));
                let labels = Label::ALL.into_iter().filter(|label| names.contains(&label.name()));
                labels.map(ValencyValue::Label).collect()
            }
        }
    }
}

pub(super) fn is_frame(value: &str) -> bool {
    value.starts_with('<')
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum ValencyValue {
    Label(Label),
    Shape(Shape),
}

impl ValencyValue {
    /// Whether a use that shows it can show no other such value.
    pub(super) fn is_exclusive(&self) -> bool {
        *self != Self::Label(Label::Impersonal)
    }
}

/// Writes the value as a lexicon does.
impl fmt::Display for ValencyValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Label(label) => f.write_str(label.name()),
            Self::Shape(shape) => shape.frame().fmt(f),
        }
    }
}
