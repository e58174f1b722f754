//! Layer 5: hiding what a lexicon knows, and measuring how much of it comes back.

mod baselines;
mod coverage;
mod hide;
pub(crate) mod labels;
pub(crate) mod review;
mod score;
pub(crate) mod tagging;
pub(crate) mod valency;

pub(crate) use baselines::{
    attested_neighbours, commonest_valency, forms_by_levenshtein, variants_by_cost,
};
pub(crate) use coverage::{LexiconCoverage, coverage};
pub(crate) use hide::{Answers, hide_attested_labels, hide_forms, hide_links_and_values};
pub(crate) use score::{Guess, Measures, measure};

use serde::Serialize;

use crate::lexicon::Kind;

/// The content of `evaluation.json`.
#[derive(Debug, Serialize)]
pub(crate) struct Evaluation {
    format_version: u32,
    hidden_share: f32,
    seed: u64,
    pub(crate) sections: Vec<Section>,
}

impl Evaluation {
    pub(crate) fn new(hidden_share: f32, seed: u64, sections: Vec<Section>) -> Self {
        Self { format_version: 1, hidden_share, seed, sections }
    }
}

/// How one kind of proposition did.
#[derive(Debug, Serialize)]
pub(crate) struct Section {
    pub(crate) kind: Kind,
    pub(crate) hidden: usize,
    pub(crate) baselines: Vec<Measures>,
    /// The baselines that the inputs do not allow, each with the reason.
    pub(crate) not_run: Vec<String>,
    pub(crate) result: Measures,
    pub(crate) ablations: Vec<Measures>,
    /// For variants: the hidden links as a share of all that the lexicon seems to lack. The rest
    /// count as wrong when they are found, so no precision can be expected above this.
    pub(crate) checkable: Option<f64>,
}
