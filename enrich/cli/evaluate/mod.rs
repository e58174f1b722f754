//! `enrich evaluate`

mod variants;

use clap::Subcommand;

use super::{Failure, Terminal};

/// Measure how far the propositions can be trusted
#[derive(Subcommand)]
#[command(
    after_help = "Example:\n  enrich evaluate variants --lexicon lexicon.tsv --corpus texts/"
)]
pub(super) enum Evaluate {
    Variants(variants::Variants),
}

impl Evaluate {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        match self {
            Self::Variants(command) => command.execute(terminal),
        }
    }
}
