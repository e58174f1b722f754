//! Double annotation: a share of the cards goes to two people.
//!
//! The first answer is only recorded, so nothing that the second person sees can betray it. A
//! second answer that agrees settles the card. One that does not leaves it pending, as a dispute.

mod figures;
pub(super) mod votes;

use rusqlite::{Connection, params};
use serde::Serialize;
use sha2::{Digest, Sha256};

use self::figures::{Figures, figures};
use self::votes::{Answer, Vote};
use super::cards::{self, Card, CardRuling};
use super::journal::{Action, Change, Event};
use super::mend::names;
use super::typed::clean;
use super::{ANONYMOUS, Page, Result, Sql, Store, StoreError, Window};
use crate::text::count;

#[derive(Debug, Serialize)]
pub(crate) struct Agreement {
    /// Of the cards, those that go to two annotators.
    share: f64,
    /// Cards with one answer, and with two that differ.
    waiting: usize,
    disputed: usize,
    figures: Vec<Figures>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Dispute {
    #[serde(flatten)]
    card: Card,
    answers: Vec<ShownAnswer>,
}

#[derive(Debug, Serialize)]
struct ShownAnswer {
    annotator: String,
    in_words: String,
    /// As the body of a card's decision.
    ruling: CardRuling,
}

impl Store {
    pub(crate) fn agreement(&self) -> Result<Agreement> {
        self.snapshot(|db| {
            Ok(Agreement {
                share: share(db)?,
                waiting: cards_with(db, "count(DISTINCT annotator) = 1", [])?.len(),
                disputed: cards_with(db, DISPUTED, [])?.len(),
                figures: figures(&votes::answers(db, "true", [])?),
            })
        })
    }

    /// A card that has one answer goes on waiting for its second, whatever the share becomes.
    pub(crate) fn set_double_share(&mut self, share: f64, annotator: &str) -> Result<()> {
        crate::limits::within("share", share, 0.0..=1.0).map_err(StoreError::Invalid)?;
        let action = self.begin(annotator)?;
        action.db.run("REPLACE INTO settings VALUES ('double_share', ?)", [share.to_string()])?;
        let percent = (1000.0 * share).round() / 10.0;
        action.record(&format!("sent {percent}% of the cards to two annotators"), None, None)?;
        Ok(())
    }

    /// Highest priority first.
    pub(crate) fn disputes(&self, window: Window) -> Result<Page<Dispute>> {
        self.snapshot(|db| {
            let (numbers, mut items) = (cards_with(db, DISPUTED, [])?, Vec::new());
            for &number in numbers.iter().skip(window.offset).take(window.limit) {
                let card = cards::by_number(db, number)?;
                let answers = votes::on_card(db, number)?;
                let answers = answers.iter().map(|answer| show(db, &card, answer));
                items.push(Dispute { answers: answers.collect::<Result<_>>()?, card });
            }
            Ok(Page { items, total: numbers.len() })
        })
    }

    /// Settles each card that has one answer by that answer, for when no second will come.
    /// Gives how many it settled, and the action.
    pub(crate) fn release_waiting(&mut self, annotator: &str) -> Result<(usize, Option<i64>)> {
        let (mut action, mut settled) = (self.begin(annotator)?, 0);
        for number in cards_with(&action.db, "count(DISTINCT annotator) = 1", [])? {
            let mut card = cards::by_number(&action.db, number)?;
            let Some(answer) = votes::on_card(&action.db, number)?.pop() else { continue };
            // A later run may have added a rival that this person never saw.
            card.propositions.retain(|item| answer.accepts.contains_key(&item.id));
            action.credited = Some(answer.annotator.clone());
            let ruling = ruling_of(&action.db, &answer)?;
            // An answer that the lexicon no longer allows goes on waiting.
            let outcome = action.attempt(|action| action.settle(&card, &ruling), true)?;
            settled += usize::from(outcome.is_ok());
        }
        let summary = format!("settled {} by one answer each", count(settled, "card"));
        Ok((settled, action.commit(&summary)?))
    }
}

const DISPUTED: &str = "count(DISTINCT annotator) > 1";

fn share(db: &Connection) -> Result<f64> {
    let sql = "SELECT CAST(value AS REAL) FROM settings WHERE name = 'double_share'";
    Ok(db.value(sql, [])?.unwrap_or(0.0))
}

/// The pending cards whose votes, taken together, meet an SQL `condition`.
fn cards_with(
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
pub(super) fn closed_to(db: &Connection, annotator: &str) -> Result<Vec<i64>> {
    cards_with(db, &format!("{DISPUTED} OR max(annotator = ?)"), params![annotator])
}

/// By a hash of its question, so that the choice is random, and outlasts a new run.
fn is_drawn(card: &Card, share: f64) -> bool {
    let hash = Sha256::digest(format!("{}\t{}", card.kind, card.subject));
    f64::from(u32::from_be_bytes([hash[0], hash[1], hash[2], hash[3]])) < share * 2_f64.powi(32)
}

fn ruling_of(db: &Connection, answer: &Answer) -> Result<CardRuling> {
    let mut other = answer.other.clone();
    if let Some(lexeme) = other.lexeme {
        other.lexeme = names::survivor(db, lexeme)?.or(Some(lexeme));
    }
    let accept = answer.accepted().into_iter().cloned().collect();
    Ok(CardRuling::new(accept, other, answer.note.clone()))
}

fn show(db: &Connection, card: &Card, answer: &Answer) -> Result<ShownAnswer> {
    let ruling = ruling_of(db, answer)?;
    let in_words = card.answer_in_words(db, &ruling)?;
    Ok(ShownAnswer { annotator: answer.annotator.clone(), in_words, ruling })
}

impl Action<'_> {
    /// Records the answer if the card goes to two people. Says whether the card is to be settled by it.
    pub(super) fn vote(&mut self, card: &Card, ruling: &CardRuling) -> Result<bool> {
        let earlier = votes::on_card(&self.db, card.number)?;
        let refusal = match &earlier[..] {
            [] if !is_drawn(card, share(&self.db)?) => return Ok(true),
            [] | [_] if self.annotator == ANONYMOUS => {
                let cause =
                    "this card goes to two annotators, who must be told apart; give your name";
                return Err(StoreError::Invalid(cause.into()));
            }
            [first] if first.annotator == self.annotator => {
                Some("you have answered this card, and it waits for a second annotator")
            }
            [_, _, ..] => Some("two annotators disagree on this card; settle it under Agreement"),
            _ => None,
        };
        if let Some(cause) = refusal {
            return Err(StoreError::Conflict(cause.into()));
        }
        // An answer that could not be applied must be refused now, and not when the second comes.
        self.attempt(|action| action.settle(card, ruling), false)??;
        let (other, note) = (ruling.other_answer(), clean("the note", ruling.note.as_deref())?);
        for item in &card.propositions {
            let accepts = ruling.accept.contains(&item.id);
            let vote = Vote { kind: card.kind, accepts, other: other.clone(), note: note.clone() };
            let (annotator, after) = (self.annotator.to_owned(), Some(vote));
            self.apply(&Event {
                lexeme: item.lexeme_id,
                proposition: Some(item.id.clone()),
                change: Change::Vote { annotator, before: None, after },
            })?;
        }
        match &votes::on_card(&self.db, card.number)?[..] {
            [first, second] if first.agrees_with(second) => {
                self.credited = Some(format!("{} and {}", first.annotator, second.annotator));
                Ok(true)
            }
            _ => Ok(false),
        }
    }
}
