//! The statistics of one source of a merge.

use serde::Serialize;

use super::frames;
use crate::lexicon::{Field, Lexicon};

/// What one source brought.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Contribution {
    pub(crate) name: String,
    pub(crate) entries: usize,
    pub(crate) forms: usize,
    pub(crate) expanded_frames: usize,
    /// The number of lines and other items that gave no fact.
    pub(crate) skipped: usize,
    pub(crate) ghosts: usize,
    /// Entries that joined a lexeme of another source.
    pub(crate) fused: usize,
    pub(crate) new: usize,
    /// The number of new entries that may be the same lexeme as an earlier homograph.
    pub(crate) unaligned: usize,
    /// Entries whose tags gave way to those of an earlier source's class.
    pub(crate) retagged: usize,
    /// For each source, the lexemes that both have.
    pub(crate) overlaps: Vec<usize>,
}

impl Contribution {
    pub(super) fn of(name: String, lexicon: &Lexicon) -> Self {
        Self {
            name,
            entries: lexicon.len(),
            forms: lexicon.lexemes().iter().map(|lexeme| lexeme.held(Field::Forms).count()).sum(),
            expanded_frames: frames::expanded(lexicon),
            skipped: lexicon.skipped.len(),
            ..Self::default()
        }
    }
}
