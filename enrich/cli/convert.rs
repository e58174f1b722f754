//! `enrich convert`

use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal, flags};
use crate::Project;
use crate::formats::Target;
use crate::pipeline::convert::convert;
use crate::text::count;

/// Write a lexicon in another format
#[derive(Args)]
#[command(after_help = "Example:\n  enrich convert lefff/src --to tsv --out lefff.tsv")]
pub(super) struct Convert {
    /// Lexicons or folders of them, which are joined
    #[arg(value_name = "PATH", required = true)]
    lexicon: Vec<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: flags::Reading,
}

#[derive(Args)]
pub(super) struct Destination {
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Target,
    /// The file or, for alexina, the folder
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
}

impl Convert {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        self.destination.write(&self.lexicon, &self.reading, terminal)
    }
}

impl Destination {
    pub(super) fn write(
        &self,
        lexicon: &[PathBuf],
        reading: &flags::Reading,
        terminal: &Terminal,
    ) -> Result<(), Failure> {
        let mut project = Project::default();
        project.lexicon = lexicon.to_vec();
        project.out.clone_from(&self.out);
        reading.apply(&mut project);
        let lexemes = count(convert(&project, self.to, terminal)?, "lexeme");
        terminal.print(&format!("Wrote {lexemes} to {}", self.out.display()))
    }
}
