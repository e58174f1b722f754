//! `enrich completions`

use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Arguments, Failure, Terminal};

/// Print the script that completes commands and flags in a shell
#[derive(Args)]
#[command(
    after_help = "Example:\n  enrich completions bash > ~/.local/share/bash-completion/completions/enrich"
)]
pub(super) struct CompletionsCommand {
    shell: Shell,
}

impl CompletionsCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        // The script is generated into memory, since the generator panics on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "enrich", &mut script);
        terminal.stream(|out| out.write_all(&script))
    }
}
