//! Layer 5: the methods that make propositions, with a folder for each kind.
//!
//! Headwords have none of their own, since `propagate`, which valency shares, is their whole method.
//! The files beside the folders are what several kinds draw on.

mod acquired;
mod apply;
mod cosine;
mod forms;
mod lemmas;
mod multiwords;
mod priority;
mod propagate;
mod signals;
mod statistics;
mod support_verbs;
mod suspects;
mod synonyms;
mod tagged;
mod unknown;
pub(crate) mod valency;
mod variants;
mod vocabulary;

pub(crate) use acquired::Acquired;
pub(crate) use apply::{Acceptance, Applied, accept, apply};
pub(crate) use forms::forms;
pub(crate) use lemmas::{derivatives, lemmas};
pub(crate) use multiwords::multiwords;
pub(crate) use priority::{prioritise, share_priorities};
pub(crate) use propagate::{AGAINST_THE_LEXICON, Bridge, Propagation, Route};
pub(crate) use signals::Signal;
pub(crate) use support_verbs::support_verbs;
pub(crate) use suspects::{CheckedSentence, judged, reported, suspects};
pub(crate) use synonyms::PseudoSynonyms;
pub(crate) use tagged::Tagged;
pub(crate) use unknown::unknown;
pub(crate) use valency::{Notation, Offered, Uses, lacking_frames, valency};
pub(crate) use variants::{SpellingChange, Variants};
pub(crate) use vocabulary::Vocabulary;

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
