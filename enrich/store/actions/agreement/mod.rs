//! Double annotation: a share of the cards goes to two people.
//!
//! The first answer is only recorded, so nothing that the second person sees can betray it. A
//! second answer that agrees settles the card. One that does not leaves it pending, as a dispute.

mod figures;

use rusqlite::Connection;
use serde::Serialize;

use self::figures::{PairAgreement, figures};
use super::settle::CardDecisionRequest;
use crate::files::count;
use crate::store::rows::ballots::{Ballot, VotedCards};
use crate::store::rows::{ballots, comparisons, settings};
use crate::store::views::cards;
use crate::store::views::cards::Card;
use crate::store::{Page, Result, Sql, Store, StoreError, Window};

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct Agreement {
    /// The share of the cards that go to two annotators.
    share: f64,
    /// The number of cards that have one answer. `disputed` counts those with two that differ.
    waiting: usize,
    disputed: usize,
    figures: Vec<PairAgreement>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct Dispute {
    #[serde(flatten)]
    card: Card,
    answers: Vec<ShownAnswer>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
struct ShownAnswer {
    annotator: String,
    in_words: String,
    /// The answer as the body of a request that would settle the card by it.
    ruling: CardDecisionRequest,
}

impl Store {
    pub(crate) fn agreement(&self) -> Result<Agreement> {
        self.snapshot(|db| {
            let VotedCards { waiting, disputed } = VotedCards::read(db)?;
            Ok(Agreement {
                share: settings::double_share(db)?,
                waiting: waiting.len(),
                disputed: disputed.len(),
                figures: figures(&comparisons::all(db)?),
            })
        })
    }

    /// Sets the share of the cards that go to two annotators. A card that has one answer goes on
    /// waiting for its second, whatever the share becomes.
    pub(crate) fn set_double_share(&mut self, share: f64, annotator: &str) -> Result<()> {
        crate::files::limits::within("share", share, 0.0..=1.0).map_err(StoreError::Invalid)?;
        let action = self.begin(annotator)?;
        action.db.run("REPLACE INTO settings VALUES ('double_share', ?)", [share.to_string()])?;
        let percent = (1000.0 * share).round() / 10.0;
        action.commit_even_if_empty(&format!("sent {percent}% of the cards to two annotators"))?;
        Ok(())
    }

    /// The cards on which two annotators disagree, highest priority first.
    pub(crate) fn disputes(&self, window: Window) -> Result<Page<Dispute>> {
        self.snapshot(|db| {
            let (numbers, mut items) = (VotedCards::read(db)?.disputed, Vec::new());
            for &number in numbers.iter().skip(window.offset).take(window.limit) {
                let card = cards::by_number(db, number)?;
                let answers = ballots::on_card(db, number)?;
                let answers = answers.iter().map(|answer| show(db, &card, answer));
                items.push(Dispute { answers: answers.collect::<Result<_>>()?, card });
            }
            Ok(Page { items, total: numbers.len() })
        })
    }

    /// Settles each card that has one answer by that answer, for when no second will come. Returns
    /// how many it settled, and the id of the action.
    pub(crate) fn release_waiting(&mut self, annotator: &str) -> Result<(usize, Option<i64>)> {
        let (mut action, mut settled) = (self.begin(annotator)?, 0);
        for (number, _) in VotedCards::read(&action.db)?.waiting {
            let card = cards::by_number(&action.db, number)?;
            let Some(answer) = ballots::on_card(&action.db, number)?.pop() else { continue };
            action.credited = Some(answer.annotator.clone());
            let request = request_of(&answer);
            // An answer that the lexicon no longer allows goes on waiting.
            let outcome = action.attempt(|action| action.settle(&card, &request), true)?;
            settled += usize::from(outcome.is_ok());
        }
        let summary = format!("settled {} by one answer each", count(settled, "card"));
        Ok((settled, action.commit(&summary)?))
    }
}

fn request_of(answer: &Ballot) -> CardDecisionRequest {
    CardDecisionRequest::new(answer.accepted(), answer.other.clone(), answer.note.clone())
}

fn show(db: &Connection, card: &Card, answer: &Ballot) -> Result<ShownAnswer> {
    let request = request_of(answer);
    let in_words = card.answer_in_words(db, &request)?;
    Ok(ShownAnswer { annotator: answer.annotator.clone(), in_words, ruling: request })
}
