//! The questions that people have answered, with one of the rivals or with none.
//!
//! This is worked out from the verdicts and the facts as they stand. So an undo, a reopening or the
//! removal of a fact opens the question again, and nothing is recorded that nobody said.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::{Connection, params};

use super::rivals::{self, Question, QuestionTopic, Rival};
use super::state::ReviewStatus;
use crate::lexicon::{Effect, Kind, RIVALS, Sources, is_clearly_likelier};
use crate::store::{Result, Sql, named};

/// Whether a person has given a question its answer, so that only wrong ones are left to ask about.
pub(super) fn is_answered(db: &Connection, Question { kind, topic }: &Question) -> Result<bool> {
    if !kind.has_competing_answers() {
        return Ok(false);
    }
    let lexeme = match topic {
        QuestionTopic::Form(form) => return has_its_lexeme(db, form),
        QuestionTopic::Lexeme(lexeme) => lexeme,
    };
    let sql = "SELECT correction IS NOT NULL FROM propositions
               WHERE lexeme = ? AND +kind = ? AND +status = 'accepted'";
    let corrected: Vec<bool> = db.all(sql, params![lexeme, kind.name()], |row| row.get(0))?;
    let is_accepted = !corrected.is_empty();
    let Effect::Fact(field) = kind.effect() else { return Ok(is_accepted) };
    // A link that was turned round has left its fact on the other lexeme.
    if *kind == Kind::Variant && corrected.contains(&true) {
        return Ok(true);
    }
    let sql = "SELECT source FROM facts WHERE (lexeme, field, status) = (?, ?, 'validated') AND NOT removed";
    let facts: Vec<Sources> = db.all(sql, params![lexeme, field.name()], |row| row.get(0))?;
    Ok(facts.iter().any(|sources| is_accepted || sources.are_reviews()))
}

/// Whether a person has given a form to one of the lexemes that are proposed for it.
fn has_its_lexeme(db: &Connection, form: &str) -> Result<bool> {
    let sql = "SELECT p.status = 'accepted', f.source FROM propositions p INDEXED BY by_form
               CROSS JOIN facts f ON (f.lexeme, f.field, f.value) = (p.lexeme, 'forms', p.target)
               WHERE p.kind = 'form' AND p.target = ? AND f.status = 'validated' AND NOT f.removed";
    let facts: Vec<(bool, Sources)> = db.all(sql, [form], |row| row.try_into())?;
    Ok(facts.iter().any(|(is_accepted, sources)| *is_accepted || sources.are_reviews()))
}

/// Every question that [is answered](is_answered).
pub(super) fn all(db: &Connection) -> Result<BTreeSet<Question>> {
    let accepted = rivals::select(db, "status = 'accepted'", [])?;
    let mut candidates = BTreeSet::from_iter(accepted.into_iter().map(|rival| rival.question));
    let sql =
        "SELECT lexeme, field, value, source FROM facts WHERE source IS NOT NULL AND NOT removed";
    db.all(sql, [], |row| {
        if row.get::<_, Sources>(3)?.are_reviews() {
            let value = row.get_ref(2)?.as_str()?;
            candidates.extend(Question::of_fact(row.get(0)?, named(row, 1)?, value));
        }
        Ok(())
    })?;
    let mut answered = BTreeSet::new();
    for question in candidates {
        if is_answered(db, &question)? {
            answered.insert(question);
        }
    }
    Ok(answered)
}

/// The questions of which people have said "none of these", each with the highest confidence among
/// the answers that they refused.
pub(in crate::store) struct Refusals(BTreeMap<Question, f64>);

impl Refusals {
    pub(in crate::store) fn read(db: &Connection) -> Result<Self> {
        let mut refusals = BTreeMap::new();
        // That a verb lacks one label says nothing against another.
        let rejected = rivals::select(db, "status = 'rejected' AND kind != 'valency'", [])?;
        for question in BTreeSet::from_iter(rejected.into_iter().map(|rival| rival.question)) {
            if let Some(best) = best_refused(&rivals::of(db, &question)?) {
                refusals.insert(question, best);
            }
        }
        Ok(Self(refusals))
    }

    pub(in crate::store) fn best(&self, question: &Question) -> Option<f64> {
        self.0.get(question).copied()
    }

    /// Whether an answer is too unlikely for its question to be asked again.
    pub(in crate::store) fn rules_out(&self, question: &Question, confidence: f64) -> bool {
        self.best(question).is_some_and(|best| !is_clearly_likelier(confidence, best))
    }
}

/// The highest confidence among the rejected rivals, if a whole card of them was rejected and none
/// accepted.
fn best_refused(rivals: &[Rival]) -> Option<f64> {
    let having = |status| rivals.iter().filter(move |rival| rival.status == status);
    let rejected = Vec::from_iter(having(ReviewStatus::Rejected).map(|rival| rival.confidence));
    let best = rejected.iter().copied().reduce(f64::max)?;
    // A pending rival was not on that card if it is far better, or if a full card ranks above it.
    let was_on_the_card = |rival: &Rival| {
        !is_clearly_likelier(rival.confidence, best)
            && rejected.iter().filter(|&&other| other >= rival.confidence).count() < RIVALS
    };
    let is_open = having(ReviewStatus::Pending).any(was_on_the_card);
    (!is_open && having(ReviewStatus::Accepted).next().is_none()).then_some(best)
}
