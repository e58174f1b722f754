//! A question, and the propositions that are its rival answers.

use rusqlite::{Connection, params};

use super::state::ReviewStatus;
use crate::lexicon::{Field, Kind};
use crate::store::{Result, Sql, named};

/// What the cards of one kind ask about.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::store) struct Question {
    pub(in crate::store) kind: Kind,
    pub(super) topic: QuestionTopic,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum QuestionTopic {
    Form(String),
    Lexeme(i64),
}

impl Question {
    pub(in crate::store) fn new(kind: Kind, lexeme: i64, target: String) -> Self {
        let topic = if kind.targets_form() {
            QuestionTopic::Form(target)
        } else {
            QuestionTopic::Lexeme(lexeme)
        };
        Self { kind, topic }
    }

    /// The question of a stored proposition.
    pub(in crate::store) fn of_proposition(db: &Connection, id: &str) -> Result<Option<Self>> {
        let sql = "SELECT kind, lexeme, target FROM propositions WHERE id = ?";
        db.first(sql, [id], |row| Ok(Self::new(named(row, 0)?, row.get(1)?, row.get(2)?)))
    }

    /// The question that a fact would answer, if its field is one whose answers compete.
    pub(in crate::store) fn of_fact(lexeme: i64, field: Field, value: &str) -> Option<Self> {
        let kind = match field {
            Field::Forms => Kind::Form,
            Field::VariantOf => Kind::Variant,
            Field::Headword => Kind::Headword,
            _ => return None,
        };
        Some(Self::new(kind, lexeme, value.to_owned()))
    }
}

/// The fields of a proposition that its card depends on.
pub(super) struct Rival {
    pub(super) number: i64,
    pub(super) question: Question,
    pub(super) status: ReviewStatus,
    pub(super) confidence: f64,
    pub(super) priority: f64,
    /// The action that last loaded it.
    pub(super) load: i64,
    /// The action that cast the first vote on it.
    pub(super) first_vote: Option<i64>,
}

impl Rival {
    pub(super) fn is_pending(&self) -> bool {
        self.status == ReviewStatus::Pending
    }
}

/// The propositions that meet an SQL `condition`.
pub(super) fn select(
    db: &Connection,
    condition: &str,
    parameters: impl rusqlite::Params,
) -> Result<Vec<Rival>> {
    let sql = format!(
        "SELECT number, kind, lexeme, target, status, confidence, priority, load,
                iif(EXISTS (SELECT 1 FROM votes), (SELECT min(v.action) FROM votes v WHERE proposition = p.id), NULL)
         FROM propositions p WHERE {condition}"
    );
    db.all(&sql, parameters, |row| {
        Ok(Rival {
            number: row.get(0)?,
            question: Question::new(named(row, 1)?, row.get(2)?, row.get(3)?),
            status: named(row, 4)?,
            confidence: row.get(5)?,
            priority: row.get(6)?,
            load: row.get(7)?,
            first_vote: row.get(8)?,
        })
    })
}

pub(super) fn of(db: &Connection, Question { kind, topic }: &Question) -> Result<Vec<Rival>> {
    // Each condition is written so that SQLite can use an index.
    match (kind, topic) {
        (_, QuestionTopic::Lexeme(lexeme)) => {
            select(db, "lexeme = ? AND +kind = ?", params![lexeme, kind.name()])
        }
        (Kind::Form, QuestionTopic::Form(form)) => {
            select(db, "kind = 'form' AND target = ?", [form])
        }
        (_, QuestionTopic::Form(form)) => {
            let condition =
                "status IN ('pending', 'accepted', 'rejected') AND kind = ? AND target = ?";
            select(db, condition, params![kind.name(), form])
        }
    }
}
