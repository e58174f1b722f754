//! Layer 5: the methods that make propositions.

mod propagate;
mod synonyms;

pub(crate) use propagate::{Bridge, Propagation};
pub(crate) use synonyms::PseudoSynonyms;

use crate::embedding::LexemeEmbeddings;
use crate::lexicon::{Lexicon, Links};

/// With fewer known cases than this to learn from, a confidence is only a ranking.
const CALIBRATION_CASES: usize = 30;
/// The clause of the evidence that says so.
pub(crate) const UNCALIBRATED: &str = "uncalibrated: too few known cases to check this confidence";

/// What every method may draw on.
#[derive(Clone, Copy)]
pub(crate) struct Material<'a> {
    pub(crate) lexicon: &'a Lexicon,
    pub(crate) links: &'a Links,
    pub(crate) embeddings: &'a LexemeEmbeddings,
    pub(crate) clusters: &'a [Option<usize>],
}
