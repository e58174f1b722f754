//! Reading cards, and settling one with a single action.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use super::edit::{NewLexeme, checked_value};
use super::journal::{self, Action, Change};
use super::mend::{names, questions};
use super::queue::{self, Item};
use super::{Page, Result, Review, Ruling, Sql, Store, StoreError, Window, agreement, entries};
use crate::lexicon::{Field, Kind, Status, Verdict};
use crate::text::excerpt;

/// One question with its rival answers.
#[derive(Debug, Serialize)]
pub(crate) struct Card {
    /// The id of its first proposition.
    id: String,
    #[serde(skip)]
    pub(crate) number: i64,
    pub(super) kind: Kind,
    /// The form or the lemma that it asks about.
    pub(super) subject: String,
    occurrences: u64,
    priority: f64,
    /// Those that are pending, most confident first.
    pub(super) propositions: Vec<Item>,
    /// In the answer to a decision: it was only one of two, and has not settled the card.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_held: bool,
}

/// What a person says of a card. Its propositions that are not accepted are rejected.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CardRuling {
    pub(super) accept: Vec<String>,
    /// The propositions that the person saw. If the card has others by now, nothing is decided.
    #[serde(skip_serializing)]
    seen: Option<Vec<String>>,
    /// A lexeme that the card does not offer, or one that is to be made.
    lexeme: Option<i64>,
    new_lexeme: Option<NewLexeme>,
    /// Whether the accepted lexemes are variants of the card's, and not its main entries.
    #[serde(default)]
    reversed: bool,
    #[serde(default)]
    not_a_word: bool,
    pub(super) note: Option<String>,
    /// Whether it settles the card whatever two annotators have said of it, or are to say.
    #[serde(default, skip_serializing)]
    arbitrate: bool,
}

/// What a ruling says besides which propositions it accepts. It is stored, and can only be added to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct OtherAnswer {
    pub(super) lexeme: Option<i64>,
    new_lexeme: Option<NewLexeme>,
    reversed: bool,
    not_a_word: bool,
}

impl CardRuling {
    pub(super) fn new(accept: Vec<String>, other: OtherAnswer, note: Option<String>) -> Self {
        let OtherAnswer { lexeme, new_lexeme, reversed, not_a_word } = other;
        let (seen, arbitrate) = (None, false);
        Self { accept, seen, lexeme, new_lexeme, reversed, not_a_word, note, arbitrate }
    }

    pub(super) fn other_answer(&self) -> OtherAnswer {
        let Self { lexeme, reversed, not_a_word, .. } = *self;
        OtherAnswer { lexeme, new_lexeme: self.new_lexeme.clone(), reversed, not_a_word }
    }
}

#[derive(Debug)]
pub(crate) struct CardFilter {
    pub(crate) kind: Option<Kind>,
    /// That of the lexeme of a card's first proposition.
    pub(crate) cluster: Option<u32>,
    /// Nobody is shown a card that they have answered.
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
            let except = BTreeSet::from_iter(agreement::closed_to(db, annotator)?.into_iter().chain(except.clone()));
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

    /// Gives the card as it was, and the action.
    pub(crate) fn settle(
        &mut self,
        id: &str,
        ruling: &CardRuling,
        annotator: &str,
    ) -> Result<(Card, Option<i64>)> {
        let mut action = self.begin(annotator)?;
        let mut card = by_id(&action.db, id)?;
        card.check(&action.db, ruling)?;
        let summary = if ruling.arbitrate || action.vote(&card, ruling)? {
            action.settle(&card, ruling)?;
            let answer = card.answer_in_words(&action.db, ruling)?;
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
        for (ids, verdict) in [(accept, Verdict::Accept), (reject, Verdict::Reject)] {
            for id in ids {
                let item = queue::by_id(&action.db, id)?;
                action.decide(&item, &Ruling { verdict, note: None, correction: None })?;
            }
        }
        action.commit(&format!(
            "accepted {} and rejected {} from a checklist",
            accept.len(),
            reject.len()
        ))
    }
}

impl Card {
    pub(super) fn answer_in_words(&self, db: &Connection, ruling: &CardRuling) -> Result<String> {
        let mut answers = Vec::new();
        for item in self.propositions.iter().filter(|item| ruling.accept.contains(&item.id)) {
            answers.push(if self.kind.targets_form() { &item.lemma } else { &item.target }.clone());
        }
        if let Some(lexeme) = ruling.lexeme {
            answers.push(names::of(db, lexeme)?.lemma);
        }
        answers.extend(ruling.new_lexeme.as_ref().map(|new| new.lemma.trim().to_owned()));
        if ruling.not_a_word {
            answers.push("not a word".to_owned());
        } else if answers.is_empty() {
            answers.push("none of those offered".to_owned());
        } else if ruling.reversed {
            answers.push("reversed".to_owned());
        }
        Ok(answers.join(", "))
    }

    fn check(&self, db: &Connection, ruling: &CardRuling) -> Result<()> {
        let is_pending = |id: &String| self.propositions.iter().any(|item| item.id == *id);
        let members = members(db, self.number)?;
        if let Some(id) = ruling.accept.iter().find(|id| members.iter().all(|item| item.id != **id))
        {
            check_unmended(db, id)?;
            return Err(StoreError::Invalid(format!(
                "{} is not a proposition of this card",
                excerpt(id)
            )));
        }
        let is_as_seen = |seen: &Vec<String>| {
            seen.len() == self.propositions.len() && seen.iter().all(is_pending)
        };
        if self.propositions.is_empty()
            || !ruling.accept.iter().all(is_pending)
            || !ruling.seen.iter().all(is_as_seen)
        {
            let annotator = members.iter().find_map(|item| item.annotator.as_deref());
            return Err(StoreError::Conflict(match annotator {
                Some(annotator) => format!("{annotator} has decided on this card already"),
                None => "this card has changed since you saw it".to_owned(),
            }));
        }
        let names_a_lexeme = ruling.lexeme.is_some() || ruling.new_lexeme.is_some();
        let cause = if names_a_lexeme && !matches!(self.kind, Kind::Form | Kind::Variant) {
            "only the card of a form or a variant takes another lexeme"
        } else if ruling.reversed && self.kind != Kind::Variant {
            "only a variant can be reversed"
        } else if ruling.not_a_word && !matches!(self.kind, Kind::Form | Kind::Unknown) {
            "only the card of a word of the corpus takes `not_a_word`"
        } else if ruling.not_a_word && (names_a_lexeme || !ruling.accept.is_empty()) {
            "what is not a word belongs to no lexeme"
        } else {
            return Ok(());
        };
        Err(StoreError::Invalid(cause.into()))
    }
}

impl Action<'_> {
    pub(super) fn settle(&mut self, card: &Card, ruling: &CardRuling) -> Result<()> {
        for item in &card.propositions {
            let verdict =
                if ruling.accept.contains(&item.id) { Verdict::Accept } else { Verdict::Reject };
            let correction =
                (ruling.reversed && verdict == Verdict::Accept).then(|| item.lemma.clone());
            let note = ruling.note.clone();
            self.decide_even_if_disputed(item, &Ruling { verdict, note, correction })?;
        }
        let made = ruling.new_lexeme.as_ref().map(|new| self.add(new)).transpose()?;
        for lexeme in ruling.lexeme.into_iter().chain(made) {
            self.answer_with(card, lexeme)?;
        }
        if ruling.not_a_word {
            self.mark_non_word(&card.propositions[0])?;
        }
        Ok(())
    }

    /// Makes the card's subject a form or a variant of a lexeme.
    fn answer_with(&mut self, card: &Card, lexeme: i64) -> Result<()> {
        let (answer, first) = (entries::summary(&self.db, lexeme)?, &card.propositions[0]);
        let is_offered = |item: &Item| {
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
        } else if card.kind == Kind::Variant && answer.upos != first.upos {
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
        let before = journal::fact(&self.db, owner, field, &value)?;
        if before.as_ref().is_none_or(|known| known.status != Status::Validated) {
            let change = Change::Fact { field, value, before, after: Some(self.provenance(None)) };
            self.change(owner, change)?;
        }
        Ok(())
    }
}

fn members(db: &Connection, card: i64) -> Result<Vec<Item>> {
    let condition = "number IN (SELECT proposition FROM card_members WHERE card = ?) ORDER BY confidence DESC, number";
    Item::select(db, condition, [card])
}

/// Whoever has an id from before a mending has a card that no longer says what they saw.
fn check_unmended(db: &Connection, id: &str) -> Result<()> {
    if questions::current_id(db, id)? == id {
        return Ok(());
    }
    Err(StoreError::Conflict("a lexeme of this card has been corrected since you saw it".into()))
}

fn by_id(db: &Connection, id: &str) -> Result<Card> {
    check_unmended(db, id)?;
    let sql = "SELECT card FROM propositions JOIN card_members ON proposition = number WHERE id = ? AND card = number";
    let number = db.value(sql, [id])?;
    by_number(
        db,
        number.ok_or_else(|| StoreError::NotFound(format!("there is no card {}", excerpt(id))))?,
    )
}

pub(super) fn by_number(db: &Connection, number: i64) -> Result<Card> {
    let mut propositions = members(db, number)?;
    let first = propositions.first().ok_or(rusqlite::Error::QueryReturnedNoRows)?;
    let (id, kind, occurrences) = (first.id.clone(), first.kind, first.occurrences);
    let subject = if kind.targets_form() { first.target.clone() } else { first.lemma.clone() };
    propositions.retain(|item| item.status == Review::Pending);
    let priority =
        db.value("SELECT priority FROM cards WHERE number = ?", [number])?.unwrap_or(0.0);
    Ok(Card { id, number, kind, subject, occurrences, priority, propositions, is_held: false })
}

/// The id of the first pending card that asks about a form.
pub(super) fn of_form(db: &Connection, form: &str) -> Result<Option<String>> {
    let sql = "SELECT first.id FROM propositions p INDEXED BY by_form
               JOIN card_members ON proposition = p.number JOIN propositions first ON first.number = card
               WHERE p.kind = 'form' AND p.target = ? AND p.status = 'pending' ORDER BY p.confidence DESC LIMIT 1";
    db.value(sql, [form])
}

/// How many cards of each kind are pending.
pub(super) fn tallies(db: &Connection) -> Result<BTreeMap<Kind, usize>> {
    let rows = db.all("SELECT kind, count FROM card_tallies", [], |row| {
        Ok((super::named(row, 0)?, row.get(1)?))
    })?;
    Ok(rows.into_iter().collect())
}
