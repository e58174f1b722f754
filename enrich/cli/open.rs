//! `enrich open`

use std::fs::{self, File, TryLockError};
use std::io::{self, IsTerminal, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::path::{Path, PathBuf};

use clap::Args;

use super::{Failure, Terminal, interruption};
use crate::files::{OutputError, StagedFile, count};
use crate::jobs::load::warn_of_network_drive;
use crate::store::at;
use crate::workbench::folder::ProjectFolder;
use crate::workbench::{Key, Reporter, Workbench};

/// The port to try first. A browser remembers the annotator's name by address, so the port should
/// seldom change.
const USUAL_PORT: u16 = 8080;
/// The endings of two files in a project's folder: the lock that its server holds, and the address
/// at which that server listens, with its key.
const LOCK: &str = "open.lock";
const ADDRESS: &str = "open.address";

/// Work in the browser: add files, run, review, mend and download
#[derive(Args, Default)]
#[command(after_help = "Example:\n  enrich open old-french/")]
pub(super) struct OpenCommand {
    /// A folder, new or old, or a project file [default: this folder if it holds a project, or else enrich-project in your home]
    #[arg(value_name = "FOLDER")]
    folder: Option<PathBuf>,
    /// A loopback address; to share a database, see `enrich serve` [default: 127.0.0.1:8080, or any free port]
    #[arg(long, value_name = "ADDRESS:PORT")]
    listen: Option<SocketAddr>,
    /// Only print the address. It has a key, which ENRICH_KEY sets
    #[arg(long)]
    no_browser: bool,
    /// How the server starts the project's job.
    #[arg(long, hide = true)]
    job_for: Option<String>,
}

impl OpenCommand {
    /// Whether the program was started by a double click, as far as that can be told. A file manager
    /// gives its whole path, and either a console of its own or a desktop with no terminal at all.
    pub(super) fn is_double_click(words: &[std::ffi::OsString]) -> bool {
        let is_set = |name| std::env::var_os(name).is_some();
        let is_on_a_desktop = (is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")) && !is_set("TERM");
        let has_a_console = io::stdin().is_terminal() && io::stdout().is_terminal();
        matches!(words, [program] if Path::new(program).is_absolute())
            && (has_a_console || is_on_a_desktop)
    }

    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let folder =
            ProjectFolder::at(&self.folder.clone().unwrap_or_else(ProjectFolder::default_folder))?;
        if let Some(annotator) = &self.job_for {
            do_the_job(&folder, annotator);
            return Ok(());
        } else if self.listen.is_some_and(|address| !address.ip().is_loopback()) {
            let cause = "`open` listens on loopback only; to share a database, use `enrich serve`";
            return Err(Failure::WrongCall(cause.into()));
        }
        let [lock, address_file] = [LOCK, ADDRESS].map(|ending| {
            let stem = folder.project_file.file_stem().unwrap_or_default().display();
            folder.path.join(format!(".{stem}.{ending}"))
        });
        let Some(_lock) = take_lock(&lock).map_err(|error| OutputError::new(&lock, error))? else {
            let cause =
                "this folder is just being opened, or another account has it open; try again";
            let (address, key) =
                read_address(&address_file).ok_or(Failure::Failed(cause.into()))?;
            return self.show(address, &key, "it was open already", terminal);
        };
        folder.prepare()?;
        warn_of_network_drive(&folder.database, terminal);
        let cannot_listen =
            |error| Failure::Failed(format!("cannot listen: {error}; give another --listen"));
        let listener = self.bind().map_err(cannot_listen)?;
        let address = listener.local_addr().map_err(cannot_listen)?;
        let key = Key::make().map_err(Failure::Failed)?;
        write_address(&address_file, address, &key)
            .map_err(|error| OutputError::new(&address_file, error))?;
        let remark =
            format!("the project is in {}; Ctrl-C stops the server", folder.path.display());
        let database = folder.database.clone();
        let workbench = Workbench::of_folder(folder, Key::new(key.secret().into()));
        let workbench = workbench.map_err(at(&database))?;
        self.show(address, &key, &remark, terminal)?;
        workbench
            .serve(listener)
            .map_err(|error| Failure::Failed(format!("the server stopped: {error}")))
    }

    fn bind(&self) -> io::Result<TcpListener> {
        let on_port = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        self.listen.map_or_else(|| on_port(USUAL_PORT).or_else(|_| on_port(0)), TcpListener::bind)
    }

    fn show(
        &self,
        address: SocketAddr,
        key: &Key,
        remark: &str,
        terminal: &Terminal,
    ) -> Result<(), Failure> {
        terminal.print(&format!("Open {} ({remark})", key.url(address)))?;
        if !self.no_browser && open::that_detached(key.url_with_ticket(address)).is_err() {
            crate::Observer::warn(
                terminal,
                "no browser could be started; copy the address into one",
            );
        }
        Ok(())
    }
}

/// Notes where the server listens and its key, in a file that only this account can read.
fn write_address(path: &Path, address: SocketAddr, key: &Key) -> io::Result<()> {
    // A temporary file is made private, and keeps that when it is renamed.
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    write!(file, "{address} {}", key.secret())?;
    file.persist(path).map(drop).map_err(io::Error::from)
}

fn read_address(path: &Path) -> Option<(SocketAddr, Key)> {
    let content = fs::read_to_string(path).ok()?;
    let (address, secret) = content.split_once(' ')?;
    Some((address.parse().ok()?, Key::new(secret.into())))
}

/// Locks a file, or returns `None` if another process holds the lock. The system frees it when its
/// holder ends, in whatever way.
fn take_lock(path: &Path) -> io::Result<Option<File>> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let file = File::options().write(true).create(true).truncate(false).open(path)?;
    Ok((!matches!(file.try_lock(), Err(TryLockError::WouldBlock))).then_some(file))
}

fn do_the_job(folder: &ProjectFolder, annotator: &str) {
    interruption::discard_partial_files_on_signal();
    std::thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        StagedFile::discard_all_and(|| std::process::exit(1));
    });
    let reporter = Reporter::new(folder);
    let outcome = folder.run(annotator, &reporter, |imported| reporter.imported(imported));
    let outcome = outcome.map(|outcome| match outcome.run {
        Some(loaded) => format!("{} to review", count(loaded.pending, "proposition")),
        None => "Nothing has changed since the last run".to_owned(),
    });
    reporter.finish(outcome);
}
