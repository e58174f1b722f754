//! `enrich export`

use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal};
use crate::Project;
use crate::formats::Target;
use crate::pipeline::workbench::{self, at};
use crate::store::{Access, Store};
use crate::text::count;

/// Write the workbench's lexicon, with all that was accepted and edited
#[derive(Args)]
#[command(after_help = "Example:\n  enrich export --db lexicon.db --to tsv --out lexicon.tsv")]
pub(super) struct Export {
    /// The database
    #[arg(long, value_name = "FILE")]
    db: PathBuf,
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Target,
    /// Where to write it
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
}

impl Export {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        // Any other lexicon would be converted as well, and the mistake would go unnoticed.
        Store::open(&self.db, Access::Read).map_err(at(&self.db))?;
        let mut project = Project::default();
        project.lexicon.push(self.db.clone());
        project.out.clone_from(&self.out);
        let lexemes = count(workbench::convert(&project, self.to, terminal)?, "lexeme");
        terminal.print(&format!("Wrote {lexemes} to {}", self.out.display()))
    }
}
