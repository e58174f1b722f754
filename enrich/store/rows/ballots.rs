//! The answers to a card that goes to two annotators, as they apply to the card as it is now.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::Connection;

use super::votes::{OtherAnswer, Vote};
use super::{names, questions, state};
use crate::files::nfc;
use crate::lexicon::{Kind, Status};
use crate::store::{Result, Sql, is_same_person, name_key};

/// The propositions of a card by their ids, each with the lexeme that it gives as the answer.
pub(in crate::store) type Offers = BTreeMap<String, Option<i64>>;

/// The votes that one person cast on one card.
#[derive(Clone)]
pub(in crate::store) struct Ballot {
    pub(in crate::store) annotator: String,
    pub(in crate::store) kind: Kind,
    /// The votes as they were cast: whether each proposition was accepted, by its id.
    pub(in crate::store) cast: BTreeMap<String, bool>,
    /// The same for the propositions that the card still has.
    pub(in crate::store) accepts: BTreeMap<String, bool>,
    pub(in crate::store) other: OtherAnswer,
    pub(in crate::store) note: Option<String>,
}

impl Ballot {
    /// The ballot of some votes, each with the id of its proposition. `None` if there are none.
    pub(in crate::store) fn new(annotator: String, votes: Vec<(String, Vote)>) -> Option<Self> {
        let Vote { kind, other, note, .. } = votes.first()?.1.clone();
        let cast = BTreeMap::from_iter(votes.into_iter().map(|(id, vote)| (id, vote.accepts)));
        Some(Self { annotator, kind, accepts: cast.clone(), cast, other, note })
    }

    fn of_action(db: &Connection, action: i64) -> Result<Option<Self>> {
        let sql = "SELECT annotator, proposition, vote FROM votes WHERE action = ?";
        let (mut annotator, mut votes) = (String::new(), Vec::new());
        for (voter, id, vote) in db.all(sql, [action], |row| <(_, _, String)>::try_from(row))? {
            annotator = voter;
            votes.push((id, serde_json::from_str(&vote)?));
        }
        Ok(Self::new(annotator, votes))
    }

    /// Restates the answer for what the card `offers` now. Whoever accepted a lexeme has accepted
    /// the one that it was fused into, and whoever typed a new lexeme has named it once it exists.
    pub(in crate::store) fn carried_to(mut self, db: &Connection, offers: &Offers) -> Result<Self> {
        self.accepts.clear();
        for (id, &accepts) in &self.cast {
            let mut id = id.clone();
            if !offers.contains_key(&id) {
                id = questions::merged_into(db, &id)?.unwrap_or(id);
            }
            if offers.contains_key(&id) {
                *self.accepts.entry(id).or_default() |= accepts;
            }
        }
        if let Some(new) = &mut self.other.new_lexeme {
            (new.lemma, new.upos) = (nfc(new.lemma.trim()).into(), new.upos.trim().into());
            if self.other.lexeme.is_none()
                && let Some(known) = names::find_by_any_name(db, &new.lemma, &new.upos)?
                && let Some(known) = names::survivor(db, known)?
                && state::standing(db, known)?.status != Status::Proposed
            {
                (self.other.lexeme, self.other.new_lexeme) = (Some(known), None);
            }
        }
        if let Some(named) = self.other.lexeme {
            let lexeme = names::survivor(db, named)?.unwrap_or(named);
            self.other.lexeme = Some(lexeme);
            if let Some((id, _)) = offers.iter().find(|(_, offered)| **offered == Some(lexeme)) {
                self.accepts.insert(id.clone(), true);
                self.other.lexeme = None;
            }
        }
        self.other.reversed &= self.accepts.values().any(|&accepts| accepts);
        Ok(self)
    }

    pub(in crate::store) fn accepted(&self) -> Vec<String> {
        self.accepts.iter().filter(|(_, accepts)| **accepts).map(|(id, _)| id.clone()).collect()
    }

    pub(in crate::store) fn is_by(&self, annotator: &str) -> bool {
        is_same_person(&self.annotator, annotator)
    }

    /// The verdicts of this ballot and of another, on each proposition that both were shown.
    pub(in crate::store) fn verdicts_beside(&self, other: &Self) -> Vec<(bool, bool)> {
        let shared = |(id, &accepts): (&String, &bool)| Some((accepts, *other.accepts.get(id)?));
        self.accepts.iter().filter_map(shared).collect()
    }

    pub(in crate::store) fn agrees_with(&self, other: &Self) -> bool {
        let [this, that] = [self, other].map(|ballot| {
            let OtherAnswer { lexeme, new_lexeme, reversed, not_a_word } = &ballot.other;
            (lexeme, new_lexeme.as_ref().map(|new| (&new.lemma, &new.upos)), reversed, not_a_word)
        });
        this == that && self.verdicts_beside(other).iter().all(|(first, second)| first == second)
    }
}

/// The answers to the pending propositions of a card: the first of each person, earliest first.
pub(in crate::store) fn on_card(db: &Connection, card: i64) -> Result<Vec<Ballot>> {
    let sql = "SELECT id, iif(kind = 'form', lexeme, target_lexeme), v.action
               FROM card_members m CROSS JOIN propositions ON number = m.proposition
               LEFT JOIN votes v ON v.proposition = id WHERE card = ? AND +status = 'pending'";
    let (mut offers, mut actions) = (Offers::new(), BTreeSet::new());
    for (id, lexeme, action) in db.all(sql, [card], |row| <(_, _, Option<i64>)>::try_from(row))? {
        offers.insert(id, lexeme);
        actions.extend(action);
    }
    let mut ballots: Vec<Ballot> = Vec::new();
    for action in actions {
        if let Some(ballot) = Ballot::of_action(db, action)?
            && !ballots.iter().any(|earlier| earlier.is_by(&ballot.annotator))
        {
            ballots.push(ballot.carried_to(db, &offers)?);
        }
    }
    Ok(ballots)
}

/// Whether the two answers to a card differ. A card may be pending with two that agree, if it was
/// reopened or if a fusion has made them one.
pub(in crate::store) fn is_disputed(db: &Connection, card: i64) -> Result<bool> {
    Ok(matches!(&on_card(db, card)?[..], [first, second, ..] if !first.agrees_with(second)))
}

/// The cards that are to be asked and have an answer, highest priority first.
#[derive(Default)]
pub(in crate::store) struct VotedCards {
    /// Each card with one answer, and the [`name_key`] of its annotator.
    pub(in crate::store) waiting: Vec<(i64, String)>,
    pub(in crate::store) disputed: Vec<i64>,
}

impl VotedCards {
    pub(in crate::store) fn read(db: &Connection) -> Result<Self> {
        let sql = "SELECT card, annotator FROM votes v CROSS JOIN propositions p ON p.id = v.proposition
                   CROSS JOIN card_members m ON m.proposition = p.number CROSS JOIN cards c ON c.number = card
                   WHERE +status = 'pending' GROUP BY card, annotator ORDER BY c.priority DESC, card";
        let voters: Vec<(i64, String)> = db.all(sql, [], |row| row.try_into())?;
        let mut cards = Self::default();
        for voters in voters.chunk_by(|a, b| a.0 == b.0) {
            let (card, person) = (voters[0].0, name_key(&voters[0].1));
            if voters[1..].iter().all(|(_, other)| name_key(other) == person) {
                cards.waiting.push((card, person));
            } else if is_disputed(db, card)? {
                cards.disputed.push(card);
            }
        }
        Ok(cards)
    }

    /// The cards that a person has answered, and those that are in dispute.
    pub(in crate::store) fn closed_to(self, annotator: &str) -> Vec<i64> {
        let (person, mut closed) = (name_key(annotator), self.disputed);
        for (card, voter) in self.waiting {
            if voter == person {
                closed.push(card);
            }
        }
        closed
    }
}
