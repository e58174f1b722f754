//! Loading a run's folder, or a table that a person has worked in, into the database.

mod run;
mod sheet;
mod table;

use std::path::Path;

pub(crate) use self::run::read as read_run;
pub(crate) use self::sheet::WorkedTable;
use super::run_folder::RunRecord;
use crate::Observer;
use crate::files::{Encoding, InputError, Source, same_file, system};
use crate::formats::review::propositions;
use crate::lexicon::Proposer;
use crate::store::{Access, Loaded, Origin, Store, StoreError, TableLoadOptions, TableLoaded, at};

/// Two machines keep each other out only by the drive's locks, which not every drive has.
pub(crate) fn warn_of_network_drive(database: &Path, observer: &dyn Observer) {
    if system::is_on_network(database) {
        observer.warn(&format!(
            "{}: on a network drive, where a database is slow, and safe only if file locks work; keep it on a local disk, and \
             share it with `enrich serve`",
            database.display()
        ));
    }
}

#[derive(Debug, Default)]
pub(crate) struct LoadOutcome {
    /// What loading a run did. It is `None` for a table, and for the run that was loaded last.
    pub(crate) run: Option<Loaded>,
    /// The number of verdicts applied or, on a dry run, that there are to apply.
    pub(crate) decided: usize,
    pub(crate) refused: usize,
    /// What loading an edited export did, if the table was one.
    pub(crate) table: Option<TableLoaded>,
}

/// The options of `enrich load`.
#[derive(Clone, Copy, Default)]
pub(crate) struct LoadOptions<'a> {
    pub(crate) annotator: &'a str,
    pub(crate) encoding: Option<Encoding>,
    /// Whether to load a folder whose files are not those that its `run.json` lists.
    pub(crate) force: bool,
    /// A writing system to use in place of the run's own.
    pub(crate) writing_system: Option<&'a Path>,
    /// The options that say what an edited export, or a changed dictionary, may do.
    pub(crate) table: TableLoadOptions,
}

/// The tables of a run's folder that have been filled in.
pub(crate) fn read_verdicts(
    folder: &Path,
    options: LoadOptions<'_>,
    observer: &dyn Observer,
) -> Result<Vec<WorkedTable>, InputError> {
    let mut sheets = Vec::new();
    for table in RunRecord::read(folder)?.edited_tables(folder) {
        let sheet = WorkedTable::read(Source::read(&table)?, options.encoding, observer)?;
        if propositions::has_verdicts(&sheet.table) {
            sheets.push(sheet.with_verdicts()?);
        }
    }
    Ok(sheets)
}

/// Loads a run's folder with any verdicts in its tables, or one table. Every file is read before
/// the database is touched.
pub(crate) fn load(
    path: &Path,
    database: &Path,
    options: LoadOptions<'_>,
    observer: &dyn Observer,
) -> Result<LoadOutcome, InputError> {
    observer.begin("loading", 0);
    let open = |access| {
        let store = Store::open(database, access).map_err(at(database))?;
        warn_of_network_drive(database, observer);
        Ok::<_, InputError>(store)
    };
    if !path.is_dir() {
        let sheet = WorkedTable::read(Source::read(path)?, options.encoding, observer)?;
        return sheet.load(&mut open(Access::Write)?, database, options, observer);
    } else if options.table.is_dry_run {
        return Err(InputError::new(path, "--dry-run is for a table; nothing was loaded"));
    }
    let (mut run, sheets) =
        (read_run(path, options, observer)?, read_verdicts(path, options, observer)?);
    run.origin =
        origin_of(&RunRecord::read(path)?, run.proposer, database, options.table.keeps_missing);
    let mut store = open(Access::Create)?;
    sheets.iter().try_for_each(|sheet| sheet.check_verdicts(&store, database, observer))?;
    let loaded = store.load(&run, options.table.confirms_removals, options.annotator);
    let loaded = loaded.map_err(|error| match error {
        StoreError::UnconfirmedRemovals { .. } => at(path)(error),
        error => at(database)(error),
    })?;
    let mut outcome = LoadOutcome { run: loaded, ..LoadOutcome::default() };
    for sheet in &sheets {
        let [decided, refused] =
            sheet.apply_verdicts(&mut store, database, options.annotator, observer)?;
        outcome.decided += decided;
        outcome.refused += refused;
    }
    Ok(outcome)
}

/// What the lexicon of a run's folder is to a database.
fn origin_of(
    record: &RunRecord,
    proposer: Proposer,
    database: &Path,
    keeps_missing: bool,
) -> Origin {
    let lexicons = Vec::from_iter(record.inputs.iter().filter(|input| input.role == "lexicon"));
    let is_itself = matches!(&lexicons[..], [only] if same_file(only.path.as_ref(), database));
    if is_itself && proposer == Proposer::Run {
        return Origin::Itself;
    } else if lexicons.iter().any(|input| input.format == "database") {
        return Origin::Database;
    } else if keeps_missing
        || lexicons.is_empty()
        || !matches!(proposer, Proposer::Run | Proposer::Merge)
    {
        return Origin::Supplement;
    }
    let mut paths =
        Vec::from_iter(lexicons.iter().map(|input| input.path.trim_start_matches("./").to_owned()));
    // A merger of some files is another lexicon than those files themselves.
    paths.push(proposer.name());
    Origin::Files { paths }
}
