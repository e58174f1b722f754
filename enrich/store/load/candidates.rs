//! The lexemes that a command only proposes. They are no part of the lexicon, and so they come and
//! go outside the history.

use rusqlite::Connection;

use crate::lexicon::Lexeme;
use crate::store::rows::baseline::ImportedEntry;
use crate::store::rows::{search_keys, settings, state};
use crate::store::{Result, Sql};
use crate::text::WritingSystem;

pub(super) fn is_candidate(db: &Connection, lexeme: i64) -> Result<bool> {
    let sql =
        "SELECT 1 FROM lexemes WHERE (id, status, origin) = (?, 'proposed', ?) AND NOT removed";
    Ok(db.value::<i64>(sql, (lexeme, Lexeme::CANDIDATES))?.is_some())
}

/// Gives a stored candidate what is proposed for it now. One that a person has adopted only gains.
pub(super) fn refresh(
    db: &Connection,
    writing: &WritingSystem,
    lexeme: i64,
    candidate: &ImportedEntry,
) -> Result<()> {
    if state::surroundings(db, lexeme)?.origin != Lexeme::CANDIDATES {
        return Ok(());
    }
    search_keys::reindexing(db, lexeme, writing, || {
        if is_candidate(db, lexeme)? {
            state::set_standing(db, lexeme, &candidate.provenance)?;
            let sql = "DELETE FROM facts WHERE (lexeme, status) = (?, 'proposed') AND NOT removed";
            db.run(sql, [lexeme])?;
        }
        candidate.facts.iter().try_for_each(|fact| state::insert_fact(db, lexeme, fact))
    })
}

/// Removes the candidates that nothing proposes any more, unless a person has worked on them.
pub(super) fn remove_stale(db: &Connection) -> Result<()> {
    let sql = "SELECT id FROM lexemes l WHERE (status, origin) = ('proposed', ?) AND NOT removed
               AND NOT EXISTS (SELECT 1 FROM propositions WHERE lexeme = l.id)
               AND NOT EXISTS (SELECT 1 FROM propositions WHERE target_lexeme = l.id)
               AND NOT EXISTS (SELECT 1 FROM events WHERE lexeme = l.id)";
    for id in db.all(sql, [Lexeme::CANDIDATES], |row| row.get(0))? {
        search_keys::reindexing(db, id, &settings::writing_system(db)?, || {
            db.run("DELETE FROM facts WHERE (lexeme, status) = (?, 'proposed')", [id])?;
            db.run("UPDATE lexemes SET removed = 1 WHERE id = ?", [id]).map(drop)
        })?;
    }
    Ok(())
}
