//! Working out from the history which names a lexeme has given up.

use rusqlite::{Connection, params};

use super::change::Change;
use super::event::Event;
use super::timeline;
use crate::store::rows::names::{self, Presence};
use crate::store::{Result, Sql};

/// Writes a lexeme's rows of the table `former_names` anew. They depend only on the actions in
/// force, so that an undo leaves them as they were.
pub(in crate::store) fn rebuild(db: &Connection, lexeme: i64) -> Result<()> {
    db.run("DELETE FROM former_names WHERE lexeme = ?", [lexeme])?;
    let mut name = names::of(db, lexeme)?;
    let held = (names::survivor(db, lexeme)? == Some(lexeme)).then(|| name.key());
    let about_its_name =
        "lexeme = ? AND change ->> 'of' IN ('name', 'fate', 'existence') ORDER BY id DESC";
    for (action, event) in Event::select(db, about_its_name, [lexeme])? {
        match event.change {
            Change::Name { before, .. } => name = before,
            Change::Fate { before: Presence::Present, .. }
            | Change::Existence { after: false, .. } => {}
            _ => continue,
        }
        let key = name.key();
        if held.as_ref() != Some(&key) {
            let sql = "INSERT INTO former_names VALUES (?1, ?2, ?3, ?4, ?5, ?6)
                       ON CONFLICT DO UPDATE SET action = ?5, is_undone = ?6 WHERE is_undone > ?6";
            let is_undone = !timeline::is_in_force(db, action)?;
            db.run(sql, params![key.0, key.1, lexeme, name.lemma, action, is_undone])?;
        }
    }
    Ok(())
}

pub(in crate::store) fn rebuild_all(db: &Connection) -> Result<()> {
    let sql =
        "SELECT DISTINCT lexeme FROM events WHERE change ->> 'of' IN ('name', 'fate', 'existence')";
    db.all(sql, [], |row| row.get(0))?.into_iter().try_for_each(|lexeme| rebuild(db, lexeme))
}
