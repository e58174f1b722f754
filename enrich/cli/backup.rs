//! `enrich backup`

use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal};
use crate::jobs::backup;

/// Copy the workbench's database, even while it is being served
#[derive(Args)]
#[command(after_help = "Example:\n  enrich backup --db lexicon.db --out monday.db")]
pub(super) struct BackupCommand {
    /// The database
    #[arg(long, value_name = "FILE")]
    db: PathBuf,
    /// The copy, which must not exist yet
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

impl BackupCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        backup::back_up(&self.db, &self.out)?;
        terminal.print(&format!("Copied {} to {}", self.db.display(), self.out.display()))
    }
}
