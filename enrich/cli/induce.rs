//! `enrich induce`

use std::path::PathBuf;

use clap::Args;

use super::convert::mention_skipped;
use super::{Failure, Terminal, flags};
use crate::files::{count, thousands};
use crate::formats::OutputFormat;
use crate::formats::lexicon::alexina;
use crate::jobs::convert::convert;

/// Find the inflection classes in a list of forms, for Alexina
#[derive(Args)]
#[command(after_help = "Example:\n  enrich induce freeling.txt.gz --language es --out es/")]
pub(super) struct InduceCommand {
    /// Forms with their lemmas and tags, in any column order, or any other lexicon
    #[arg(value_name = "FILE", required = true)]
    lexicon: Vec<PathBuf>,
    /// The folder to write
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    language: flags::Language,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl InduceCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let mut project = self.reading.project(&self.lexicon);
        project.out.clone_from(&self.out);
        self.language.apply(&mut project);
        let converted = convert(&project, OutputFormat::alexina(), None, terminal)?;
        let lexemes: Vec<_> = converted.lexicon.lexemes().iter().collect();
        let induced = alexina::induce(&lexemes);
        let covered = induced.members.iter().flatten().count();
        terminal.print(&format!(
            "{} {} {} of {}; the forms of the others are listed\n{}Open {}",
            thousands(induced.classes.len()),
            if induced.classes.len() == 1 { "class covers" } else { "classes cover" },
            thousands(covered),
            count(lexemes.len(), "lexeme"),
            mention_skipped(&converted),
            self.out
                .join(format!("morpho.{}", project.language(&converted.lexicon.writing)))
                .display()
        ))
    }
}
