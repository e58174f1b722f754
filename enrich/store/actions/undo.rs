//! Undoing an action, by the exact reverse of its events.

use rusqlite::Connection;

use crate::store::journal::{Event, Footprint, timeline};
use crate::store::views::history;
use crate::store::{Obstacle, Result, Sql, Store, StoreError, named};

impl Store {
    /// The latest action that still stands, of those that a person did
    /// and that `is_own` accepts by their id and annotator.
    pub(crate) fn last_own_action(
        &self,
        is_own: impl Fn(i64, &str) -> bool,
    ) -> Result<Option<i64>> {
        let db = &self.connection;
        let mut statement = db.prepare_cached(
            "SELECT id, annotator FROM actions a
             WHERE agent = 'person' AND EXISTS (SELECT 1 FROM events WHERE action = a.id) ORDER BY id DESC",
        )?;
        let mut rows = statement.query([])?;
        while let Some(row) = rows.next()? {
            let (id, annotator): (i64, String) = row.try_into()?;
            if is_own(id, &annotator) && timeline::is_in_force(db, id)? {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    /// Reverses an action by a new one. Fails if a later action depends on it, and names that one.
    /// Returns what it did in words, and the new action.
    pub(crate) fn undo(&mut self, id: i64, annotator: &str) -> Result<(String, Option<i64>)> {
        let mut action = self.begin(annotator)?;
        let sql = "SELECT summary, agent FROM actions WHERE id = ?";
        let found = action.db.first(sql, [id], |row| Ok((row.get(0)?, named(row, 1)?)))?;
        let (summary, agent): (String, _) =
            found.ok_or_else(|| StoreError::NotFound(format!("there is no action {id}")))?;
        if timeline::is_undone(&action.db, id)? {
            return Err(StoreError::Conflict(format!("action {id} has already been undone")));
        }
        if let Some(dependent) = last_dependent(&action.db, id)? {
            let cited = history::cited(&action.db, dependent)?;
            return Err(StoreError::ConflictWith {
                cause: format!("{cited} depends on it; undo that one first"),
                obstacle: Obstacle::Dependent(dependent),
            });
        }
        (action.undoes, action.agent) = (Some(id), agent);
        for event in Event::of_action(&action.db, id)? {
            action.apply(&Event { change: event.change.reversed(), ..event })?;
        }
        if !action.changed {
            return Err(StoreError::Conflict(format!("nothing of action {id} is left to undo")));
        }
        // Undoing an undo is a redo, and so on in turn.
        let ([past, outcome], original) = match summary.strip_prefix("undid: ") {
            Some(original) => (["redid", "Done again"], original),
            None => (["undid", "Undone"], summary.strip_prefix("redid: ").unwrap_or(&summary)),
        };
        Ok((format!("{outcome}: {original}"), action.commit(&format!("{past}: {original}"))?))
    }
}

/// The latest action that stands in the way of undoing the action `id`.
fn last_dependent(db: &Connection, id: i64) -> Result<Option<i64>> {
    let later = timeline::since(db, id)?;
    if later.is_empty() {
        return Ok(None);
    }
    let (footprint, is_in_force) = (Footprint::of(db, id)?, timeline::is_in_force(db, id)?);
    for other in later.into_iter().rev() {
        // An undo of something earlier was allowed only since it was independent of all in force.
        if is_in_force && !timeline::is_in_force(db, other)? {
            continue;
        }
        if !footprint.is_independent_of(&Footprint::of(db, other)?) {
            return Ok(Some(other));
        }
    }
    Ok(None)
}
