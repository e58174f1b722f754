//! The queue: a page of propositions, and how many are left.

use std::collections::BTreeMap;

use rusqlite::{Connection, params};
use serde::Serialize;

use super::cards;
use crate::lexicon::Kind;
use crate::store::rows::coverage::Coverage;
use crate::store::rows::propositions::StoredItem;
use crate::store::rows::state::ReviewStatus;
use crate::store::rows::{coverage, propositions};
use crate::store::{Page, Result, Sql, Store, Window, named};

#[derive(Debug, Default)]
pub(crate) struct Filter {
    pub(crate) status: Option<ReviewStatus>,
    pub(crate) kind: Option<Kind>,
    pub(crate) upos: Option<String>,
    pub(crate) min_confidence: f64,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct Progress {
    /// The number of propositions by kind, then by status.
    kinds: BTreeMap<Kind, BTreeMap<String, usize>>,
    upos: Vec<String>,
    /// The number of pending cards of each kind.
    cards: BTreeMap<Kind, usize>,
    corpus: Coverage,
}

impl Store {
    /// The propositions that pass a filter, most confident first.
    pub(crate) fn propositions(&self, filter: &Filter, window: Window) -> Result<Page<StoredItem>> {
        self.snapshot(|db| {
            let Filter { upos, min_confidence, .. } = filter;
            let of_upos = if upos.is_some() { "upos = ?1" } else { "?1 IS NULL" };
            let (mut total, mut stretches) = (0, Vec::new());
            for status in [ReviewStatus::Pending, ReviewStatus::Accepted, ReviewStatus::Rejected] {
                for kind in Kind::ALL {
                    if filter.status.is_none_or(|s| s == status) && filter.kind.is_none_or(|k| k == kind) {
                        let stretch = format!("status = '{}' AND kind = '{kind}' AND {of_upos}", status.name());
                        let size = size(db, &stretch, filter)?;
                        total += size;
                        if size > 0 {
                            stretches.push(stretch);
                        }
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
            Ok(Page { items: numbers.into_iter().map(|number| propositions::by_number(db, number)).collect::<Result<_>>()?, total })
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
                corpus: coverage::coverage(db)?,
                kinds,
                upos: db
                    .all("SELECT DISTINCT upos FROM tallies ORDER BY upos", [], |row| row.get(0))?,
            })
        })
    }
}

/// The number of propositions that meet the SQL condition `stretch` and the filter. The tallies
/// count by hundredths of confidence, so those in the lowest hundredth that fall below the minimum
/// are counted and subtracted.
fn size(db: &Connection, stretch: &str, filter: &Filter) -> Result<usize> {
    let sql = format!(
        "SELECT (SELECT coalesce(sum(count), 0) FROM tallies WHERE {stretch} AND hundredth >= CAST(?2 * 100 AS INTEGER))
              - (SELECT count(*) FROM propositions WHERE {stretch} AND confidence < ?2
                    AND confidence >= CAST(?2 * 100 AS INTEGER) / 100.0 - 1e-9
                    AND CAST(confidence * 100 AS INTEGER) = CAST(?2 * 100 AS INTEGER))"
    );
    Ok(db.value(&sql, params![filter.upos, filter.min_confidence])?.unwrap_or(0))
}
