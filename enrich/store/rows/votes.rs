//! What one annotator said of a card that goes to two, kept proposition by proposition.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use crate::lexicon::Kind;
use crate::store::typed::NewLexeme;
use crate::store::{Result, Sql};

/// One annotator's answer to one proposition. It is stored as JSON, so its shape can only be added
/// to.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::store) struct Vote {
    pub(in crate::store) kind: Kind,
    pub(in crate::store) accepts: bool,
    /// This field and `note` are the same for all the propositions of a card.
    pub(in crate::store) other: OtherAnswer,
    pub(in crate::store) note: Option<String>,
}

/// What an answer to a card says besides which propositions it accepts. It is stored, so its shape
/// can only be added to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::store) struct OtherAnswer {
    pub(in crate::store) lexeme: Option<i64>,
    pub(in crate::store) new_lexeme: Option<NewLexeme>,
    pub(in crate::store) reversed: bool,
    pub(in crate::store) not_a_word: bool,
}

/// The votes that one person cast on one card.
pub(in crate::store) struct Ballot {
    pub(in crate::store) annotator: String,
    pub(in crate::store) kind: Kind,
    /// Whether each proposition was accepted, by its id.
    pub(in crate::store) accepts: BTreeMap<String, bool>,
    pub(in crate::store) other: OtherAnswer,
    pub(in crate::store) note: Option<String>,
}

impl Ballot {
    pub(in crate::store) fn accepted(&self) -> BTreeSet<&String> {
        self.accepts.iter().filter(|(_, accepts)| **accepts).map(|(id, _)| id).collect()
    }

    pub(in crate::store) fn agrees_with(&self, other: &Self) -> bool {
        self.accepted() == other.accepted() && self.other == other.other
    }
}

/// The answers whose votes meet an SQL `condition`, earliest first.
pub(in crate::store) fn answers(
    db: &Connection,
    condition: &str,
    parameters: impl rusqlite::Params,
) -> Result<Vec<Ballot>> {
    let sql = format!("SELECT action, annotator, proposition, vote FROM votes WHERE {condition}");
    let votes: Vec<(i64, String, String, String)> =
        db.all(&sql, parameters, |row| row.try_into())?;
    let mut answers = BTreeMap::new();
    for (action, annotator, proposition, vote) in votes {
        let Vote { kind, accepts, other, note } = serde_json::from_str(&vote)?;
        let new = Ballot { annotator, kind, accepts: BTreeMap::new(), other, note };
        answers.entry(action).or_insert(new).accepts.insert(proposition, accepts);
    }
    Ok(answers.into_values().collect())
}

/// The answers to the pending propositions of a card.
pub(in crate::store) fn on_card(db: &Connection, card: i64) -> Result<Vec<Ballot>> {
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
    let sql = "DELETE FROM votes WHERE (proposition, annotator) = (?, ?)";
    db.run(sql, [proposition, annotator]).map(drop)
}

pub(in crate::store) const DISPUTED: &str = "count(DISTINCT annotator) > 1";

/// The pending cards whose votes, taken together, meet an SQL `condition`.
pub(in crate::store) fn cards_with(
    db: &Connection,
    condition: &str,
    parameters: impl rusqlite::Params,
) -> Result<Vec<i64>> {
    let sql = format!(
        "SELECT card FROM votes v CROSS JOIN propositions p ON p.id = v.proposition
         CROSS JOIN card_members m ON m.proposition = p.number
         WHERE +status = 'pending' GROUP BY card HAVING {condition} ORDER BY max(priority) DESC, card"
    );
    db.all(&sql, parameters, |row| row.get(0))
}

/// The cards that a person has answered, and those that are in dispute.
pub(in crate::store) fn closed_to(db: &Connection, annotator: &str) -> Result<Vec<i64>> {
    cards_with(db, &format!("{DISPUTED} OR max(annotator = ?)"), params![annotator])
}
