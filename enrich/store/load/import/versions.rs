//! One lexeme as the last import, this one and the database have it.

use super::decisions::Touched;
use crate::lexicon::Provenance;
use crate::store::rows::baseline::ImportedEntry;

pub(super) struct LexemeVersions<'a> {
    /// The entry's lexeme, or the one that it has been fused into.
    pub(super) lexeme: i64,
    pub(super) before: Option<&'a ImportedEntry>,
    pub(super) said: &'a ImportedEntry,
    pub(super) stored: ImportedEntry,
    /// The entry's lexeme as it was when it was fused, if it was.
    pub(super) fused: Option<ImportedEntry>,
    pub(super) touched: Touched,
}

/// Whether a provenance that is `said` replaces the `stored` one: that is the one which was said
/// `before`, or it is less sure.
pub(super) fn replaces(
    said: &Provenance,
    before: Option<&Provenance>,
    stored: &Provenance,
) -> bool {
    before == Some(stored) || said.status < stored.status
}
