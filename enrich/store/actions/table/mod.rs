//! Taking back a table that was exported and then edited, as one action.
//!
//! This is a merge of three versions, row by row: the export, the table and the database. A row
//! that only the table changed is applied, and one that the database changed is never overwritten.

mod exports;
mod fingerprint;
mod pairing;
mod row;

use std::path::Path;

use rusqlite::Connection;
use rustc_hash::FxHashSet;
use serde::Serialize;

use self::exports::{Exported, ExportedRow};
use self::fingerprint::{Columns, Fingerprint};
use crate::lexicon::{Lexeme, LexemeId, Lexicon};
use crate::store::journal::Action;
use crate::store::rows::{lexemes, names};
use crate::store::views::history::ChangedLexeme;
use crate::store::views::lexicon;
use crate::store::{Result, Sql, Store, StoreError};
use crate::text::{count, straight_apostrophes};

/// A table may lack this many rows, or half of them, before it is taken for a part of the lexicon.
const FEW_REMOVALS: usize = 3;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TableLoadOptions {
    pub(crate) is_dry_run: bool,
    /// Whether rows that the table lacks stay in the database.
    pub(crate) keeps_missing: bool,
    /// Whether to believe a table that lacks most rows, or whose export is not known.
    pub(crate) force: bool,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct TableLoaded {
    pub(crate) changes: Vec<ChangedLexeme>,
    /// Rows that both the table and the database have changed.
    pub(crate) conflicts: Vec<KeptRow>,
    /// Rows that only the database has changed.
    pub(crate) outdated: Vec<KeptRow>,
    /// Whether the table's export was found. Without it, a table removes nothing, and corrects no
    /// lexeme that a person has changed.
    pub(crate) is_export_known: bool,
    pub(crate) action: Option<i64>,
}

/// A lexeme that stays as the database has it.
#[derive(Debug, Serialize)]
pub(crate) struct KeptRow {
    /// The row's line in the table, or `None` if the table lacks the row.
    pub(crate) line: Option<usize>,
    pub(crate) lexeme: String,
    /// The last change to the lexeme in the database, in words.
    pub(crate) since: String,
}

/// The changes to make. Each row of the table is paired with the id of its lexeme, unless it is
/// new.
#[derive(Default)]
struct Plan {
    removals: Vec<i64>,
    rows: Vec<(LexemeId, Option<i64>)>,
    /// The rows to record as an export, against which later edits of the table will be compared.
    noted: Exported,
}

impl Store {
    /// Applies the edits of `table`, which was read from `path`. If any row cannot be applied,
    /// nothing is changed.
    pub(crate) fn load_table(
        &mut self,
        table: &Lexicon,
        path: &Path,
        options: TableLoadOptions,
        annotator: &str,
    ) -> Result<TableLoaded> {
        let mut action = self.begin(annotator)?;
        let merge = Merge::new(&action.db, table, path, options)?;
        let (Plan { removals, rows, mut noted }, mut loaded) = merge.plan(&action.db, options)?;
        let ids = action.apply_rows(table, &merge.current, &removals, &rows)?;
        for (&(row, _), lexeme) in rows.iter().zip(ids) {
            noted.insert(lexeme, merge.as_noted(row, lexeme));
        }
        loaded.changes = action.changed_lexemes()?;
        if !options.is_dry_run && !loaded.changes.is_empty() {
            if loaded.is_export_known {
                exports::note(&action.db, &noted, path, Some(action.id))?;
            }
            let changed = count(loaded.changes.len(), "lexeme");
            let file = path.file_name().unwrap_or_default().display();
            loaded.action = action.commit(&format!("changed {changed} by the table {file}"))?;
        }
        Ok(loaded)
    }
}

/// The three versions of the lexicon: the edited table, its export, and the database.
struct Merge<'a> {
    table: &'a Lexicon,
    /// The fingerprint of each row of the table.
    fingerprints: Vec<Fingerprint>,
    columns: Columns,
    exported: Exported,
    is_export_known: bool,
    current: Lexicon,
}

impl<'a> Merge<'a> {
    fn new(
        db: &Connection,
        table: &'a Lexicon,
        path: &Path,
        options: TableLoadOptions,
    ) -> Result<Self> {
        let fingerprints =
            Vec::from_iter(table.lexemes().iter().map(|row| Fingerprint::of(table, row)));
        let current = lexicon::lexicon(db)?;
        let origin = exports::origin_of(db, table, &fingerprints, path)?;
        let is_export_known = origin.is_some() || options.force;
        let exported = match origin {
            Some(exported) => exported,
            None => exports::rows_of(db, &current)?,
        };
        let columns = Columns::of(table);
        Ok(Self { table, fingerprints, columns, exported, is_export_known, current })
    }

    fn plan(&self, db: &Connection, options: TableLoadOptions) -> Result<(Plan, TableLoaded)> {
        let is_whole = self.is_export_known && !options.keeps_missing;
        let paired = match is_whole {
            true => pairing::pair(self.table, &self.fingerprints, &self.exported),
            false => pairing::by_name(self.table, &self.exported),
        };
        let mut plan = Plan { noted: self.exported.clone(), ..Plan::default() };
        let mut loaded =
            TableLoaded { is_export_known: self.is_export_known, ..Default::default() };
        for (id, row) in self.table.in_file_order() {
            let edited = Some(self.version(row, &self.fingerprints[id]));
            // A row that was not exported may have been added to both the table and the database.
            let lexeme = paired[id].or(self.stored_id(db, row)?);
            let Some(lexeme) = lexeme else {
                plan.rows.push((id, None));
                continue;
            };
            let (exported, now) = (self.as_exported(lexeme), self.as_it_is(db, lexeme)?);
            let is_unchanged = paired[id].is_some()
                && now == exported
                && (self.is_export_known || lexemes::last_change(db, lexeme)?.is_none());
            if edited == now {
                plan.noted.insert(lexeme, self.as_noted(id, lexeme));
            } else if is_unchanged {
                plan.rows.push((id, Some(lexeme)));
            } else {
                let list =
                    if edited == exported { &mut loaded.outdated } else { &mut loaded.conflicts };
                list.push(kept_row(db, lexeme, Some(row.line), row.to_string())?);
            }
        }
        let present = FxHashSet::from_iter(paired.into_iter().flatten());
        for (&lexeme, row) in
            self.exported.iter().filter(|(id, _)| is_whole && !present.contains(id))
        {
            let now = self.as_it_is(db, lexeme)?;
            let is_renamed_in_both =
                now.as_ref().is_some_and(|now| self.table.find(&now.name, &now.upos).is_some());
            if now.is_none() {
                plan.noted.remove(&lexeme);
            } else if self.is_as_exported(db, lexeme)? {
                plan.noted.remove(&lexeme);
                plan.removals.push(lexeme);
            } else if !is_renamed_in_both {
                let name = format!("{} {}", row.name, row.upos);
                loaded.conflicts.push(kept_row(db, lexeme, None, name)?);
            }
        }
        if plan.removals.len() > FEW_REMOVALS.max(self.exported.len() / 2) && !options.force {
            return Err(StoreError::InvalidRow {
                line: None,
                cause: format!(
                    "it lacks {} of the {} that were exported; give --keep-missing if it is only a part \
                     of the lexicon, or --force to remove them",
                    count(plan.removals.len(), "row"),
                    self.exported.len()
                ),
            });
        }
        Ok((plan, loaded))
    }

    fn stored_id(&self, db: &Connection, row: &Lexeme) -> Result<Option<i64>> {
        // The database has candidates too, which are no part of the lexicon.
        match self.current.find(&row.lemma, &row.upos) {
            Some(_) => names::find(db, &row.lemma, &row.upos),
            None => Ok(None),
        }
    }

    /// A row, restricted to the columns that the table has.
    fn version(&self, lexeme: &Lexeme, fingerprint: &Fingerprint) -> ExportedRow {
        let name = straight_apostrophes(&lexeme.lemma).into_owned();
        let fingerprint = fingerprint.within(&self.columns);
        ExportedRow { name, upos: lexeme.upos.clone(), fingerprint }
    }

    fn as_exported(&self, lexeme: i64) -> Option<ExportedRow> {
        let row = self.exported.get(&lexeme)?;
        Some(ExportedRow { fingerprint: row.fingerprint.within(&self.columns), ..row.clone() })
    }

    /// A lexeme as the database has it now, or `None` if it has been removed or fused.
    fn in_database(&self, db: &Connection, lexeme: i64) -> Result<Option<&Lexeme>> {
        let sql = "SELECT lemma, upos FROM lexemes WHERE id = ? AND NOT removed";
        let name: Option<(String, String)> = db.first(sql, [lexeme], |row| row.try_into())?;
        let id = name.and_then(|(lemma, upos)| self.current.find(&lemma, &upos));
        Ok(id.map(|id| &self.current[id]))
    }

    fn as_it_is(&self, db: &Connection, lexeme: i64) -> Result<Option<ExportedRow>> {
        let stored = self.in_database(db, lexeme)?;
        Ok(stored.map(|stored| self.version(stored, &Fingerprint::of(&self.current, stored))))
    }

    /// Whether a lexeme is unchanged since the export. Every column counts, since a removal also
    /// deletes those that the table lacks.
    fn is_as_exported(&self, db: &Connection, lexeme: i64) -> Result<bool> {
        let stored = self.in_database(db, lexeme)?;
        Ok(stored.map(|stored| ExportedRow::of(&self.current, stored)).as_ref()
            == self.exported.get(&lexeme))
    }

    fn as_noted(&self, row: LexemeId, lexeme: i64) -> ExportedRow {
        let mut noted = ExportedRow::of(self.table, &self.table[row]);
        if let Some(exported) = self.exported.get(&lexeme) {
            noted.fingerprint =
                noted.fingerprint.completed_by(&exported.fingerprint, &self.columns);
        }
        noted
    }
}

fn kept_row(db: &Connection, id: i64, line: Option<usize>, lexeme: String) -> Result<KeptRow> {
    let since = lexemes::last_change(db, id)?.unwrap_or_else(|| "a run was loaded".to_owned());
    Ok(KeptRow { line, lexeme, since })
}

impl Action<'_> {
    /// Applies the removals and the rows, and returns the id of each row's lexeme. All names are
    /// settled first, since any row may link to any other.
    fn apply_rows(
        &mut self,
        table: &Lexicon,
        current: &Lexicon,
        removals: &[i64],
        rows: &[(LexemeId, Option<i64>)],
    ) -> Result<Vec<i64>> {
        let mut before = Vec::new();
        for (_, lexeme) in rows {
            let name = lexeme.map(|lexeme| names::of(&self.db, lexeme)).transpose()?;
            before.push(name.and_then(|name| current.find(&name.lemma, &name.upos)));
        }
        for &lexeme in removals {
            self.remove(lexeme)?;
        }
        let mut ids = Vec::new();
        for (&(row, lexeme), before) in rows.iter().zip(&before) {
            let stored = lexeme.zip(before.map(|id| &current[id]));
            ids.push(self.name_row(&table[row], stored).map_err(at_line(&table[row]))?);
        }
        let blank = Lexeme::default();
        for ((&(row, _), before), &lexeme) in rows.iter().zip(before).zip(&ids) {
            let stored = before.map_or(&blank, |id| &current[id]);
            self.fill_row(lexeme, (current, stored), (table, &table[row]))
                .map_err(at_line(&table[row]))?;
        }
        Ok(ids)
    }
}

fn at_line(row: &Lexeme) -> impl Fn(StoreError) -> StoreError {
    move |error| match error.is_refusal() {
        true => StoreError::InvalidRow { line: Some(row.line), cause: error.to_string() },
        false => error,
    }
}
