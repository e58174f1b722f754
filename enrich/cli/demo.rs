//! `enrich demo`

use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal, run};

/// Run the main job on a small built-in sample of Old French
#[derive(Args)]
#[command(after_help = "Example:\n  enrich demo --out demo/")]
pub(super) struct DemoCommand {
    /// The folder for the sample and the results
    #[arg(long, value_name = "DIR", default_value = "enrich-demo")]
    out: PathBuf,
}

impl DemoCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let run = crate::demo(&self.out, terminal)?;
        terminal.print(&run::describe(&run.summary, &self.out))
    }
}
