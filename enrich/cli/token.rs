//! `enrich token`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::{Failure, Terminal};
use crate::store::{Access, Store, at};

/// Manage the annotators' access tokens for a shared server
#[derive(Args)]
#[command(after_help = "Example:\n  enrich token add NAME --db lexicon.db")]
pub(super) struct TokenCommand {
    /// What to do
    action: TokenAction,
    /// The annotator, as the history will name them
    #[arg(required_if_eq_any = [("action", "add"), ("action", "revoke")])]
    name: Option<String>,
    /// The database
    #[arg(long, value_name = "FILE")]
    db: PathBuf,
}

#[derive(Clone, Copy, ValueEnum)]
enum TokenAction {
    /// Print a new token, once; it replaces any that the annotator had
    Add,
    /// End a token, at once even on a running server
    Revoke,
    /// Name those who have one
    List,
}

impl TokenCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let name = self.name.as_deref().unwrap_or_default().trim();
        let access =
            if matches!(self.action, TokenAction::List) { Access::Read } else { Access::Write };
        let printed = Store::open(&self.db, access).and_then(|store| match self.action {
            TokenAction::Add => store.issue_token(name),
            TokenAction::Revoke => {
                store.revoke_token(name).map(|()| format!("Revoked the token of {name}"))
            }
            TokenAction::List => store.token_holders().map(|names| names.join("\n")),
        });
        terminal.print(&printed.map_err(at(&self.db))?)
    }
}
