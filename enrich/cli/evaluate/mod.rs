//! `enrich evaluate`

mod annotation;
mod coverage;
mod propositions;
mod review;
mod tagger;
mod valency;
mod variants;

use clap::Subcommand;
use serde::Serialize;

use super::{Failure, Terminal};

/// Measure the propositions, and what a lexicon covers and gains a tagger
#[derive(Subcommand)]
#[command(
    after_help = "Example:\n  enrich evaluate variants --lexicon lexicon.tsv --corpus texts/"
)]
pub(super) enum Evaluate {
    Variants(Box<variants::EvaluateVariantsCommand>),
    Review(Box<review::EvaluateReviewCommand>),
    Tagger(tagger::EvaluateTaggerCommand),
    Coverage(coverage::EvaluateCoverageCommand),
    Valency(valency::EvaluateValencyCommand),
    Propositions(propositions::EvaluatePropositionsCommand),
    Annotation(annotation::EvaluateAnnotationCommand),
}

impl Evaluate {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        match self {
            Self::Variants(command) => command.execute(terminal),
            Self::Review(command) => command.execute(terminal),
            Self::Tagger(command) => command.execute(terminal),
            Self::Valency(command) => command.execute(terminal),
            Self::Coverage(command) => command.execute(terminal),
            Self::Propositions(command) => command.execute(terminal),
            Self::Annotation(command) => command.execute(terminal),
        }
    }
}

fn print_json(terminal: &Terminal, figures: &impl Serialize) -> Result<(), Failure> {
    let mut json =
        serde_json::to_value(figures).map_err(|error| Failure::Failed(error.to_string()))?;
    json["format_version"] = 1.into();
    terminal.print(&format!("{json:#}"))
}
