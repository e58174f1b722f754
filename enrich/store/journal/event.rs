//! One change as the history holds it, and reading such changes back.

use rusqlite::types::FromSqlError;
use rusqlite::{Connection, Params};

use super::change::Change;
use crate::store::{Result, Sql};

/// An SQL expression for the id that the proposition of the event `e` has now. An id follows from
/// names, so the event's own may have passed to another proposition since.
const PRESENT_ID: &str = "iif(e.kind IS NULL, e.proposition, coalesce(
    (SELECT id FROM propositions p WHERE id = e.proposition
     AND +p.lexeme = e.lexeme AND +p.target_lexeme IS e.target_lexeme),
    (SELECT id FROM propositions p INDEXED BY by_lexeme WHERE p.lexeme = e.lexeme AND p.kind = e.kind
     AND p.target_lexeme IS e.target_lexeme AND (p.target = e.target OR e.target_lexeme IS NOT NULL)),
    e.proposition))";

/// The lexeme of an event that is about the lexicon as a whole.
pub(in crate::store) const NO_LEXEME: i64 = 0;

/// A change of one lexeme, and the proposition that led to it.
#[derive(Debug)]
pub(in crate::store) struct Event {
    pub(in crate::store) lexeme: i64,
    pub(in crate::store) proposition: Option<String>,
    pub(in crate::store) change: Change,
}

impl Event {
    /// The events that meet an SQL `condition`, which may end in an order. Each comes with the id
    /// of its action.
    pub(in crate::store) fn select(
        db: &Connection,
        condition: &str,
        parameters: impl Params,
    ) -> Result<Vec<(i64, Self)>> {
        let sql = format!(
            "SELECT action, coalesce(lexeme, {NO_LEXEME}), {PRESENT_ID}, change FROM events e WHERE {condition}"
        );
        db.all(&sql, parameters, |row| {
            let change = serde_json::from_str(row.get_ref(3)?.as_str()?);
            let change = change.map_err(FromSqlError::other)?;
            Ok((row.get(0)?, Self { lexeme: row.get(1)?, proposition: row.get(2)?, change }))
        })
    }

    /// The events of an action, latest first.
    pub(in crate::store) fn of_action(db: &Connection, action: i64) -> Result<Vec<Self>> {
        let events = Self::select(db, "action = ? ORDER BY id DESC", [action])?;
        Ok(events.into_iter().map(|(_, event)| event).collect())
    }

    /// The events of a lexeme, latest first, each with the id of its action.
    pub(in crate::store) fn of_lexeme(db: &Connection, lexeme: i64) -> Result<Vec<(i64, Self)>> {
        Self::select(db, "lexeme = ? ORDER BY id DESC", [lexeme])
    }
}
