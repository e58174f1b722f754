//! Reading propositions: one, a page of them, and how many are left.

use std::collections::BTreeMap;

use rusqlite::types::FromSqlError;
use rusqlite::{Connection, Row, params};
use serde::{Deserialize, Serialize};

use super::coverage::{Coverage, coverage};
use super::mend::questions;
use super::{Page, Result, Sql, Store, StoreError, Window, cards, named};
use crate::formats::review::reasons;
use crate::lexicon::{Kind, Reason, ShownReason};
use crate::text::excerpt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Review {
    Pending,
    Accepted,
    Rejected,
}

impl Review {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Pending => "pending",
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
        }
    }
}

/// A stored proposition, with what has been decided of it.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Item {
    pub(super) id: String,
    pub(super) kind: Kind,
    pub(super) lemma: String,
    pub(super) upos: String,
    pub(super) target: String,
    pub(super) confidence: f64,
    pub(super) source: String,
    evidence: String,
    reasons: Vec<ShownReason>,
    pub(super) occurrences: u64,
    priority: f64,
    pub(super) status: Review,
    pub(super) lexeme_id: i64,
    pub(super) target_id: Option<i64>,
    pub(super) annotator: Option<String>,
    decided_at: Option<String>,
    pub(super) note: Option<String>,
    pub(super) correction: Option<String>,
}

impl Item {
    /// The items for which an SQL `condition` on `p` holds.
    pub(super) fn select(
        db: &Connection,
        condition: &str,
        parameters: impl rusqlite::Params,
    ) -> Result<Vec<Self>> {
        // A correction that turned a link round is the lexeme's own lemma, whatever that was then.
        let sql = format!(
            "SELECT p.id, kind, lemma, p.upos, target, confidence, p.source, evidence, p.status, lexeme,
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

    pub(super) fn describe(&self) -> String {
        let Self { kind, lemma, target, .. } = self;
        match &self.correction {
            Some(correction) if correction == lemma && *kind == Kind::Variant => {
                format!("{kind} {target} → {lemma}")
            }
            correction => format!("{kind} {lemma} → {}", correction.as_ref().unwrap_or(target)),
        }
    }
}

pub(super) fn by_id(db: &Connection, id: &str) -> Result<Item> {
    let missing = || StoreError::NotFound(format!("there is no proposition {}", excerpt(id)));
    Item::select(db, "p.id = ?", [questions::current_id(db, id)?])?.pop().ok_or_else(missing)
}

pub(super) fn by_number(db: &Connection, number: i64) -> Result<Item> {
    Ok(Item::select(db, "number = ?", [number])?
        .pop()
        .ok_or(rusqlite::Error::QueryReturnedNoRows)?)
}

#[derive(Debug, Default)]
pub(crate) struct Filter {
    pub(crate) status: Option<Review>,
    pub(crate) kind: Option<Kind>,
    pub(crate) upos: Option<String>,
    pub(crate) min_confidence: f64,
}

#[derive(Debug, Serialize)]
pub(crate) struct Progress {
    /// By kind, then by status.
    kinds: BTreeMap<Kind, BTreeMap<String, usize>>,
    upos: Vec<String>,
    /// Those that are pending, by kind.
    cards: BTreeMap<Kind, usize>,
    corpus: Coverage,
}

impl Store {
    /// Most confident first.
    pub(crate) fn propositions(&self, filter: &Filter, window: Window) -> Result<Page<Item>> {
        self.snapshot(|db| {
            let Filter { upos, min_confidence, .. } = filter;
            let of_upos = if upos.is_some() { "upos = ?1" } else { "?1 IS NULL" };
            let (mut total, mut stretches) = (0, Vec::new());
            for status in [Review::Pending, Review::Accepted, Review::Rejected] {
                for kind in Kind::ALL {
                    if filter.status.is_none_or(|s| s == status) && filter.kind.is_none_or(|k| k == kind) {
                        let stretch = format!("status = '{}' AND kind = '{kind}' AND {of_upos}", status.name());
                        let size = size(db, &stretch, filter)?;
                        total += size;
                        stretches.extend((size > 0).then_some(stretch));
                    }
                }
            }
            if window.offset >= total {
                return Ok(Page { items: Vec::new(), total });
            }
            // Each stretch of the index is in order, so SQLite merges them and sorts nothing.
            let select = |stretch| format!("SELECT number, confidence FROM propositions WHERE {stretch} AND confidence >= ?2");
            let merged = stretches.iter().map(select).collect::<Vec<_>>().join(" UNION ALL ");
            let sql = format!("{merged} ORDER BY confidence DESC, number LIMIT ?3 OFFSET ?4");
            let numbers = db.all(&sql, params![upos, min_confidence, window.limit, window.offset], |row| row.get(0))?;
            Ok(Page { items: numbers.into_iter().map(|number| by_number(db, number)).collect::<Result<_>>()?, total })
        })
    }

    pub(crate) fn progress(&self) -> Result<Progress> {
        self.snapshot(|db| {
            let mut kinds: BTreeMap<Kind, BTreeMap<String, usize>> = BTreeMap::new();
            let sql = "SELECT kind, status, sum(count) FROM tallies GROUP BY status, kind";
            for (kind, status, count) in
                db.all(sql, [], |row| Ok((named(row, 0)?, row.get(1)?, row.get(2)?)))?
            {
                kinds.entry(kind).or_default().insert(status, count);
            }
            Ok(Progress {
                cards: cards::tallies(db)?,
                corpus: coverage(db)?,
                kinds,
                upos: db
                    .all("SELECT DISTINCT upos FROM tallies ORDER BY upos", [], |row| row.get(0))?,
            })
        })
    }
}

/// The tallies count whole hundredths. Of the lowest, those below the bar are counted and taken off.
fn size(db: &Connection, stretch: &str, filter: &Filter) -> Result<usize> {
    let sql = format!(
        "SELECT (SELECT coalesce(sum(count), 0) FROM tallies WHERE {stretch} AND hundredth >= CAST(?2 * 100 AS INTEGER))
              - (SELECT count(*) FROM propositions WHERE {stretch} AND confidence < ?2
                    AND confidence >= CAST(?2 * 100 AS INTEGER) / 100.0 - 1e-9
                    AND CAST(confidence * 100 AS INTEGER) = CAST(?2 * 100 AS INTEGER))"
    );
    Ok(db.value(&sql, params![filter.upos, filter.min_confidence])?.unwrap_or(0))
}
