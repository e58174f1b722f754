//! What one annotator said of a card that goes to two, kept proposition by proposition.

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
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::store) struct OtherAnswer {
    pub(in crate::store) lexeme: Option<i64>,
    pub(in crate::store) new_lexeme: Option<NewLexeme>,
    pub(in crate::store) reversed: bool,
    pub(in crate::store) not_a_word: bool,
}

pub(in crate::store) fn exist_on(db: &Connection, proposition: &str) -> Result<bool> {
    Ok(db.value::<i64>("SELECT 1 FROM votes WHERE proposition = ?", [proposition])?.is_some())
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
