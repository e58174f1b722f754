//! Which actions still count, now that others have undone them.

use std::collections::BTreeSet;

use rusqlite::Connection;
use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use crate::formats::lexicon::lexicon_table::Stamp;
use crate::store::{Result, Sql};

/// The moment before the first action. Any other moment is named by the action that led to it.
pub(in crate::store) const BEGINNING: i64 = 0;

/// The actions that make the present differ from a moment: those after it, less each that was
/// undone together with its undoing.
pub(in crate::store) fn since(db: &Connection, moment: i64) -> Result<BTreeSet<i64>> {
    let sql = "SELECT id, undoes FROM actions WHERE id > ? ORDER BY id";
    let actions: Vec<(i64, Option<i64>)> = db.all(sql, [moment], |row| row.try_into())?;
    let mut remaining = BTreeSet::new();
    for (id, undoes) in actions {
        if !undoes.is_some_and(|undone| remaining.remove(&undone)) {
            remaining.insert(id);
        }
    }
    Ok(remaining)
}

/// Whether an action is among those [`since`] the beginning: nothing has undone it, and it is an
/// original or a redo, and so lies an even number of undos from the original.
pub(in crate::store) fn is_in_force(db: &Connection, mut action: i64) -> Result<bool> {
    if is_undone(db, action)? {
        return Ok(false);
    }
    let mut is_in_force = true;
    let sql = "SELECT undoes FROM actions WHERE id = ? AND undoes IS NOT NULL";
    while let Some(undone) = db.value(sql, [action])? {
        (action, is_in_force) = (undone, !is_in_force);
    }
    Ok(is_in_force)
}

pub(in crate::store) fn is_undone(db: &Connection, action: i64) -> Result<bool> {
    Ok(db.value::<i64>("SELECT id FROM actions WHERE undoes = ?", [action])?.is_some())
}

pub(in crate::store) fn present_stamp(db: &Connection) -> Result<Stamp> {
    Ok(stamps(db)?.pop().map(|(_, stamp)| stamp).unwrap_or_default())
}

/// The earliest moment that had a stamp, if any had.
pub(in crate::store) fn moment_of(db: &Connection, stamp: Stamp) -> Result<Option<i64>> {
    Ok(stamps(db)?.into_iter().find(|(_, other)| *other == stamp).map(|(moment, _)| moment))
}

/// Each moment at which a lexeme changed, with its stamp. A stamp adds up a hash of each action in
/// force, so an undo gives the earlier stamp back, and the earlier export with it.
fn stamps(db: &Connection) -> Result<Vec<(i64, Stamp)>> {
    let sql = "SELECT id, undoes, summary || (
                   SELECT change FROM events WHERE action = a.id AND lexeme IS NOT NULL
                   AND change ->> 'of' NOT IN ('decision', 'non_word', 'vote') LIMIT 1
               ) FROM actions a ORDER BY id";
    let actions: Vec<(i64, Option<i64>, Option<String>)> = db.all(sql, [], |row| row.try_into())?;
    let (mut terms, mut sum) = (FxHashMap::<i64, u32>::default(), 0_u32);
    let mut stamps = vec![(BEGINNING, Stamp(sum))];
    for (id, undoes, description) in actions {
        let term = match (undoes, description) {
            (Some(undone), _) => terms.get(&undone).map(|term| term.wrapping_neg()),
            (None, Some(text)) => {
                Sha256::digest(text).first_chunk().copied().map(u32::from_be_bytes)
            }
            (None, None) => None,
        };
        if let Some(term) = term {
            terms.insert(id, term);
            sum = sum.wrapping_add(term);
            stamps.push((id, Stamp(sum)));
        }
    }
    Ok(stamps)
}
