//! A connection for the public, which cannot read who did what.
//!
//! SQLite gives it NULL for every column that is not listed here, in any statement. So no page and
//! no error can show a name, and a column that is added later is private until it is listed.

use rusqlite::functions::FunctionFlags;
use rusqlite::hooks::{AuthAction, AuthContext, Authorization};

use super::{Result, Store};
use crate::lexicon::Sources;

/// What the public may see besides the lexicon.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PublicView {
    pub(crate) has_corpus_lines: bool,
}

/// Views that take the place of the database's own, and give sources without the names in them.
const ANONYMOUS_SOURCES: &str = "
    PRAGMA temp_store = MEMORY;
    CREATE TEMP VIEW lexeme_sources AS SELECT id, anonymous(source) AS source FROM main.lexemes;
    CREATE TEMP VIEW fact_sources AS SELECT id, anonymous(source) AS source FROM main.facts;";

impl PublicView {
    /// Whether a column may be read, directly or through a `view`.
    fn shows(self, table: &str, column: &str, view: Option<&str>) -> bool {
        match (table, column) {
            ("lexemes", "source") => view == Some("lexeme_sources"),
            ("facts", "source") => view == Some("fact_sources"),
            ("lexemes" | "lexeme_sources", "id")
            | (
                "lexemes",
                "lemma" | "name" | "upos" | "status" | "origin" | "residue" | "revision",
            )
            | ("lexemes", "removed" | "dropped_by" | "fused_into" | "sort_key")
            | ("lexemes", "occurrences" | "cluster" | "x" | "y")
            | ("facts", "id" | "lexeme" | "field" | "value" | "status" | "tags" | "removed")
            | (
                "propositions",
                "number" | "id" | "kind" | "lexeme" | "upos" | "target" | "target_lexeme",
            )
            | ("propositions", "confidence" | "source" | "change" | "occurrences" | "priority")
            | ("propositions", "status" | "action" | "correction" | "first_lexeme")
            | ("actions", "id" | "at")
            | ("shelved", "id")
            | ("documents", "name") => true,
            ("lexeme_sources" | "fact_sources" | "cells" | "search_keys" | "settings", _)
            | ("form_counts" | "words" | "coverage" | "former_names" | "former_ids", _)
            | ("cards" | "card_members" | "card_tallies" | "tallies" | "json_each", _) => true,
            // The evidence for a proposition quotes sentences.
            ("propositions", "evidence" | "reasons")
            | ("corpus_lines" | "texts" | "passages" | "postings", _) => self.has_corpus_lines,
            _ => false,
        }
    }
}

impl Store {
    /// Limits what this connection can read, for as long as it lasts.
    pub(crate) fn restricted_to(mut self, view: PublicView) -> Result<Self> {
        self.connection.create_scalar_function(
            "anonymous",
            1,
            FunctionFlags::SQLITE_UTF8,
            |call| Ok(call.get::<Sources>(0)?.anonymous()),
        )?;
        self.connection.execute_batch(ANONYMOUS_SOURCES)?;
        self.connection.authorizer(Some(move |context: AuthContext<'_>| match context.action {
            AuthAction::Read { table_name, column_name } => {
                match view.shows(table_name, column_name, context.accessor) {
                    true => Authorization::Allow,
                    false => Authorization::Ignore,
                }
            }
            AuthAction::Select | AuthAction::Function { .. } | AuthAction::Transaction { .. } => {
                Authorization::Allow
            }
            _ => Authorization::Deny,
        }))?;
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use rusqlite::types::ValueRef;

    use super::*;
    use crate::store::{Access, Sql};

    #[test]
    fn no_statement_reads_a_name_a_note_or_a_line() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(&folder.path().join("a.db"), Access::Create).unwrap();
        let secrets = r#"
            INSERT INTO actions (annotator, summary, table_name) VALUES ('SECRET', 'SECRET', 'SECRET');
            INSERT INTO lexemes (lemma, name, upos, status, source, origin) VALUES ('a', 'a', 'X', '', '["review by SECRET"]', '');
            INSERT INTO facts (lexeme, field, value, status, source) VALUES (1, '', '', '', '["review by SECRET"]');
            INSERT INTO propositions (id, kind, lexeme, upos, target, confidence, source, evidence, reasons, load, note)
                VALUES ('', '', 1, '', '', 0, '', 'SECRET', 'SECRET', 1, 'SECRET');
            INSERT INTO shelved SELECT * FROM propositions;
            INSERT INTO events (action, change) VALUES (1, 'SECRET');
            INSERT INTO votes VALUES ('', 'SECRET', 1, 'SECRET');
            INSERT INTO comparisons VALUES (1, '', 'SECRET', 'SECRET', 1, 0, 0, 0, 1);
            INSERT INTO tokens VALUES ('SECRET', 'SECRET');
            INSERT INTO passages VALUES (1, 'SECRET');
            INSERT INTO corpus_lines VALUES (1, '', 'SECRET');"#;
        store.connection.execute_batch(secrets).unwrap();
        let sql = "SELECT name FROM sqlite_schema WHERE type IN ('table', 'view')";
        let tables: Vec<String> = store.connection.all(sql, [], |row| row.get(0)).unwrap();
        let read_all = |store: &Store| {
            let mut cells = String::new();
            for table in &tables {
                let read = store.connection.all(&format!("SELECT * FROM {table}"), [], |row| {
                    for column in 0..row.as_ref().column_count() {
                        if let ValueRef::Text(text) = row.get_ref(column)? {
                            cells += &String::from_utf8_lossy(text);
                        }
                    }
                    Ok(())
                });
                read.unwrap();
            }
            cells
        };
        assert!(read_all(&store).contains("SECRET"));
        let cells = read_all(&store.restricted_to(PublicView { has_corpus_lines: false }).unwrap());
        assert!(cells.contains(r#"["review"]"#) && !cells.contains("SECRET"), "{cells}");
    }
}
