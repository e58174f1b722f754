//! Reading stored propositions, with what has been decided of them.

use rusqlite::types::FromSqlError;
use rusqlite::{Connection, Row};
use serde::Serialize;

use super::questions;
use super::state::ReviewStatus;
use crate::files::excerpt;
use crate::formats::review::reasons;
use crate::lexicon::{Kind, Reason, ShownReason};
use crate::store::{Result, Sql, StoreError, named};

/// A stored proposition, with what has been decided of it.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct StoredItem {
    pub(crate) id: String,
    pub(in crate::store) kind: Kind,
    pub(in crate::store) lemma: String,
    pub(in crate::store) upos: String,
    pub(in crate::store) target: String,
    pub(in crate::store) confidence: f64,
    pub(in crate::store) source: String,
    evidence: String,
    reasons: Vec<ShownReason>,
    pub(in crate::store) occurrences: u64,
    priority: f64,
    pub(in crate::store) status: ReviewStatus,
    pub(in crate::store) lexeme_id: i64,
    pub(in crate::store) target_id: Option<i64>,
    pub(in crate::store) annotator: Option<String>,
    decided_at: Option<String>,
    pub(in crate::store) note: Option<String>,
    pub(in crate::store) correction: Option<String>,
}

impl StoredItem {
    /// The items for which an SQL `condition` on `p` holds.
    pub(in crate::store) fn select(
        db: &Connection,
        condition: &str,
        parameters: impl rusqlite::Params,
    ) -> Result<Vec<Self>> {
        // A correction that reversed a link was stored as the lexeme's lemma of the time, and is
        // read as its present lemma.
        let sql = format!(
            "SELECT p.id, kind, lemma, p.upos, target, confidence, p.source, coalesce(evidence, ''), p.status, lexeme,
                    target_lexeme, annotator, at, note,
                    iif(correction IS NOT NULL AND kind = 'variant' AND correction IN
                        (SELECT f.lemma FROM former_names f WHERE f.lexeme IN (l.id, first_lexeme)), lemma, correction),
                    reasons, p.occurrences, priority
             FROM propositions p JOIN lexemes l ON l.id = lexeme LEFT JOIN actions a ON a.id = action
             WHERE {condition}"
        );
        db.all(&sql, parameters, Self::read)
    }

    fn read(row: &Row<'_>) -> rusqlite::Result<Self> {
        let reasons: Box<[Reason]> = match row.get_ref(15)?.as_str_or_null()? {
            Some(stored) => serde_json::from_str(stored).map_err(FromSqlError::other)?,
            None => reasons::from_words(row.get_ref(7)?.as_str()?),
        };
        Ok(Self {
            id: row.get(0)?,
            kind: named(row, 1)?,
            lemma: row.get(2)?,
            upos: row.get(3)?,
            target: row.get(4)?,
            confidence: row.get(5)?,
            source: row.get(6)?,
            evidence: Reason::worded(&reasons),
            reasons: reasons.into_iter().map(ShownReason::from).collect(),
            occurrences: row.get(16)?,
            priority: row.get(17)?,
            status: named(row, 8)?,
            lexeme_id: row.get(9)?,
            target_id: row.get(10)?,
            annotator: row.get(11)?,
            decided_at: row.get(12)?,
            note: row.get(13)?,
            correction: row.get(14)?,
        })
    }

    /// Whether a person has said no to its target. A link that was only turned round is accepted.
    pub(in crate::store) fn is_refused(&self) -> bool {
        let is_corrected = |value: &String| self.kind != Kind::Variant || *value != self.lemma;
        self.status == ReviewStatus::Rejected || self.correction.as_ref().is_some_and(is_corrected)
    }

    pub(in crate::store) fn describe(&self) -> String {
        let Self { kind, lemma, target, .. } = self;
        match &self.correction {
            Some(correction) if correction == lemma && *kind == Kind::Variant => {
                format!("{kind} {target} → {lemma}")
            }
            correction => format!("{kind} {lemma} → {}", correction.as_ref().unwrap_or(target)),
        }
    }
}

pub(in crate::store) fn by_id(db: &Connection, id: &str) -> Result<StoredItem> {
    let missing = || StoreError::NotFound(format!("there is no proposition {}", excerpt(id)));
    StoredItem::select(db, "p.id = ?", [questions::current_id(db, id)?])?.pop().ok_or_else(missing)
}

pub(in crate::store) fn by_number(db: &Connection, number: i64) -> Result<StoredItem> {
    Ok(StoredItem::select(db, "number = ?", [number])?
        .pop()
        .ok_or(rusqlite::Error::QueryReturnedNoRows)?)
}
