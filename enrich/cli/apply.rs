//! `enrich apply`

use std::path::PathBuf;

use clap::Args;

use super::convert::Destination;
use super::{Failure, Terminal, flags};
use crate::propose::Applied;
use crate::report::Table;
use crate::tasks::apply::{Threshold, apply};
use crate::text::{count, thousands};
use crate::workbench::LoadOptions;
use crate::{Kind, Project};

/// Add a run's confident propositions to its lexicon, with no review
#[derive(Args)]
#[command(after_help = "Example:\n  enrich apply out/ --min-confidence 0.9 --out enriched.tsv")]
pub(super) struct Apply {
    /// A run's folder
    #[arg(value_name = "RUN_DIR")]
    run: PathBuf,
    /// The least confidence of a proposition that is applied, from 0 to 1
    #[arg(long, value_name = "P")]
    min_confidence: f64,
    /// Only these kinds, with commas [default: all]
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

impl Apply {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let (project, target) = self.destination.project(Project::default())?;
        let threshold = Threshold { min_confidence: self.min_confidence, kinds: &self.kinds };
        let options = LoadOptions {
            annotator: "",
            encoding: None,
            force: self.force,
            writing_system: self.writing.writing_system.as_deref(),
            ..LoadOptions::default()
        };
        let applied = apply(&self.run, &threshold, options, (&project, target), terminal)?;
        terminal.print(&format!("{}Wrote {}", describe(&applied), project.out.display()))
    }
}

fn describe(Applied { kinds, uncalibrated, overruled }: &Applied) -> String {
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
        _ => Table::new(caption, &["Kind", "Applied", "Expected errors"], rows).plain(),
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
