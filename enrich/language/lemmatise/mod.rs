//! The lexemes that a form may belong to, by its spelling and its ending.
//!
//! Propositions of kind `form` and the tagger's lemmas both start here. A [`Finder`] gathers
//! candidates, and a [`Scorer`] orders them by what it has learned from known forms. Each caller
//! then adds its own evidence, such as a corpus or a tag, for boosted trees to weigh.

mod analogy;
mod candidates;
mod endings;
mod paradigms;
mod scorer;

pub(crate) use self::analogy::{Analogue, SuffixIndex};
pub(crate) use self::candidates::{Candidate, Finder, SearchBudget};
pub(crate) use self::paradigms::{Paradigms, spellings};
pub(crate) use self::scorer::Scorer;
