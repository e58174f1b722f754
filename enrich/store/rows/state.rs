//! Reading and setting each piece of the state that a change is about.

use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use crate::lexicon::{Fact, Field, Provenance, Tags};
use crate::store::{Result, Sql, StoreError, named};

/// How far the review of a proposition has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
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

pub(in crate::store) fn set_standing(
    db: &Connection,
    lexeme: i64,
    Provenance { status, sources }: &Provenance,
) -> Result<()> {
    let sql = "UPDATE lexemes SET status = ?, source = ? WHERE id = ?";
    db.run(sql, params![status.name(), sources, lexeme]).map(drop)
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

/// Gives a lexeme a fact, or gives the fact another provenance.
pub(in crate::store) fn set_fact(
    db: &Connection,
    action: i64,
    lexeme: i64,
    field: Field,
    value: &str,
    Provenance { status, sources }: &Provenance,
) -> Result<()> {
    let sql = "INSERT INTO facts (lexeme, field, value, status, source, added_by) VALUES (?1, ?2, ?3, ?4, ?5, ?6)
               ON CONFLICT DO UPDATE SET status = ?4, source = ?5, removed = 0";
    db.run(sql, params![lexeme, field.name(), value, status.name(), sources, action]).map(drop)
}

/// Removes a fact. Its row stays, so that it can come back in its place, unless the action that
/// made the row is being `undone`.
pub(in crate::store) fn remove_fact(
    db: &Connection,
    undone: Option<i64>,
    lexeme: i64,
    field: Field,
    value: &str,
) -> Result<()> {
    let sql = "DELETE FROM facts WHERE (lexeme, field, value, added_by) = (?, ?, ?, ?)";
    db.run(sql, params![lexeme, field.name(), value, undone])?;
    let sql = "UPDATE facts SET removed = 1 WHERE (lexeme, field, value) = (?, ?, ?)";
    db.run(sql, params![lexeme, field.name(), value]).map(drop)
}

/// Adds a fact outside the history, to a lexeme that is no part of the lexicon yet.
pub(in crate::store) fn insert_fact(db: &Connection, lexeme: i64, fact: &Fact) -> Result<()> {
    let Fact { field, value, tags, provenance: Provenance { status, sources } } = fact;
    let sql = "INSERT OR IGNORE INTO facts (lexeme, field, value, status, source, tags) VALUES (?, ?, ?, ?, ?, ?)";
    db.run(sql, params![lexeme, field.name(), value, status.name(), sources, tags.to_string()])?;
    Ok(())
}

/// Puts some values of a field in this order, among the places that they have.
pub(in crate::store) fn set_order(
    db: &Connection,
    lexeme: i64,
    field: Field,
    values: &[String],
) -> Result<()> {
    let (mut moved, mut places) = (Vec::new(), Vec::<i64>::new());
    for value in values {
        // The id is negated meanwhile, since two rows cannot share one.
        let sql = "UPDATE facts SET id = -id WHERE (lexeme, field, value) = (?, ?, ?) RETURNING id";
        if let Some(negated) = db.value::<i64>(sql, params![lexeme, field.name(), value])? {
            moved.push(negated);
            places.push(-negated);
        }
    }
    places.sort_unstable();
    for (negated, place) in moved.into_iter().zip(places) {
        db.run("UPDATE facts SET id = ? WHERE id = ?", [place, negated])?;
    }
    Ok(())
}

pub(in crate::store) fn set_cell(
    db: &Connection,
    lexeme: i64,
    place: usize,
    value: &str,
) -> Result<()> {
    db.run("REPLACE INTO cells VALUES (?, ?, ?)", params![lexeme, place, value]).map(drop)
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
    let sql = "UPDATE facts SET tags = ? WHERE (lexeme, field, value) = (?, 'forms', ?)";
    db.run(sql, params![tags, lexeme, form]).map(drop)
}

/// The file that a lexeme came from, and the comments above it there. It is stored in the history,
/// so its shape can only be added to.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(in crate::store) struct Surroundings {
    pub(in crate::store) origin: String,
    pub(in crate::store) lines: Vec<String>,
}

pub(in crate::store) fn surroundings(db: &Connection, lexeme: i64) -> Result<Surroundings> {
    let sql = "SELECT origin, coalesce(residue -> 'lines', '[]') FROM lexemes WHERE id = ?";
    let stored: Option<(String, String)> = db.first(sql, [lexeme], |row| row.try_into())?;
    let (origin, lines) = stored.ok_or(rusqlite::Error::QueryReturnedNoRows)?;
    Ok(Surroundings { origin, lines: serde_json::from_str(&lines)? })
}

pub(in crate::store) fn set_surroundings(
    db: &Connection,
    lexeme: i64,
    Surroundings { origin, lines }: &Surroundings,
) -> Result<()> {
    let sql =
        "UPDATE lexemes SET origin = ?1, residue = iif(?2 = '[]', json_remove(residue, '$.lines'),
                   json_set(coalesce(residue, '{}'), '$.lines', json(?2)))
               WHERE id = ?3";
    db.run(sql, params![origin, serde_json::to_string(lines)?, lexeme]).map(drop)
}
