//! `enrich serve`

use std::net::TcpListener;
use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal};
use crate::jobs::load::warn_of_network_drive;
use crate::store::{Access, PublicView, Store, at};
use crate::workbench::{Admission, Key, Policy, Workbench};

/// Serve a database for review and editing, alone or to a team
#[derive(Args)]
#[command(after_help = "Examples:
  enrich serve --db lexicon.db
  enrich serve --db lexicon.db --listen 0.0.0.0:8080 --read-only --host lexicon.example.org")]
pub(super) struct ServeCommand {
    /// The database that `enrich load` made
    #[arg(long, value_name = "FILE")]
    db: PathBuf,
    /// On loopback the printed address has a key, which ENRICH_KEY sets. Beyond it, each annotator needs a token: see `enrich token`
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:8080")]
    listen: String,
    /// Allow no change, and need no key or token: for public search
    #[arg(long)]
    read_only: bool,
    /// Show corpus lines to the public too, from which whole texts can be pieced together
    #[arg(long, requires = "read_only")]
    corpus_lines: bool,
    /// A host name that the server is reached by; tokens are then needed on loopback too
    #[arg(long, value_name = "NAME")]
    host: Vec<String>,
    /// Need tokens in any case
    #[arg(long)]
    require_token: bool,
}

impl ServeCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let holders = Store::open(&self.db, Access::Read)
            .and_then(|store| store.token_holders())
            .map_err(at(&self.db))?;
        warn_of_network_drive(&self.db, terminal);
        let cannot_listen = |error: std::io::Error| match error.kind() {
            std::io::ErrorKind::InvalidInput => {
                Failure::WrongCall(format!("--listen {}: write ADDRESS:PORT", self.listen))
            }
            _ => Failure::Failed(format!(
                "cannot listen on {}: {error}; give another --listen",
                self.listen
            )),
        };
        let listener = TcpListener::bind(&self.listen).map_err(cannot_listen)?;
        let address = listener.local_addr().map_err(cannot_listen)?;
        let on_loopback = address.ip().to_canonical().is_loopback();
        // A host name on loopback means a proxy in front, through which anyone may come.
        let reachable = !on_loopback || !self.host.is_empty();
        let needs_token = self.require_token || (reachable && !self.read_only);
        if needs_token && holders.is_empty() {
            return Err(Failure::Failed(format!(
                "others can reach this server, so annotators need tokens; make one with `enrich token add NAME --db {}`, \
                 or give --read-only",
                self.db.display()
            )));
        }
        let mut url = format!("http://{address}/");
        let admission = if needs_token {
            Admission::Tokens
        } else if self.read_only {
            Admission::Public(PublicView { has_corpus_lines: self.corpus_lines })
        } else {
            let key = Key::make().map_err(Failure::Failed)?;
            url = key.url(address);
            Admission::Key(key)
        };
        let policy =
            Policy { on_loopback, admission, read_only: self.read_only, hosts: self.host.clone() };
        let workbench = Workbench::open(&self.db, policy).map_err(at(&self.db))?;
        terminal.print(&format!("Open {url} (Ctrl-C stops the server)"))?;
        workbench
            .serve(listener)
            .map_err(|error| Failure::Failed(format!("the server stopped: {error}")))
    }
}
