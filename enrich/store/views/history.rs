//! Reading the history: who did what, and when.

use std::collections::BTreeSet;
use std::fmt;

use rusqlite::{Connection, Row};
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::store::journal::{Action, Change, Event};
use crate::store::rows::names;
use crate::store::rows::names::{Name, Presence};
use crate::store::{Page, Result, Sql, Store, Window};

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct HistoryEntry {
    id: i64,
    at: String,
    pub(in crate::store) annotator: String,
    pub(in crate::store) summary: String,
    undone: bool,
    /// Whether the action can be undone. Loading propositions cannot, since it records no events.
    undoable: bool,
    /// What the action changed in one lexeme. It is filled only in that lexeme's history.
    pub(in crate::store) changes: Vec<String>,
    /// The lexemes that it is about, unless they are many. Only the whole history has these.
    lexemes: Vec<NamedLexeme>,
    /// The notes that went with its decisions. Only the whole history has these.
    notes: Vec<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
struct NamedLexeme {
    /// It is null if the lexeme has been removed.
    id: Option<i64>,
    lemma: String,
    upos: String,
}

/// The most events of an action that are read for its lexemes and notes.
const MOST_EVENTS: usize = 40;
const MOST_LEXEMES: usize = 5;

const SELECT: &str =
    "SELECT id, at, annotator, summary, EXISTS (SELECT 1 FROM actions WHERE undoes = a.id),
                             EXISTS (SELECT 1 FROM events WHERE action = a.id) FROM actions a";

fn read(row: &Row<'_>) -> rusqlite::Result<HistoryEntry> {
    let (id, at, annotator, summary, undone, has_events): (_, _, _, _, bool, bool) =
        row.try_into()?;
    Ok(HistoryEntry {
        id,
        at,
        annotator,
        summary,
        undone,
        undoable: has_events && !undone,
        changes: Vec::new(),
        lexemes: Vec::new(),
        notes: Vec::new(),
    })
}

impl HistoryEntry {
    fn add_lexemes_and_notes(&mut self, db: &Connection) -> Result<()> {
        let sql = "SELECT lexeme, change FROM events WHERE action = ? AND lexeme IS NOT NULL ORDER BY id LIMIT ?";
        let events: Vec<(i64, String)> =
            db.all(sql, (self.id, MOST_EVENTS), |row| row.try_into())?;
        let (mut altered, mut asked_about) = (BTreeSet::new(), BTreeSet::new());
        for (lexeme, change) in &events {
            let change: Change = serde_json::from_str(change)?;
            if change.alters_the_lexeme() { &mut altered } else { &mut asked_about }
                .insert(*lexeme);
            if let Change::Decision { after: Some(decision), .. } = change
                && let Some(note) = decision.note.filter(|note| !self.notes.contains(note))
            {
                self.notes.push(note);
            }
        }
        let lexemes = if altered.is_empty() { asked_about } else { altered };
        if events.len() < MOST_EVENTS && lexemes.len() <= MOST_LEXEMES {
            for id in lexemes {
                let Name { lemma, upos, .. } = names::of(db, id)?;
                let is_present = names::presence(db, id)? == Presence::Present;
                self.lexemes.push(NamedLexeme { id: is_present.then_some(id), lemma, upos });
            }
        }
        Ok(())
    }
}

impl Store {
    /// The history of actions, latest first.
    pub(crate) fn history(&self, window: Window) -> Result<Page<HistoryEntry>> {
        self.snapshot(|db| {
            let mut items = db.all(
                &format!("{SELECT} ORDER BY id DESC LIMIT ? OFFSET ?"),
                [window.limit, window.offset],
                read,
            )?;
            for entry in &mut items {
                entry.add_lexemes_and_notes(db)?;
            }
            Ok(Page { items, total: db.value("SELECT count(*) FROM actions", [])?.unwrap_or(0) })
        })
    }

    /// The id of the latest action, or 0 if there is none.
    pub(crate) fn latest_action(&self) -> Result<i64> {
        Ok(self.connection.value("SELECT coalesce(max(id), 0) FROM actions", [])?.unwrap_or(0))
    }
}

/// An action as a message names it.
pub(in crate::store) fn cited(db: &Connection, action: i64) -> Result<String> {
    let sql = "SELECT annotator || ' ' || summary FROM actions WHERE id = ?";
    let what: String = db.value(sql, [action])?.unwrap_or_default();
    Ok(format!("action {action} ({what})"))
}

pub(in crate::store) fn of_lexeme(db: &Connection, lexeme: i64) -> Result<Vec<HistoryEntry>> {
    since(db, lexeme, None)
}

/// The actions that changed a lexeme, latest first: all of them, or only those after a revision.
pub(in crate::store) fn since(
    db: &Connection,
    lexeme: i64,
    revision: Option<i64>,
) -> Result<Vec<HistoryEntry>> {
    let sql = format!(
        "{SELECT} WHERE id IN (SELECT action FROM events WHERE lexeme = ?1 AND (?2 IS NULL OR revision > ?2))
         ORDER BY id DESC LIMIT 200"
    );
    let mut history = db.all(&sql, (lexeme, revision), read)?;
    for entry in &mut history {
        let sql = "SELECT change FROM events WHERE lexeme = ? AND +action = ? ORDER BY id";
        for change in db.all(sql, [lexeme, entry.id], |row| row.get::<_, String>(0))? {
            entry.changes.extend(describe(db, serde_json::from_str(&change)?)?);
        }
    }
    Ok(history)
}

/// What an action does to one lexeme, in words.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct ChangedLexeme {
    id: i64,
    pub(crate) lexeme: String,
    pub(crate) changes: Vec<String>,
}

impl fmt::Display for ChangedLexeme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.lexeme, self.changes.join("; "))
    }
}

impl Action<'_> {
    /// The lexemes that this action has changed so far, in the order in which it first touched
    /// them.
    pub(in crate::store) fn changed_lexemes(&self) -> Result<Vec<ChangedLexeme>> {
        let (mut changed, mut places) = (Vec::new(), FxHashMap::default());
        for Event { lexeme: id, change, .. } in
            Event::of_action(&self.db, self.id)?.into_iter().rev()
        {
            let description = match change {
                Change::Existence { .. } => Some("added".to_owned()),
                change => describe(&self.db, change)?,
            };
            let Some(description) = description else { continue };
            let place = *places.entry(id).or_insert(changed.len());
            if place == changed.len() {
                let lexeme = names::of(&self.db, id)?.to_string();
                changed.push(ChangedLexeme { id, lexeme, changes: Vec::new() });
            }
            changed[place].changes.push(description);
        }
        Ok(changed)
    }
}

/// A change in words, unless the action's summary says it already. A vote is not shown, since a
/// second annotator may be yet to answer.
fn describe(db: &Connection, change: Change) -> Result<Option<String>> {
    Ok(match change {
        Change::Decision { after, .. } => {
            after.and_then(|decision| decision.note).map(|note| format!("note: {note}"))
        }
        _ if !change.alters_the_lexeme() => None,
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
        Change::Tags { form, before, after } => {
            Some(format!("tags of {form}: “{before}” became “{after}”"))
        }
        Change::OwnTag { before, after } => Some(match (before, after) {
            (Some(before), Some(after)) => format!("upos: “{before}” became “{after}”"),
            (None, Some(after)) => format!("upos: written “{after}”"),
            (_, None) => "upos: written as its UD tag".to_owned(),
        }),
        Change::Name { before, after } => Some(format!("{before} became {after}")),
        Change::Fate { after: Presence::Present, .. } => Some("restored".to_owned()),
        Change::Fate { after: Presence::Removed, .. } => Some("removed".to_owned()),
        Change::Fate { after: Presence::FusedInto(other), .. } => {
            Some(format!("fused into {}", names::of(db, other)?))
        }
        Change::Standing { after, .. } => Some(format!("lexeme {}", after.status.name())),
        _ => None,
    })
}
