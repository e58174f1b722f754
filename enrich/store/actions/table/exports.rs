//! Remembering what each exported table said, so that its edits can be told from the database's.
//!
//! The table itself carries no mark: it stays the plain lexicon, for git and for other tools.

use std::collections::BTreeMap;
use std::path::Path;

use rusqlite::{Connection, TransactionBehavior, params};

use super::fingerprint::{Columns, Fingerprint};
use crate::lexicon::{Lexeme, Lexicon};
use crate::store::rows::names;
use crate::store::{Access, Result, Sql, Store, StoreError, schema};
use crate::text::straight_apostrophes;

/// A table is matched to an export of the same name, unless another export is nearer to it by more
/// than this many values.
const TRUST_IN_NAME: i64 = 3;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct ExportedRow {
    /// The lemma, with straight apostrophes.
    pub(super) name: String,
    pub(super) upos: String,
    pub(super) fingerprint: Fingerprint,
}

impl ExportedRow {
    pub(super) fn of(lexicon: &Lexicon, lexeme: &Lexeme) -> Self {
        let name = straight_apostrophes(&lexeme.lemma).into_owned();
        Self { name, upos: lexeme.upos.clone(), fingerprint: Fingerprint::of(lexicon, lexeme) }
    }
}

/// The rows of one export, by the id of their lexeme.
pub(super) type Exported = BTreeMap<i64, ExportedRow>;

impl Store {
    /// Records that the `lexicon` of the database at `path` has been written as a table. Returns
    /// whether it could: a database that is read-only or of an earlier release is left as it is.
    pub(crate) fn note_export_at(path: &Path, lexicon: &Lexicon, table: &Path) -> Result<bool> {
        if !schema::is_current(path)? {
            return Ok(false);
        }
        match Self::open(path, Access::Write) {
            Err(StoreError::ReadOnly) => Ok(false),
            store => store?.note_export(lexicon, table).map(|()| true),
        }
    }

    pub(crate) fn note_export(&mut self, lexicon: &Lexicon, table: &Path) -> Result<()> {
        let db = self.connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        note(&db, &rows_of(&db, lexicon)?, table, None)?;
        Ok(db.commit()?)
    }

    /// The number that the next export will have.
    pub(crate) fn next_export(&self) -> Result<i64> {
        let sql = "SELECT coalesce(max(id), 0) + 1 FROM exports";
        Ok(self.connection.value(sql, [])?.unwrap_or(1))
    }
}

pub(super) fn rows_of(db: &Connection, lexicon: &Lexicon) -> Result<Exported> {
    let mut rows = Exported::new();
    for lexeme in lexicon.lexemes() {
        if let Some(id) = names::find_by_any_name(db, &lexeme.lemma, &lexeme.upos)? {
            rows.insert(id, ExportedRow::of(lexicon, lexeme));
        }
    }
    Ok(rows)
}

/// Records an export, as its differences from the one before. A table that an `action` has loaded
/// back is recorded too, since its owner may go on editing it.
pub(super) fn note(
    db: &Connection,
    rows: &Exported,
    table: &Path,
    action: Option<i64>,
) -> Result<()> {
    let last = replay(db, i64::MAX)?;
    let sql = "INSERT INTO exports (path, action) VALUES (?, ?)";
    db.run(sql, params![absolute(table), action])?;
    let (export, sql) =
        (db.last_insert_rowid(), "INSERT INTO exported_rows VALUES (?, ?, ?, ?, ?)");
    for (lexeme, row) in rows.iter().filter(|(lexeme, row)| last.get(lexeme) != Some(row)) {
        db.run(sql, params![export, lexeme, row.name, row.upos, row.fingerprint.to_bytes()])?;
    }
    for (lexeme, row) in last.iter().filter(|(lexeme, _)| !rows.contains_key(lexeme)) {
        db.run(sql, params![export, lexeme, row.name, row.upos, None::<Vec<u8>>])?;
    }
    Ok(())
}

fn absolute(table: &Path) -> String {
    table.canonicalize().as_deref().unwrap_or(table).to_string_lossy().into_owned()
}

/// The rows in which an export differs from the one before.
fn differences(db: &Connection, export: i64) -> Result<Vec<(i64, Option<ExportedRow>)>> {
    let sql = "SELECT lexeme, name, upos, fingerprint FROM exported_rows WHERE export = ?";
    db.all(sql, [export], |row| {
        let (lexeme, name, upos, bytes): (_, _, _, Option<Vec<u8>>) = row.try_into()?;
        let fingerprint = bytes.as_deref().map(Fingerprint::from_bytes);
        Ok((lexeme, fingerprint.map(|fingerprint| ExportedRow { name, upos, fingerprint })))
    })
}

fn replay(db: &Connection, last: i64) -> Result<Exported> {
    let mut rows = Exported::new();
    let sql = "SELECT id FROM exports WHERE id <= ? ORDER BY id";
    for export in db.all(sql, [last], |row| row.get(0))? {
        for (lexeme, row) in differences(db, export)? {
            match row {
                Some(row) => rows.insert(lexeme, row),
                None => rows.remove(&lexeme),
            };
        }
    }
    Ok(rows)
}

struct Candidate {
    export: i64,
    /// The number of values in which the export differs from the table, less a constant that is the
    /// same for all exports.
    distance: i64,
    /// 2 if the export was written to the table's own path, 1 if to its name in another folder, and
    /// otherwise 0.
    likeness_of_name: u8,
    has_come_back: bool,
}

/// The export that a table was made from, which is the nearest in content. A tie goes to the last
/// export that was written under the table's name, or else to the earliest, which at worst finds a
/// conflict where there is none. A table that was loaded back wins only if it is nearer, since this
/// may be another copy.
pub(super) fn origin_of(
    db: &Connection,
    table: &Lexicon,
    fingerprints: &[Fingerprint],
    path: &Path,
) -> Result<Option<Exported>> {
    let columns = Columns::of(table);
    let cost = |row: &ExportedRow| {
        let exported = row.fingerprint.within(&columns);
        match table.find(&row.name, &row.upos).map(|id| &fingerprints[id]) {
            // Distances are relative to an empty export, against which this row of the table would
            // count as wholly new.
            Some(now) => now.distance(&exported) as i64 - (1 + now.len()) as i64,
            None => 1 + exported.len() as i64,
        }
    };
    let sql =
        "SELECT id, path, action IS NOT NULL, EXISTS (SELECT 1 FROM actions WHERE undoes = action)
               FROM exports ORDER BY id";
    let exports: Vec<(i64, String, bool, bool)> = db.all(sql, [], |row| row.try_into())?;
    let (mut costs, mut distance, mut candidates) = (BTreeMap::new(), 0, Vec::new());
    for (export, written_to, has_come_back, is_undone) in exports {
        for (lexeme, row) in differences(db, export)? {
            let cost = row.as_ref().map_or(0, cost);
            distance += cost - costs.insert(lexeme, cost).unwrap_or(0);
        }
        let likeness_of_name = u8::from(written_to == absolute(path))
            + u8::from(Path::new(&written_to).file_stem() == path.file_stem());
        if !is_undone {
            candidates.push(Candidate { export, distance, likeness_of_name, has_come_back });
        }
    }
    let best = candidates.iter().min_by_key(|candidate| {
        let Candidate { export, distance, likeness_of_name, has_come_back } = **candidate;
        match likeness_of_name {
            0 => (distance + TRUST_IN_NAME, has_come_back, 0, export),
            likeness => (distance, has_come_back, -i64::from(likeness), -export),
        }
    });
    best.map(|candidate| replay(db, candidate.export)).transpose()
}
