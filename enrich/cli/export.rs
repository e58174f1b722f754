//! `enrich export`

use std::path::PathBuf;

use clap::Args;

use super::convert::Destination;
use super::{Failure, Terminal, flags};
use crate::pipeline::workbench::at;
use crate::store::{Access, Store};

/// Write the workbench's lexicon, with all that was accepted and edited
#[derive(Args)]
#[command(after_help = "Example:\n  enrich export --db lexicon.db --to tsv --out lexicon.tsv")]
pub(super) struct Export {
    /// The database
    #[arg(long, value_name = "FILE")]
    db: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: flags::Reading,
}

impl Export {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        // Any other lexicon would be converted as well, and the mistake would go unnoticed.
        Store::open(&self.db, Access::Read).map_err(at(&self.db))?;
        self.destination.write(std::slice::from_ref(&self.db), &self.reading, terminal)
    }
}
