//! `enrich apply`

use std::path::PathBuf;

use clap::Args;

use super::convert::Destination;
use super::{Failure, Terminal, flags};
use crate::files::{count, thousands};
use crate::jobs::apply::{Outcome, Threshold, apply};
use crate::jobs::load::LoadOptions;
use crate::propose::Applied;
use crate::report::ReportTable;
use crate::{Kind, Project};

/// Add a run's accepted and confident propositions to its lexicon
#[derive(Args)]
#[command(after_help = "Example:\n  enrich apply out/ --min-confidence 0.9 --out enriched.tsv")]
pub(super) struct ApplyCommand {
    /// A run's folder
    #[arg(value_name = "RUN_DIR")]
    run: PathBuf,
    /// The least confidence of a proposition that is applied, from 0 to 1
    #[arg(long, value_name = "P")]
    min_confidence: f64,
    /// Also apply confidences that only rank, and are no probabilities
    #[arg(long)]
    uncalibrated: bool,
    /// Of what nobody has decided, only these kinds, with commas [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    kinds: Vec<Kind>,
    #[command(flatten)]
    destination: Destination,
    /// Take a folder even if its files are not those that its run.json lists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    writing: flags::Writing,
}

impl ApplyCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let (project, target) = self.destination.project(Project::default())?;
        let threshold = Threshold {
            min_confidence: self.min_confidence,
            kinds: &self.kinds,
            takes_uncalibrated: self.uncalibrated,
        };
        let options = LoadOptions {
            annotator: "",
            encoding: None,
            force: self.force,
            writing_system: self.writing.writing_system.as_deref(),
            ..LoadOptions::default()
        };
        let outcome = apply(&self.run, &threshold, options, (&project, target), terminal)?;
        terminal.print(&format!("{}Wrote {}", describe(&outcome), project.out.display()))
    }
}

fn describe(Outcome { accepted, rejected, automatic, left_uncalibrated }: &Outcome) -> String {
    let mut text = String::new();
    if accepted + rejected > 0 {
        text += &format!(
            "Applied {} as validated, and left out {}\n",
            count(*accepted, "accepted proposition"),
            count(*rejected, "rejected one")
        );
    }
    text += &describe_automatic(automatic);
    if !left_uncalibrated.is_empty() {
        let by_kind =
            left_uncalibrated.iter().map(|(kind, left)| format!("{} {kind}", thousands(*left)));
        text += &format!(
            "Left out {} whose confidence only ranks ({}); review them, or give --uncalibrated\n",
            count(left_uncalibrated.values().sum(), "uncalibrated proposition"),
            Vec::from_iter(by_kind).join(", ")
        );
    }
    text
}

fn describe_automatic(Applied { kinds, uncalibrated, overruled }: &Applied) -> String {
    let total = kinds.values().map(|(applied, _)| applied).sum();
    let errors: f64 = kinds.values().map(|(_, errors)| errors).sum();
    let caption = format!(
        "Applied {} as automatic; expect about {}",
        count(total, "proposition"),
        count(errors.round() as usize, "error")
    );
    let rows = kinds.iter().map(|(kind, (applied, errors))| {
        vec![kind.to_string(), thousands(*applied), format!("{errors:.1}")]
    });
    let mut text = match total {
        0 => caption + "\n",
        _ => ReportTable::new(caption, &["Kind", "Applied", "Expected errors"], rows).plain(),
    };
    if *uncalibrated > 0 {
        text += &format!(
            "The confidences of {} of them are uncalibrated, so that estimate may be far off\n",
            thousands(*uncalibrated)
        );
    }
    if *overruled > 0 {
        text += &format!(
            "Left out {} that a validated fact or a likelier rival answers\n",
            thousands(*overruled)
        );
    }
    text
}
