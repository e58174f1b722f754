//! Loading a dictionary without any run.

use rusqlite::Connection;

use super::lexemes;
use crate::lexicon::Lexicon;
use crate::store::rows::{coverage, keys};
use crate::store::{Result, Sql, Store};
use crate::text::count;

/// The tables that hold a lexicon or refer to one, in an order in which they can be emptied.
const OF_THE_LEXICON: [&str; 13] = [
    "seconded",
    "cards",
    "card_members",
    "card_tallies",
    "tallies",
    "propositions",
    "search_keys",
    "form_counts",
    "corpus_lines",
    "facts",
    "cells",
    "documents",
    "lexemes",
];

impl Store {
    /// Imports a dictionary, unless the files with this `checksum` were the last to be imported.
    /// Until a person has worked on the lexicon, it is replaced whole, so that one that was misread
    /// leaves no trace.
    pub(crate) fn import(
        &mut self,
        lexicon: &Lexicon,
        checksum: &str,
        annotator: &str,
    ) -> Result<()> {
        let action = self.begin(annotator)?;
        let db: &Connection = &action.db;
        let last: Option<String> =
            db.value("SELECT value FROM settings WHERE name = 'import'", [])?;
        if last.as_deref() == Some(checksum) {
            return Ok(());
        }
        let is_replaced = holds_only_an_import(db)?;
        if is_replaced {
            OF_THE_LEXICON
                .iter()
                .try_for_each(|table| db.execute_batch(&format!("DELETE FROM {table}")))?;
            db.execute_batch("DELETE FROM settings WHERE name IN ('frame', 'run')")?;
        }
        if !lexicon.writing.is_default() {
            keys::set_writing_system(db, &lexicon.writing)?;
        }
        lexemes::merge_lexicon(db, lexicon)?;
        coverage::recheck_all(db)?;
        db.run("REPLACE INTO settings VALUES ('import', ?)", [checksum])?;
        if is_replaced {
            db.run(&format!("REPLACE INTO settings SELECT 'imported', {SIZE}"), [])?;
        }
        let summary = format!("loaded {} from the dictionary", count(lexicon.len(), "lexeme"));
        action.record(&summary, None, None).map(drop)
    }
}

/// An SQL expression for the numbers of lexemes and facts. If they have grown since the import,
/// something else has been loaded.
const SIZE: &str = "(SELECT count(*) FROM lexemes) || ' ' || (SELECT count(*) FROM facts)";

/// Whether the database is empty, or has nothing that its dictionary and a run would not give again.
fn holds_only_an_import(db: &Connection) -> Result<bool> {
    let sql = format!(
        "SELECT {SIZE} IN (SELECT '0 0' UNION SELECT value FROM settings WHERE name = 'imported')
            AND NOT EXISTS (SELECT 1 FROM events) AND NOT EXISTS (SELECT 1 FROM exports)
            AND NOT EXISTS (SELECT 1 FROM propositions WHERE command != 'run')"
    );
    Ok(db.value(&sql, [])?.unwrap_or(false))
}
