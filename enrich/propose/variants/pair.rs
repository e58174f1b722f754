//! A pair of lexemes with the scores of its spelling changes.

use crate::learn::Scores;
use crate::lexicon::Link;

/// A shortlisted pair, with the likelier variant first.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) link: Link,
    pub(super) scores: Scores,
    pub(super) related: f32,
}
