//! A pair of lexemes with the scores of its spelling changes.

use crate::learn::RelationScores;
use crate::lexicon::Link;

/// A shortlisted pair, with the likelier variant first.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) link: Link,
    pub(super) scores: RelationScores,
    pub(super) related: f32,
}
