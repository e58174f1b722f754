//! What one annotator said of a card that goes to two, kept proposition by proposition.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use crate::lexicon::Kind;
use crate::store::cards::OtherAnswer;
use crate::store::{Result, Sql, StoreError};

/// Stored as JSON, so its shape can only be added to.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::store) struct Vote {
    pub(super) kind: Kind,
    pub(super) accepts: bool,
    /// These two are the same for all the propositions of a card.
    pub(super) other: OtherAnswer,
    pub(super) note: Option<String>,
}

/// The votes that one person cast on one card.
pub(super) struct Answer {
    pub(super) annotator: String,
    pub(super) kind: Kind,
    /// By the id of the proposition.
    pub(super) accepts: BTreeMap<String, bool>,
    pub(super) other: OtherAnswer,
    pub(super) note: Option<String>,
}

impl Answer {
    pub(super) fn accepted(&self) -> BTreeSet<&String> {
        self.accepts.iter().filter(|(_, accepts)| **accepts).map(|(id, _)| id).collect()
    }

    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        self.accepted() == other.accepted() && self.other == other.other
    }
}

/// The answers whose votes meet an SQL `condition`, earliest first.
pub(super) fn answers(
    db: &Connection,
    condition: &str,
    parameters: impl rusqlite::Params,
) -> Result<Vec<Answer>> {
    let sql = format!("SELECT action, annotator, proposition, vote FROM votes WHERE {condition}");
    let votes: Vec<(i64, String, String, String)> =
        db.all(&sql, parameters, |row| row.try_into())?;
    let mut answers = BTreeMap::new();
    for (action, annotator, proposition, vote) in votes {
        let Vote { kind, accepts, other, note } = serde_json::from_str(&vote)?;
        let new = Answer { annotator, kind, accepts: BTreeMap::new(), other, note };
        answers.entry(action).or_insert(new).accepts.insert(proposition, accepts);
    }
    Ok(answers.into_values().collect())
}

/// Those on the pending propositions of a card.
pub(super) fn on_card(db: &Connection, card: i64) -> Result<Vec<Answer>> {
    let pending =
        "proposition IN (SELECT id FROM card_members m JOIN propositions ON number = m.proposition
                                   WHERE card = ? AND +status = 'pending')";
    answers(db, pending, [card])
}

pub(in crate::store) fn count(db: &Connection, proposition: &str) -> Result<usize> {
    Ok(db.value("SELECT count(*) FROM votes WHERE proposition = ?", [proposition])?.unwrap_or(0))
}

/// Casts a vote, or takes it back.
pub(in crate::store) fn set(
    db: &Connection,
    proposition: &str,
    annotator: &str,
    action: i64,
    vote: Option<&Vote>,
) -> Result<()> {
    if let Some(vote) = vote {
        let sql = "REPLACE INTO votes VALUES (?, ?, ?, ?)";
        db.run(sql, params![proposition, annotator, action, serde_json::to_string(vote)?])?;
        return Ok(());
    }
    let sql = "SELECT annotator FROM votes WHERE proposition = ? ORDER BY action DESC";
    if let Some(last) = db.value::<String>(sql, [proposition])?.filter(|last| last != annotator) {
        let cause = format!("{last} has answered this card since, so the first answer stays");
        return Err(StoreError::Conflict(cause));
    }
    let sql = "DELETE FROM votes WHERE (proposition, annotator) = (?, ?)";
    db.run(sql, [proposition, annotator]).map(drop)
}
