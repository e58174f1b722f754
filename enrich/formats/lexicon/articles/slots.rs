//! The places in an article where a correction is written, such as that of its name.

use std::ops::Range;

use super::TextEdit;

/// A place for one value. Filling it replaces its span, which is empty if the value is not there yet.
#[derive(Clone)]
pub(super) struct Slot {
    span: Range<usize>,
    opening: String,
    closing: String,
}

#[derive(Default)]
pub(super) struct NameSlots {
    pub(super) word: Vec<Slot>,
    /// The place of the homograph number. If there is none, the number is written into the word.
    pub(super) number: Option<Slot>,
    /// The places of the parts of speech, each with the label that it holds, or with none if the
    /// article has no label.
    pub(super) labels: Vec<(Option<String>, Slot)>,
}

/// A deleted entry gains a date and loses its content.
pub(super) struct DeletionSlots {
    pub(super) date: Slot,
    pub(super) content: Range<usize>,
}

impl Slot {
    pub(super) fn bare(span: Range<usize>) -> Self {
        Self::between(span, "", "")
    }

    pub(super) fn between(span: Range<usize>, opening: &str, closing: &str) -> Self {
        Self { span, opening: opening.to_owned(), closing: closing.to_owned() }
    }

    /// Adds markup next to the value.
    pub(super) fn enclose(&mut self, opening: &str, closing: &str) {
        self.opening.push_str(opening);
        self.closing.insert_str(0, closing);
    }

    /// The edit that puts an escaped value here. An empty one goes without its markup.
    pub(super) fn filled(&self, value: &str) -> TextEdit {
        let parts = if value.is_empty() { [""; 3] } else { [&*self.opening, value, &self.closing] };
        (self.span.clone(), parts.concat())
    }
}
