//! Reading the history: who did what, and when.

use rusqlite::{Connection, Row};
use serde::Serialize;

use super::journal::Change;
use super::{Page, Result, Sql, Store, Window};

#[derive(Debug, Serialize)]
pub(crate) struct Happening {
    id: i64,
    at: String,
    annotator: String,
    summary: String,
    undone: bool,
    /// Loading a run changes nothing that a person did, and cannot be undone.
    undoable: bool,
    /// On a lexeme's page, what it changed there.
    changes: Vec<String>,
}

const SELECT: &str =
    "SELECT id, at, annotator, summary, EXISTS (SELECT 1 FROM actions WHERE undoes = a.id),
                             EXISTS (SELECT 1 FROM events WHERE action = a.id) FROM actions a";

fn read(row: &Row<'_>) -> rusqlite::Result<Happening> {
    let (id, at, annotator, summary, undone, has_events): (_, _, _, _, bool, bool) =
        row.try_into()?;
    Ok(Happening {
        id,
        at,
        annotator,
        summary,
        undone,
        undoable: has_events && !undone,
        changes: Vec::new(),
    })
}

impl Store {
    /// Latest first.
    pub(crate) fn history(&self, window: Window) -> Result<Page<Happening>> {
        self.snapshot(|db| {
            let items = db.all(
                &format!("{SELECT} ORDER BY id DESC LIMIT ? OFFSET ?"),
                [window.limit, window.offset],
                read,
            )?;
            Ok(Page { items, total: db.value("SELECT count(*) FROM actions", [])?.unwrap_or(0) })
        })
    }
}

pub(super) fn of_lexeme(db: &Connection, lexeme: i64) -> Result<Vec<Happening>> {
    let sql = format!(
        "{SELECT} WHERE id IN (SELECT action FROM events WHERE lexeme = ?) ORDER BY id DESC LIMIT 200"
    );
    let mut history = db.all(&sql, [lexeme], read)?;
    for happening in &mut history {
        let sql = "SELECT change FROM events WHERE lexeme = ? AND +action = ? ORDER BY id";
        for change in db.all(sql, [lexeme, happening.id], |row| row.get::<_, String>(0))? {
            happening.changes.extend(describe(serde_json::from_str(&change)?));
        }
    }
    Ok(history)
}

/// What the action's summary does not say already.
fn describe(change: Change) -> Option<String> {
    match change {
        Change::Decision { after, .. } => Some(format!("note: {}", after?.note?)),
        Change::Fact { field, value, before, after } => {
            let verb = match (before, after) {
                (None, _) => "added",
                (_, None) => "removed",
                (_, Some(provenance)) => provenance.status.name(),
            };
            Some(format!("{}: {value} {verb}", field.name()))
        }
        Change::Cell { heading, before, after, .. } => {
            Some(format!("{heading}: “{before}” became “{after}”"))
        }
        Change::Existence { .. } | Change::NonWord { .. } => None,
        Change::Standing { after, .. } => Some(format!("lexeme {}", after.status.name())),
    }
}
