//! Layer 5: the methods that make propositions.

mod apply;
mod cosine;
mod forms;
mod frames;
mod priority;
mod propagate;
mod signals;
mod synonyms;
mod variants;

pub(crate) use apply::{Acceptance, Applied, accept, apply};
pub(crate) use forms::forms;
pub(crate) use frames::{Offered, lacking_frames};
pub(crate) use priority::{prioritise, share_priorities};
pub(crate) use propagate::{AGAINST_THE_LEXICON, Bridge, Propagation, Route};
pub(crate) use signals::Signal;
pub(crate) use synonyms::PseudoSynonyms;
pub(crate) use variants::{SpellingChange, Variants};

use crate::corpus::Corpus;
use crate::embedding::{LexemeEmbeddings, Model};
use crate::lexicon::{Lexicon, Links};

/// With fewer known cases than this to learn from, a confidence is only a ranking.
pub(crate) const CALIBRATION_CASES: usize = 30;

/// What every method may draw on.
#[derive(Clone, Copy)]
pub(crate) struct Material<'a> {
    pub(crate) lexicon: &'a Lexicon,
    pub(crate) corpus: &'a Corpus,
    pub(crate) model: &'a Model,
    pub(crate) seed: u64,
    pub(crate) links: &'a Links,
    pub(crate) embeddings: &'a LexemeEmbeddings,
    pub(crate) clusters: &'a [Option<usize>],
}
