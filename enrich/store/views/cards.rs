//! Reading cards: each is one question with its rival answers.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::{Connection, params};
use serde::Serialize;

use crate::files::excerpt;
use crate::lexicon::Kind;
use crate::store::rows::ballots::VotedCards;
use crate::store::rows::propositions::StoredItem;
use crate::store::rows::questions;
use crate::store::rows::state::ReviewStatus;
use crate::store::{Page, Result, Sql, Store, StoreError, Window, named};

/// One question with its rival answers.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct Card {
    /// The id of its first proposition.
    pub(crate) id: String,
    #[serde(skip)]
    pub(crate) number: i64,
    pub(in crate::store) kind: Kind,
    /// The form or the lemma that it asks about.
    pub(in crate::store) subject: String,
    occurrences: u64,
    priority: f64,
    /// The card's pending propositions, most confident first. There are none once its question has
    /// been answered.
    pub(in crate::store) propositions: Vec<StoredItem>,
    /// Set in the response to a decision that was only one of two answers, and so has not settled
    /// the card.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(in crate::store) is_held: bool,
}

#[derive(Debug)]
pub(crate) struct CardFilter {
    pub(crate) kind: Option<Kind>,
    /// Selects the cards whose first proposition is about a lexeme of this cluster.
    pub(crate) cluster: Option<u32>,
    /// The person who asks, and who is not shown the cards that they have answered.
    pub(crate) annotator: String,
    /// The numbers of cards to leave out.
    pub(crate) except: Vec<i64>,
}

impl Store {
    /// Pending cards, highest priority first.
    pub(crate) fn cards(&self, filter: &CardFilter, window: Window) -> Result<Page<Card>> {
        self.snapshot(|db| {
            let CardFilter { kind, cluster, annotator, except } = filter;
            let (of_kind, kind) = (if kind.is_some() { "c.kind = ?1" } else { "?1 IS NULL" }, kind.map(Kind::name));
            let except = BTreeSet::from_iter(VotedCards::read(db)?.closed_to(annotator).into_iter().chain(except.clone()));
            let except = serde_json::to_string(&except)?;
            let wanted = format!("{of_kind} AND c.number NOT IN (SELECT value FROM json_each(?2))");
            let (counting, chosen) = if cluster.is_some() {
                let chosen = format!(
                    "lexemes l CROSS JOIN propositions p INDEXED BY by_lexeme ON p.lexeme = l.id
                     CROSS JOIN cards c ON c.number = p.number WHERE cluster = ?3 AND {wanted}"
                );
                (format!("SELECT count(*) FROM {chosen}"), chosen)
            } else {
                let counting = format!(
                    "SELECT (SELECT coalesce(sum(count), 0) FROM card_tallies c WHERE {of_kind} AND ?3 IS NULL)
                          - (SELECT count(*) FROM json_each(?2) CROSS JOIN cards c ON number = value WHERE {of_kind})"
                );
                (counting, format!("cards c WHERE ?3 IS NULL AND {wanted}"))
            };
            let total = db.value(&counting, params![kind, except, cluster])?.unwrap_or(0);
            let sql = format!(
                "SELECT c.number FROM {chosen} ORDER BY c.priority DESC, c.confidence DESC, c.number LIMIT ?4 OFFSET ?5"
            );
            let numbers = db.all(&sql, params![kind, except, cluster, window.limit, window.offset], |row| row.get(0))?;
            Ok(Page { items: numbers.into_iter().map(|number| by_number(db, number)).collect::<Result<_>>()?, total })
        })
    }

    pub(crate) fn card(&self, id: &str) -> Result<Card> {
        self.snapshot(|db| by_id(db, id))
    }
}

pub(in crate::store) fn members(db: &Connection, card: i64) -> Result<Vec<StoredItem>> {
    let condition = "number IN (SELECT proposition FROM card_members WHERE card = ?) ORDER BY confidence DESC, number";
    StoredItem::select(db, condition, [card])
}

/// Fails if `id` dates from before a renaming or a fusion, since the card no longer says what the
/// person saw.
pub(in crate::store) fn check_unmended(db: &Connection, id: &str) -> Result<()> {
    if questions::current_id(db, id)? == id {
        return Ok(());
    }
    Err(StoreError::Conflict("a lexeme of this card has been corrected since you saw it".into()))
}

pub(in crate::store) fn by_id(db: &Connection, id: &str) -> Result<Card> {
    check_unmended(db, id)?;
    let sql = "SELECT card FROM propositions JOIN card_members ON proposition = number WHERE id = ? AND card = number";
    let number = db.value(sql, [id])?;
    by_number(
        db,
        number.ok_or_else(|| StoreError::NotFound(format!("there is no card {}", excerpt(id))))?,
    )
}

pub(in crate::store) fn by_number(db: &Connection, number: i64) -> Result<Card> {
    let mut propositions = members(db, number)?;
    let first = propositions.first().ok_or(rusqlite::Error::QueryReturnedNoRows)?;
    let (id, kind, occurrences) = (first.id.clone(), first.kind, first.occurrences);
    let subject = if kind.targets_form() { first.target.clone() } else { first.lemma.clone() };
    let priority: Option<f64> =
        db.value("SELECT priority FROM cards WHERE number = ?", [number])?;
    propositions.retain(|item| priority.is_some() && item.status == ReviewStatus::Pending);
    let priority = priority.unwrap_or(0.0);
    Ok(Card { id, number, kind, subject, occurrences, priority, propositions, is_held: false })
}

/// The id of the first pending card that asks about a form.
pub(in crate::store) fn of_form(db: &Connection, form: &str) -> Result<Option<String>> {
    let sql = "SELECT first.id FROM propositions p INDEXED BY by_form
               JOIN card_members ON proposition = p.number JOIN propositions first ON first.number = card
               JOIN cards c ON c.number = card
               WHERE p.kind = 'form' AND p.target = ? AND p.status = 'pending' ORDER BY p.confidence DESC LIMIT 1";
    db.value(sql, [form])
}

/// How many cards of each kind are pending.
pub(in crate::store) fn tallies(db: &Connection) -> Result<BTreeMap<Kind, usize>> {
    let rows = db
        .all("SELECT kind, count FROM card_tallies", [], |row| Ok((named(row, 0)?, row.get(1)?)))?;
    Ok(rows.into_iter().collect())
}
