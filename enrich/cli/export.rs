//! `enrich export`

use std::path::PathBuf;

use clap::Args;

use super::convert::Destination;
use super::{Failure, Terminal, flags};
use crate::files::{count, extension_of};
use crate::jobs::export::export_rejections;
use crate::store::{Access, Store, at};

/// Write a database's lexicon, with all that was accepted and edited
#[derive(Args)]
#[command(after_help = "Examples:
  enrich export --db lexicon.db --to tsv --out lexicon.tsv
  enrich export --db lexicon.db --rejections --out rejections.tsv")]
pub(super) struct ExportCommand {
    /// The database
    #[arg(long, value_name = "FILE")]
    db: PathBuf,
    /// Write what was rejected instead, as a table that `enrich load` takes into any database
    #[arg(long, conflicts_with = "to")]
    rejections: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl ExportCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let out = &self.destination.out;
        if self.rejections {
            if ["csv", "xlsx"].contains(&&*extension_of(out)) {
                return Err(Failure::WrongCall(
                    "rejections are written as TSV; end --out in .tsv".into(),
                ));
            }
            let written = count(export_rejections(&self.db, out)?, "rejection");
            return terminal.print(&format!("Wrote {written} to {}", out.display()));
        }
        let stamp = Store::open(&self.db, Access::Read).and_then(|store| store.stamp());
        let stamp = Some(stamp.map_err(at(&self.db))?);
        self.destination.write(std::slice::from_ref(&self.db), &self.reading, stamp, terminal)
    }
}
