//! Undoing an action. Its events have the names and ids of their time, which may have changed
//! since.

use rusqlite::params;

use crate::store::journal::{Action, Change, Event};
use crate::store::rows::{names, questions};
use crate::store::{Result, Sql, Store, StoreError};

impl Store {
    /// Reverses an action by a new one. Fails if anything that it changed has changed again.
    pub(crate) fn undo(&mut self, id: i64, annotator: &str) -> Result<Option<i64>> {
        let mut action = self.begin(annotator)?;
        let sql = "SELECT summary FROM actions WHERE id = ?";
        let summary: Option<String> = action.db.value(sql, [id])?;
        let summary =
            summary.ok_or_else(|| StoreError::NotFound(format!("there is no action {id}")))?;
        if action.db.value::<i64>("SELECT id FROM actions WHERE undoes = ?", [id])?.is_some() {
            return Err(StoreError::Conflict(format!("action {id} has already been undone")));
        }
        action.is_undoing = is_in_force(&action, id)?;
        let events = action.events_of(id)?;
        for event in &events {
            action.reverse(id, event)?;
        }
        // The links that the action itself changed are restored by now. Only links that were made
        // after a renaming are left to redirect.
        for Event { lexeme, change, .. } in &events {
            if let Change::Name { before, after } = change {
                action.carry_later_links(*lexeme, after, before, id)?;
            }
        }
        if !action.changed {
            return Err(StoreError::Conflict(format!("nothing of action {id} is left to undo")));
        }
        action.record(&format!("undid: {summary}"), Some(id), None)
    }
}

/// Whether an action is an original or a redo, and not an undo: it lies an even number of undos
/// from the original.
fn is_in_force(action: &Action<'_>, mut id: i64) -> Result<bool> {
    let mut is_in_force = true;
    let sql = "SELECT undoes FROM actions WHERE id = ? AND undoes IS NOT NULL";
    while let Some(undone) = action.db.value(sql, [id])? {
        (id, is_in_force) = (undone, !is_in_force);
    }
    Ok(is_in_force)
}

impl Action<'_> {
    /// Reverses what one proposition led to in an action. A vote on it stays.
    pub(super) fn reverse_decision(&mut self, action: i64, id: &str) -> Result<()> {
        let sql =
            "SELECT lexeme, proposition, change FROM events WHERE action = ?1 AND proposition IN
                   (SELECT ?2 UNION SELECT id FROM former_ids WHERE current = ?2) ORDER BY id DESC";
        for event in self.events(sql, params![action, id])? {
            if !matches!(event.change, Change::Vote { .. }) {
                self.reverse(action, &event)?;
            }
        }
        Ok(())
    }

    fn reverse(
        &mut self,
        action: i64,
        Event { lexeme, proposition, change }: &Event,
    ) -> Result<()> {
        let current_id = |id| questions::current_id(&self.db, id);
        let proposition = proposition.as_deref().map(current_id).transpose()?;
        let mut change = change.clone().reversed();
        if let Change::Fact { field, value, .. } = &mut change
            && field.names_a_lexeme()
            && let Some(lemma) = names::renamed_since(&self.db, action, *lexeme, value)?
        {
            *value = lemma;
        }
        let heir = names::fused_since(&self.db, action, *lexeme)?;
        let event = Event { lexeme: *lexeme, proposition, change };
        self.apply(&event)?;
        match heir {
            // A later fusion copied the fact to the surviving lexeme, so it is reversed there too.
            Some(lexeme) if matches!(event.change, Change::Fact { .. }) => {
                self.apply(&Event { lexeme, ..event })
            }
            _ => Ok(()),
        }
    }
}
