//! Settling a card with one action, or recording one of the two answers that it needs.

use rusqlite::Connection;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::checks::checked_value;
use super::decide::DecisionRequest;
use crate::files::excerpt;
use crate::lexicon::{Field, Kind, Status, Verdict};
use crate::store::journal::{Action, Change, Event};
use crate::store::rows::propositions::StoredItem;
use crate::store::rows::votes::{OtherAnswer, Vote};
use crate::store::rows::{ballots, comparisons, lexemes, names, propositions, settings, state};
use crate::store::typed::{NewLexeme, clean};
use crate::store::views::cards;
use crate::store::views::cards::Card;
use crate::store::{ANONYMOUS, Result, Store, StoreError, is_same_person};

/// What a person says of a card. Its propositions that are not accepted are rejected.
#[derive(Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct CardDecisionRequest {
    pub(super) accept: Vec<String>,
    /// The propositions that the person saw. If the card has others by now, nothing is decided.
    #[serde(skip_serializing)]
    seen: Option<Vec<String>>,
    /// An answer that the card does not offer: an existing lexeme here, or one to be made in
    /// `new_lexeme`.
    lexeme: Option<i64>,
    new_lexeme: Option<NewLexeme>,
    /// Whether the accepted lexemes are variants of the card's, and not its main entries.
    #[serde(default)]
    reversed: bool,
    #[serde(default)]
    not_a_word: bool,
    pub(super) note: Option<String>,
    /// Whether to settle the card outright, overriding double annotation.
    #[serde(default, skip_serializing)]
    arbitrate: bool,
}

impl CardDecisionRequest {
    pub(super) fn new(accept: Vec<String>, other: OtherAnswer, note: Option<String>) -> Self {
        let OtherAnswer { lexeme, new_lexeme, reversed, not_a_word } = other;
        let (seen, arbitrate) = (None, false);
        Self { accept, seen, lexeme, new_lexeme, reversed, not_a_word, note, arbitrate }
    }

    fn other_answer(&self) -> OtherAnswer {
        let Self { lexeme, reversed, not_a_word, .. } = *self;
        OtherAnswer { lexeme, new_lexeme: self.new_lexeme.clone(), reversed, not_a_word }
    }
}

impl Store {
    /// Settles a card, or records one of its two answers. Returns the card as it was before, and
    /// the id of the action.
    pub(crate) fn settle(
        &mut self,
        id: &str,
        request: &CardDecisionRequest,
        annotator: &str,
    ) -> Result<(Card, Option<i64>)> {
        let mut action = self.begin(annotator)?;
        let mut card = cards::by_id(&action.db, id)?;
        card.check(&action.db, request)?;
        let summary = if request.arbitrate || action.vote(&card, request)? {
            action.settle(&card, request)?;
            let answer = card.answer_in_words(&action.db, request)?;
            format!("settled {} {}: {answer}", card.kind, card.subject)
        } else {
            card.is_held = true;
            format!("gave one of two answers on {} {}", card.kind, card.subject)
        };
        let action = action.commit(&summary)?;
        Ok((card, action))
    }

    /// Accepts some propositions and rejects others, as one action.
    pub(crate) fn decide_several(
        &mut self,
        accept: &[String],
        reject: &[String],
        annotator: &str,
    ) -> Result<Option<i64>> {
        let mut action = self.begin(annotator)?;
        // What someone has decided already is not counted for this person.
        let (mut accepted, mut rejected) = (0, 0);
        for (ids, verdict, decided) in
            [(accept, Verdict::Accept, &mut accepted), (reject, Verdict::Reject, &mut rejected)]
        {
            let request = DecisionRequest { verdict, note: None, correction: None };
            for id in ids {
                let item = propositions::by_id(&action.db, id)?;
                *decided += usize::from(action.decide(&item, &request)?);
            }
        }
        action.commit(&format!("accepted {accepted} and rejected {rejected} from a checklist"))
    }
}

impl Card {
    pub(super) fn answer_in_words(
        &self,
        db: &Connection,
        request: &CardDecisionRequest,
    ) -> Result<String> {
        let mut answers = Vec::new();
        for item in self.propositions.iter().filter(|item| request.accept.contains(&item.id)) {
            answers.push(if self.kind.targets_form() { &item.lemma } else { &item.target }.clone());
        }
        if let Some(lexeme) = request.lexeme {
            answers.push(names::of(db, lexeme)?.lemma);
        }
        answers.extend(request.new_lexeme.as_ref().map(|new| new.lemma.trim().to_owned()));
        if request.not_a_word {
            answers.push("not a word".to_owned());
        } else if answers.is_empty() {
            answers.push("none of those offered".to_owned());
        } else if request.reversed {
            answers.push("reversed".to_owned());
        }
        Ok(answers.join(", "))
    }

    fn check(&self, db: &Connection, request: &CardDecisionRequest) -> Result<()> {
        let is_pending = |id: &String| self.propositions.iter().any(|item| item.id == *id);
        let members = cards::members(db, self.number)?;
        if let Some(id) =
            request.accept.iter().find(|id| members.iter().all(|item| item.id != **id))
        {
            cards::check_unmended(db, id)?;
            return Err(StoreError::Invalid(format!(
                "{} is not a proposition of this card",
                excerpt(id)
            )));
        }
        let is_as_seen = |seen: &Vec<String>| {
            seen.len() == self.propositions.len() && seen.iter().all(is_pending)
        };
        if self.propositions.is_empty()
            || !request.accept.iter().all(is_pending)
            || !request.seen.iter().all(is_as_seen)
        {
            let annotator = members.iter().find_map(|item| item.annotator.as_deref());
            return Err(StoreError::Conflict(match annotator {
                Some(annotator) => format!("{annotator} has decided on this card already"),
                None if self.propositions.is_empty() => {
                    "the question of this card has been answered since you saw it".to_owned()
                }
                None => "this card has changed since you saw it".to_owned(),
            }));
        }
        let rules = self.kind.card_rules();
        let names_a_lexeme = request.lexeme.is_some() || request.new_lexeme.is_some();
        let cause = if names_a_lexeme && !rules.takes_a_lexeme {
            "only the card of a form or a variant takes another lexeme"
        } else if request.reversed && !rules.can_be_reversed {
            "only a variant can be reversed"
        } else if request.not_a_word && !rules.can_be_no_word {
            "only the card of a word of the corpus takes `not_a_word`"
        } else if request.not_a_word && (names_a_lexeme || !request.accept.is_empty()) {
            "what is not a word belongs to no lexeme"
        } else {
            return Ok(());
        };
        Err(StoreError::Invalid(cause.into()))
    }
}

impl Action<'_> {
    /// Records the answer as a vote if the card goes to two people. Returns whether the answer
    /// settles the card.
    fn vote(&mut self, card: &Card, request: &CardDecisionRequest) -> Result<bool> {
        let earlier = ballots::on_card(&self.db, card.number)?;
        let refusal = match &earlier[..] {
            [] if !is_drawn(card, settings::double_share(&self.db)?) => return Ok(true),
            [] | [_] if is_same_person(self.annotator, ANONYMOUS) => {
                let cause =
                    "this card goes to two annotators, who must be told apart; give your name";
                return Err(StoreError::Invalid(cause.into()));
            }
            [first] if first.is_by(self.annotator) => {
                Some("you have answered this card, and it waits for a second annotator")
            }
            // It has had its two answers, and has been reopened or mended since.
            [first, second, ..] if first.agrees_with(second) => return Ok(true),
            [_, _, ..] => Some("two annotators disagree on this card; settle it under Agreement"),
            _ => None,
        };
        if let Some(cause) = refusal {
            return Err(StoreError::Conflict(cause.into()));
        }
        // An answer that could not be applied must be refused now, and not when the second comes.
        self.attempt(|action| action.settle(card, request), false)??;
        let (other, note) = (request.other_answer(), clean("the note", request.note.as_deref())?);
        for item in &card.propositions {
            let accepts = request.accept.contains(&item.id);
            let vote = Vote { kind: card.kind, accepts, other: other.clone(), note: note.clone() };
            let (annotator, after) = (self.annotator.to_owned(), Some(vote));
            self.apply(&Event {
                lexeme: item.lexeme_id,
                proposition: Some(item.id.clone()),
                change: Change::Vote { annotator, before: None, after },
            })?;
        }
        let [first, second] = &ballots::on_card(&self.db, card.number)?[..] else {
            return Ok(false);
        };
        comparisons::record(&self.db, first, second)?;
        let is_agreed = first.agrees_with(second);
        if is_agreed {
            self.credited = Some(format!("{} and {}", first.annotator, second.annotator));
        }
        Ok(is_agreed)
    }

    pub(super) fn settle(&mut self, card: &Card, request: &CardDecisionRequest) -> Result<()> {
        for item in &card.propositions {
            let verdict =
                if request.accept.contains(&item.id) { Verdict::Accept } else { Verdict::Reject };
            let correction =
                (request.reversed && verdict == Verdict::Accept).then(|| item.lemma.clone());
            let note = request.note.clone();
            self.decide_even_if_disputed(item, &DecisionRequest { verdict, note, correction })?;
        }
        let made = request.new_lexeme.as_ref().map(|new| self.add(new)).transpose()?;
        for lexeme in request.lexeme.into_iter().chain(made) {
            self.answer_with(card, lexeme)?;
        }
        if request.not_a_word {
            self.mark_non_word(&card.propositions[0])?;
        }
        Ok(())
    }

    /// Makes the card's subject a form or a variant of a lexeme.
    fn answer_with(&mut self, card: &Card, lexeme: i64) -> Result<()> {
        let (answer, first) = (lexemes::summary(&self.db, lexeme)?, &card.propositions[0]);
        let is_offered = |item: &StoredItem| {
            if card.kind == Kind::Form {
                item.lexeme_id == lexeme
            } else {
                item.target_id == Some(lexeme)
            }
        };
        if card.propositions.iter().any(is_offered) {
            return Err(StoreError::Invalid(format!(
                "{} is on the card; accept it there",
                answer.lemma
            )));
        } else if answer.status == Status::Proposed {
            return Err(StoreError::Invalid(format!(
                "{} is only proposed; add it first",
                answer.lemma
            )));
        } else if card.kind.card_rules().keeps_part_of_speech && answer.upos != first.upos {
            return Err(StoreError::Invalid(format!(
                "the main entry of a {0} must be a {0}",
                first.upos
            )));
        }
        let (owner, field, value) = match card.kind {
            Kind::Form => (lexeme, Field::Forms, &card.subject),
            _ => (first.lexeme_id, Field::VariantOf, &answer.lemma),
        };
        let value = checked_value(&self.db, owner, field, value)?;
        let before = state::fact(&self.db, owner, field, &value)?;
        if before.as_ref().is_none_or(|known| known.status != Status::Validated) {
            let change = Change::Fact { field, value, before, after: Some(self.provenance(None)) };
            self.change(owner, change)?;
        }
        Ok(())
    }
}

/// Whether a card is in the `share` that goes to two annotators. A hash of its question decides, so
/// that the choice is random but survives a new run.
fn is_drawn(card: &Card, share: f64) -> bool {
    let hash = Sha256::digest(format!("{}\t{}", card.kind, card.subject));
    f64::from(u32::from_be_bytes([hash[0], hash[1], hash[2], hash[3]])) < share * 2_f64.powi(32)
}
