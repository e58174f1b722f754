//! One verdict for many propositions: shown first, then given, and undone as one.

use std::collections::BTreeSet;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::decide::DecisionRequest;
use crate::files::{count, hex};
use crate::lexicon::{Kind, Verdict};
use crate::store::rows::propositions::StoredItem;
use crate::store::rows::{links, propositions};
use crate::store::{Result, Sql, Store, StoreError};

const MAX_SELECTED: usize = 50_000;
/// The most propositions that a preview shows. Of a longer selection, half of this many are shown
/// from each end.
const SHOWN: usize = 1000;
const SAMPLED: usize = 20;

/// Pending propositions of one kind.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Selection {
    kind: Kind,
    upos: Option<String>,
    min_confidence: Option<f64>,
    max_confidence: Option<f64>,
    /// Selects only the propositions that show this spelling change and no other.
    change: Option<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct Preview {
    items: Vec<StoredItem>,
    /// Propositions drawn at random, to check before deciding them all.
    sample: Vec<StoredItem>,
    /// Those of the exceptions that were asked about which are in the selection.
    excepted: Vec<StoredItem>,
    total: usize,
    /// The sum of the confidences.
    expected_right: f64,
    /// A hash that identifies exactly this set of propositions.
    digest: String,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct ChangeCount {
    kind: String,
    change: String,
    pending: usize,
}

/// What became of a bulk decision.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct BulkOutcome {
    decided: usize,
    /// The propositions that stay pending, since they would close a circle of variants.
    passed_over: Vec<PassedOverProposition>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
struct PassedOverProposition {
    id: String,
    cause: String,
}

impl Selection {
    /// The number and confidence of each selected proposition, most confident first. Those that
    /// have a vote are left out, since they await a second annotator.
    fn members(&self, db: &Connection) -> Result<Vec<(i64, f64)>> {
        let of_change = if self.change.is_some() { "change = ?5" } else { "?5 IS NULL" };
        let sql = format!(
            "SELECT number, confidence FROM propositions
             WHERE status = 'pending' AND kind = ?1 AND (?2 IS NULL OR upos = ?2)
               AND confidence BETWEEN ?3 AND ?4 AND {of_change}
               AND id NOT IN (SELECT proposition FROM votes)
             ORDER BY confidence DESC, number LIMIT {MAX_SELECTED} + 1"
        );
        let (least, most) =
            (self.min_confidence.unwrap_or(0.0), self.max_confidence.unwrap_or(1.0));
        let members =
            db.all(&sql, params![self.kind.name(), self.upos, least, most, self.change], |row| {
                row.try_into()
            })?;
        if members.len() > MAX_SELECTED {
            return Err(StoreError::Invalid(format!(
                "more than {} match; narrow the selection",
                count(MAX_SELECTED, "proposition")
            )));
        }
        Ok(members)
    }
}

fn digest(members: &[(i64, f64)]) -> String {
    let bytes = members
        .iter()
        .flat_map(|(number, confidence)| [number.to_le_bytes(), confidence.to_le_bytes()]);
    hex(&Sha256::digest(bytes.flatten().collect::<Vec<u8>>())[..12])
}

impl Store {
    /// Shows what a selection holds. Each `seed` draws a different sample.
    pub(crate) fn preview(
        &self,
        selection: &Selection,
        seed: u64,
        except: &[String],
    ) -> Result<Preview> {
        self.snapshot(|db| {
            let members = selection.members(db)?;
            let at_an_end =
                |(index, _): &(usize, _)| (*index).min(members.len() - 1 - index) < SHOWN / 2;
            let shown = members.iter().enumerate().filter(at_an_end);
            let sample =
                members.choose_multiple(&mut Xoshiro256PlusPlus::seed_from_u64(seed), SAMPLED);
            let sql = "SELECT number FROM json_each(?) CROSS JOIN propositions p ON p.id = value";
            let numbers = db.all(sql, [serde_json::to_string(except)?], |row| row.get(0))?;
            let numbers = BTreeSet::<i64>::from_iter(numbers);
            let excepted = members.iter().filter(|(number, _)| numbers.contains(number));
            Ok(Preview {
                excepted: excepted
                    .map(|&(number, _)| propositions::by_number(db, number))
                    .collect::<Result<_>>()?,
                sample: sample
                    .map(|&(number, _)| propositions::by_number(db, number))
                    .collect::<Result<_>>()?,
                items: shown
                    .map(|(_, &(number, _))| propositions::by_number(db, number))
                    .collect::<Result<_>>()?,
                total: members.len(),
                expected_right: members.iter().map(|(_, confidence)| confidence).sum(),
                digest: digest(&members),
            })
        })
    }

    /// Decides exactly what the preview with this digest showed, `except` some that stay pending.
    /// Returns the outcome, and the id of the action.
    pub(crate) fn decide_selection(
        &mut self,
        selection: &Selection,
        previewed: &str,
        except: &[String],
        request: &DecisionRequest,
        annotator: &str,
    ) -> Result<(BulkOutcome, Option<i64>)> {
        let mut action = self.begin(annotator)?;
        let members = selection.members(&action.db)?;
        if digest(&members) != previewed {
            return Err(StoreError::Conflict(
                "the selection has changed since its preview; preview it again".into(),
            ));
        }
        let (mut except, mut outcome) = (BTreeSet::from_iter(except), BulkOutcome::default());
        for &(number, _) in &members {
            let item = propositions::by_number(&action.db, number)?;
            if except.remove(&item.id) {
                continue;
            }
            if (item.kind, request.verdict) == (Kind::Variant, Verdict::Accept)
                && !links::main_lemmas(&action.db, item.lexeme_id)?.contains(&item.target)
                && let Some(circle) =
                    links::circle_closed_by(&action.db, item.lexeme_id, &item.target)?
            {
                let cause = format!("the link would close a circle of variants ({circle})");
                outcome.passed_over.push(PassedOverProposition { id: item.id, cause });
                continue;
            }
            action.decide(&item, request)?;
            outcome.decided += 1;
        }
        // An exception that has left the selection is harmless. An unknown id is refused, since the
        // proposition that was meant would be decided.
        for id in except {
            propositions::by_id(&action.db, id)?;
        }
        let change =
            selection.change.as_ref().map(|change| format!(" with {change}")).unwrap_or_default();
        let what = count(outcome.decided, &format!("{} proposition", selection.kind));
        let mut summary = format!("{}ed {what}{change}", request.verdict.name());
        if !outcome.passed_over.is_empty() {
            let links = count(outcome.passed_over.len(), "link");
            summary += &format!(", and passed over {links} that would close a circle of variants");
        }
        Ok((outcome, action.commit(&summary)?))
    }

    /// The commonest spelling changes that are the only one of a pending proposition.
    pub(crate) fn changes(&self) -> Result<Vec<ChangeCount>> {
        let sql = "SELECT kind, change, count(*) FROM propositions WHERE status = 'pending' AND change IS NOT NULL
                   GROUP BY kind, change ORDER BY sum(confidence) DESC LIMIT 600";
        self.connection.all(sql, [], |row| {
            Ok(ChangeCount { kind: row.get(0)?, change: row.get(1)?, pending: row.get(2)? })
        })
    }
}
