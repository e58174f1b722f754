//! A table that a person has worked in: one with verdicts, or an export that was edited.

use std::collections::BTreeMap;
use std::path::Path;

use super::{LoadOptions, LoadOutcome, at, table};
use crate::Observer;
use crate::files::{Encoding, InputError, Source, Table};
use crate::formats::review::propositions::{self, VerdictRow};
use crate::lexicon::{UNPARTED_LIST, is_unparted_list};
use crate::store::Store;

pub(crate) struct WorkedTable {
    pub(super) table: Table,
    checksum: String,
    pub(crate) verdicts: Vec<VerdictRow>,
}

impl WorkedTable {
    pub(crate) fn read(
        source: Source,
        encoding: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        let checksum = source.checksum.clone();
        Ok(Self { checksum, table: Table::read(source, encoding, observer)?, verdicts: Vec::new() })
    }

    pub(super) fn with_verdicts(self) -> Result<Self, InputError> {
        Ok(Self { verdicts: propositions::read_verdicts(&self.table)?, ..self })
    }

    /// Loads the table as an edited export or as verdicts, whichever it is. `database` is the path
    /// of the `store`, for messages.
    pub(crate) fn load(
        self,
        store: &mut Store,
        database: &Path,
        options: LoadOptions<'_>,
        observer: &dyn Observer,
    ) -> Result<LoadOutcome, InputError> {
        if table::is_lexicon(&self.table) {
            let loaded = table::load(store, database, &self.table, options, observer)?;
            return Ok(LoadOutcome { table: Some(loaded), ..LoadOutcome::default() });
        }
        let is_neither = !propositions::has_verdicts(&self.table)
            && !propositions::is_table_of_propositions(&self.table);
        let sheet = match self.with_verdicts() {
            Err(error) if is_neither => {
                return Err(error.and("if this is an edited export, it lacks `lemma`"));
            }
            sheet => sheet?,
        };
        sheet.check_verdicts(store, database, observer)?;
        let [decided, refused] = match options.table.is_dry_run {
            true => [sheet.verdicts.len(), 0],
            false => sheet.apply_verdicts(store, database, options.annotator, observer)?,
        };
        Ok(LoadOutcome { decided, refused, ..LoadOutcome::default() })
    }

    pub(super) fn check_verdicts(
        &self,
        store: &Store,
        database: &Path,
        observer: &dyn Observer,
    ) -> Result<(), InputError> {
        let Self { table, verdicts, .. } = self;
        if let Some((line, cause)) = store.misnamed_row(verdicts).map_err(at(database))? {
            return Err(table.error(line, cause));
        }
        for VerdictRow { line, correction, .. } in verdicts {
            if correction.as_deref().is_some_and(is_unparted_list) {
                observer
                    .warn(&table.error(*line, format!("a correction {UNPARTED_LIST}")).to_string());
            }
        }
        Ok(())
    }

    /// Applies the verdicts. Returns how many were applied, and how many refused.
    pub(super) fn apply_verdicts(
        &self,
        store: &mut Store,
        database: &Path,
        annotator: &str,
        observer: &dyn Observer,
    ) -> Result<[usize; 2], InputError> {
        let name = self.table.path().file_name().unwrap_or_default().to_string_lossy();
        // Each person's verdicts are an action of their own, so that they keep the credit.
        let mut by_annotator: BTreeMap<Option<&str>, Vec<&VerdictRow>> = BTreeMap::new();
        for row in &self.verdicts {
            by_annotator.entry(row.annotator.as_deref()).or_default().push(row);
        }
        let (mut decided, mut refused) = (0, 0);
        for (named, rows) in by_annotator {
            let checksum = [&self.checksum, named.unwrap_or_default()].concat();
            let loaded = store.load_verdicts(&name, &checksum, &rows, named.unwrap_or(annotator));
            let loaded = loaded.map_err(at(database))?;
            for (line, cause) in &loaded.refused {
                observer
                    .warn(&self.table.error(*line, format!("not applied: {cause}")).to_string());
            }
            decided += loaded.decided;
            refused += loaded.refused.len();
        }
        Ok([decided, refused])
    }
}
