//! Between files and the workbench's database: loading, exporting and backing up.

mod download;
mod run_folder;
mod table;

use std::collections::BTreeMap;
use std::path::Path;

pub(crate) use self::download::{Download, Wanted, download};
pub(super) use self::run_folder::read as read_run;
pub(crate) use self::table::load_table;
use super::RunError;
use super::folder::Record;
use crate::Observer;
use crate::formats::review::propositions::{self, VerdictRow};
use crate::formats::review::rejections;
use crate::lexicon::{UNPARTED_LIST, is_unparted_list};
use crate::store::{Access, Loaded, Store, StoreError, TableLoaded, TableLoading};
use crate::text::{Encoding, InputError, Source, StagedFile, Table, same_file, system};

/// Puts the database's path before its error.
pub(crate) fn at(database: &Path) -> impl Fn(StoreError) -> InputError {
    move |error| InputError::new(database, error.to_string())
}

/// SQLite's write-ahead log needs memory that all its users share, which two machines do not have.
pub(crate) fn warn_of_network_drive(database: &Path, observer: &dyn Observer) {
    if system::is_on_network(database) {
        observer.warn(&format!(
            "{}: on a network drive, where a database can be damaged; keep it on a local disk, and \
             share it with `enrich serve`",
            database.display()
        ));
    }
}

#[derive(Debug, Default)]
pub(crate) struct Outcome {
    /// None for a table of verdicts, or for the run that was loaded last.
    pub(crate) run: Option<Loaded>,
    pub(crate) decided: usize,
    pub(crate) refused: usize,
    /// Only for an export that was edited.
    pub(crate) table: Option<TableLoaded>,
}

/// How to load.
#[derive(Clone, Copy, Default)]
pub(crate) struct Loading<'a> {
    pub(crate) annotator: &'a str,
    pub(crate) encoding: Option<Encoding>,
    /// Whether to load a folder whose files are not those that its `run.json` lists.
    pub(crate) force: bool,
    /// To use in place of the run's own.
    pub(crate) writing_system: Option<&'a Path>,
    /// For an export that was edited.
    pub(crate) table: TableLoading,
}

pub(super) struct Sheet {
    table: Table,
    checksum: String,
    pub(super) verdicts: Vec<VerdictRow>,
}

impl Sheet {
    fn read(
        path: &Path,
        encoding: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        let source = Source::read(path)?;
        Ok(Self {
            checksum: source.checksum.clone(),
            table: Table::read(source, encoding, observer)?,
            verdicts: Vec::new(),
        })
    }

    fn with_verdicts(self) -> Result<Self, InputError> {
        Ok(Self { verdicts: propositions::read_verdicts(&self.table)?, ..self })
    }
}

/// Those tables of a run's folder that have been filled in.
pub(super) fn read_verdicts(
    folder: &Path,
    loading: Loading<'_>,
    observer: &dyn Observer,
) -> Result<Vec<Sheet>, InputError> {
    let mut sheets = Vec::new();
    for table in Record::read(folder)?.edited_tables(folder) {
        let sheet = Sheet::read(&table, loading.encoding, observer)?;
        if propositions::has_verdicts(&sheet.table) {
            sheets.push(sheet.with_verdicts()?);
        }
    }
    Ok(sheets)
}

/// Loads a run's folder with any verdicts in its tables, one table of verdicts, or an export that
/// was edited. Every file is read before the database is touched.
pub(crate) fn load(
    path: &Path,
    database: &Path,
    loading: Loading<'_>,
    observer: &dyn Observer,
) -> Result<Outcome, InputError> {
    let annotator = loading.annotator;
    observer.begin("loading", 0);
    let run = path.is_dir().then(|| read_run(path, loading, observer)).transpose()?;
    let sheets = if path.is_dir() {
        read_verdicts(path, loading, observer)?
    } else {
        let sheet = Sheet::read(path, loading.encoding, observer)?;
        if table::is_lexicon(&sheet.table) {
            let mut store = Store::open(database, Access::Write).map_err(at(database))?;
            let loaded =
                load_table(&mut store, database, &sheet.table, loading.table, annotator, observer)?;
            return Ok(Outcome { table: Some(loaded), ..Outcome::default() });
        }
        vec![sheet.with_verdicts()?]
    };
    if loading.table.is_dry_run {
        return Err(InputError::new(
            path,
            "--dry-run is for an export that was edited; nothing was loaded",
        ));
    }

    let mut store =
        Store::open(database, if run.is_some() { Access::Create } else { Access::Write })
            .map_err(at(database))?;
    warn_of_network_drive(database, observer);
    for Sheet { table, verdicts, .. } in &sheets {
        if let Some((line, cause)) = store.misnamed_row(verdicts).map_err(at(database))? {
            return Err(table.error(line, cause));
        }
        for VerdictRow { line, correction, .. } in verdicts {
            if correction.as_deref().is_some_and(is_unparted_list) {
                observer
                    .warn(&table.error(*line, format!("a correction {UNPARTED_LIST}")).to_string());
            }
        }
    }
    let mut outcome = Outcome::default();
    if let Some(run) = &run {
        outcome.run = store.load(run, annotator).map_err(at(database))?;
    }
    for Sheet { table, checksum, verdicts } in &sheets {
        let name = table.path().file_name().unwrap_or_default().to_string_lossy();
        // Each person's verdicts are an action of their own, so that they keep the credit.
        let mut by_annotator: BTreeMap<Option<&str>, Vec<&VerdictRow>> = BTreeMap::new();
        for row in verdicts {
            by_annotator.entry(row.annotator.as_deref()).or_default().push(row);
        }
        for (named, rows) in by_annotator {
            let checksum = [checksum, named.unwrap_or_default()].concat();
            let loaded = store.load_verdicts(&name, &checksum, &rows, named.unwrap_or(annotator));
            let loaded = loaded.map_err(at(database))?;
            for (line, cause) in &loaded.refused {
                observer.warn(&table.error(*line, format!("not applied: {cause}")).to_string());
            }
            outcome.decided += loaded.decided;
            outcome.refused += loaded.refused.len();
        }
    }
    Ok(outcome)
}

/// Gives how many it wrote.
pub(crate) fn export_rejections(database: &Path, out: &Path) -> Result<usize, RunError> {
    if same_file(database, out) {
        return Err(InputError::would_be_replaced(database).into());
    }
    let all = Store::open(database, Access::Read).and_then(|store| store.rejections());
    let all = all.map_err(at(database))?;
    StagedFile::write(out, |file| rejections::write(file, &all))?.commit()?;
    Ok(all.len())
}

/// Safe while a server is running.
pub(crate) fn back_up(database: &Path, out: &Path) -> Result<(), RunError> {
    let store = Store::open(database, Access::Read).map_err(at(database))?;
    if out.exists() {
        return Err(InputError::new(
            out,
            "already exists, and a backup replaces nothing; give another --out",
        )
        .into());
    }
    Ok(StagedFile::made_by(out, |partial| store.copy_into(partial).map_err(std::io::Error::other))?
        .commit()?)
}
