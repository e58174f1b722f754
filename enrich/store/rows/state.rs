//! Reading and setting each piece of the state that a change is about.

use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use super::names::Presence;
use super::{lexemes, names};
use crate::lexicon::{Fact, Field, Provenance, Tags};
use crate::store::{Result, Sql, StoreError, named};

/// How far the review of a proposition has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ReviewStatus {
    Pending,
    Accepted,
    Rejected,
}

impl ReviewStatus {
    pub(in crate::store) fn name(self) -> &'static str {
        match self {
            Self::Pending => "pending",
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
        }
    }
}

/// A verdict as the history stores it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::store) struct Decision {
    pub(in crate::store) status: ReviewStatus,
    pub(in crate::store) action: i64,
    pub(in crate::store) note: Option<String>,
    pub(in crate::store) correction: Option<String>,
}

pub(in crate::store) fn decision(db: &Connection, id: &str) -> Result<Option<Decision>> {
    let sql = "SELECT status, action, note, correction FROM propositions WHERE id = ? AND action IS NOT NULL";
    db.first(sql, [id], |row| {
        Ok(Decision {
            status: named(row, 0)?,
            action: row.get(1)?,
            note: row.get(2)?,
            correction: row.get(3)?,
        })
    })
}

pub(in crate::store) fn set_decision(
    db: &Connection,
    id: &str,
    decision: Option<&Decision>,
) -> Result<()> {
    let sql =
        "UPDATE propositions SET status = ?, action = ?, note = ?, correction = ? WHERE id = ?";
    let updated = match decision {
        Some(Decision { status, action, note, correction }) => {
            db.run(sql, params![status.name(), action, note, correction, id])
        }
        None => db.run(
            sql,
            params![ReviewStatus::Pending.name(), None::<i64>, None::<&str>, None::<&str>, id],
        ),
    };
    match updated? {
        0 => Err(StoreError::Conflict(format!("proposition {id} is not in the latest run"))),
        _ => Ok(()),
    }
}

pub(in crate::store) fn standing(db: &Connection, lexeme: i64) -> Result<Provenance> {
    let read =
        |row: &rusqlite::Row<'_>| Ok(Provenance { status: named(row, 0)?, sources: row.get(1)? });
    Ok(db
        .first("SELECT status, source FROM lexemes WHERE id = ?", [lexeme], read)?
        .unwrap_or_default())
}

pub(in crate::store) fn fact(
    db: &Connection,
    lexeme: i64,
    field: Field,
    value: &str,
) -> Result<Option<Provenance>> {
    let sql =
        "SELECT status, source FROM facts WHERE (lexeme, field, value) = (?, ?, ?) AND NOT removed";
    db.first(sql, params![lexeme, field.name(), value], |row| {
        Ok(Provenance { status: named(row, 0)?, sources: row.get(1)? })
    })
}

pub(in crate::store) fn set_fact(
    db: &Connection,
    lexeme: i64,
    field: Field,
    value: &str,
    provenance: Option<&Provenance>,
) -> Result<()> {
    let Provenance { status, sources } = provenance.cloned().unwrap_or_default();
    let sql = "INSERT INTO facts (lexeme, field, value, status, source, removed) VALUES (?1, ?2, ?3, ?4, ?5, ?6)
               ON CONFLICT DO UPDATE SET status = ?4, source = ?5, removed = ?6";
    db.run(sql, params![lexeme, field.name(), value, status.name(), sources, provenance.is_none()])
        .map(drop)
}

pub(in crate::store) fn cell(db: &Connection, lexeme: i64, place: usize) -> Result<String> {
    Ok(db
        .value("SELECT value FROM cells WHERE (lexeme, place) = (?, ?)", params![lexeme, place])?
        .unwrap_or_default())
}

/// The facts of a lexeme, in the order in which they were added.
pub(in crate::store) fn facts(db: &Connection, lexeme: i64) -> Result<Vec<Fact>> {
    let sql = "SELECT field, value, status, source, tags FROM facts WHERE lexeme = ? AND NOT removed ORDER BY id";
    db.all(sql, [lexeme], |row| {
        Ok(Fact {
            field: named(row, 0)?,
            value: row.get(1)?,
            provenance: Provenance { status: named(row, 2)?, sources: row.get(3)? },
            tags: Tags::parse_list(row.get_ref(4)?.as_str()?).pop().unwrap_or_default(),
        })
    })
}

/// The tags of a form, as the lexicon table writes them.
pub(in crate::store) fn tags(db: &Connection, lexeme: i64, form: &str) -> Result<String> {
    let sql = "SELECT tags FROM facts WHERE (lexeme, field, value) = (?, 'forms', ?)";
    Ok(db.value(sql, params![lexeme, form])?.unwrap_or_default())
}

pub(in crate::store) fn set_tags(
    db: &Connection,
    lexeme: i64,
    form: &str,
    tags: &str,
) -> Result<()> {
    let sql =
        "UPDATE facts SET tags = ?, tags_edited = 1 WHERE (lexeme, field, value) = (?, 'forms', ?)";
    db.run(sql, params![tags, lexeme, form]).map(drop)
}

/// Adds a lexeme, or takes that back.
pub(in crate::store) fn set_existence(db: &Connection, lexeme: i64, exists: bool) -> Result<()> {
    let in_use = "SELECT 1 FROM facts WHERE lexeme = ?1 AND NOT removed
                  UNION ALL SELECT 1 FROM cells WHERE lexeme = ?1 AND value != ''
                  UNION ALL SELECT 1 FROM former_names WHERE lexeme = ?1 AND NOT is_undone
                  UNION ALL SELECT 1 FROM former_names JOIN lexemes ON id = lexeme WHERE fused_into = ?1
                  UNION ALL SELECT 1 FROM propositions
                  WHERE (lexeme = ?1 OR target_lexeme = ?1) AND +status != 'pending'";
    if exists {
        names::reclaim(db, lexeme)?;
    } else if db.value::<i64>(in_use, [lexeme])?.is_some()
        || names::presence(db, lexeme)? != Presence::Present
        || !lexemes::variants(db, lexeme)?.is_empty()
    {
        return Err(StoreError::Conflict(
            "the lexeme has been built on since; undo that first".into(),
        ));
    }
    db.run("UPDATE lexemes SET removed = ? WHERE id = ?", params![!exists, lexeme]).map(drop)
}
