//! What a lexeme is called, and what has become of it.

use std::fmt;

use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use crate::lexicon::Provenance;
use crate::store::{Result, Sql, StoreError};
use crate::text::straight_apostrophes;

/// A lemma with its part of speech. It is stored in the history, so its shape can only be added to.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::store) struct Name {
    pub(in crate::store) lemma: String,
    pub(in crate::store) upos: String,
    /// The part of speech as the lexicon's file writes it, where that is not the UPOS.
    pub(in crate::store) tag: Option<String>,
}

/// The tag is ignored, since a later load may bring another tag for the same name.
impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.lemma == other.lemma && self.upos == other.upos
    }
}

impl Name {
    /// What tells one lexeme from all others.
    pub(in crate::store) fn key(&self) -> NameKey {
        lexeme_key(&self.lemma, &self.upos)
    }
}

/// A lemma with straight apostrophes, and a part of speech.
pub(in crate::store) type NameKey = (String, String);

pub(in crate::store) fn lexeme_key(lemma: &str, upos: &str) -> NameKey {
    (straight_apostrophes(lemma).into_owned(), upos.to_owned())
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.lemma, self.upos)
    }
}

/// Whether a lexeme is still in the lexicon, or a person has removed or fused it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(in crate::store) enum Presence {
    Present,
    Removed,
    FusedInto(i64),
}

pub(in crate::store) fn find(db: &Connection, lemma: &str, upos: &str) -> Result<Option<i64>> {
    db.value(
        "SELECT id FROM lexemes WHERE (name, upos) = (?, ?) AND NOT removed",
        [&straight_apostrophes(lemma), upos],
    )
}

/// The lexeme that has a name, or else the last that had it, which may be removed or fused.
pub(in crate::store) fn find_by_any_name(
    db: &Connection,
    lemma: &str,
    upos: &str,
) -> Result<Option<i64>> {
    let sql = "SELECT lexeme FROM former_names WHERE (name, upos) = (?, ?) ORDER BY action DESC";
    match find(db, lemma, upos)? {
        None => db.value(sql, [&straight_apostrophes(lemma), upos]),
        found => Ok(found),
    }
}

/// The name of a lexeme, even of one that is removed.
pub(in crate::store) fn of(db: &Connection, lexeme: i64) -> Result<Name> {
    let sql = "SELECT lemma, upos, residue ->> 'tag' FROM lexemes WHERE id = ?";
    let name = db.first(sql, [lexeme], |row| {
        Ok(Name { lemma: row.get(0)?, upos: row.get(1)?, tag: row.get(2)? })
    })?;
    name.ok_or_else(|| StoreError::NotFound(format!("there is no lexeme {lexeme}")))
}

pub(in crate::store) fn presence(db: &Connection, lexeme: i64) -> Result<Presence> {
    let sql = "SELECT fused_into FROM lexemes WHERE id = ? AND dropped_by IS NOT NULL";
    Ok(match db.value(sql, [lexeme])? {
        None => Presence::Present,
        Some(None) => Presence::Removed,
        Some(Some(other)) => Presence::FusedInto(other),
    })
}

/// The lexeme itself, or the one that it has been fused into. `None` if that lexeme is removed.
pub(in crate::store) fn survivor(db: &Connection, mut lexeme: i64) -> Result<Option<i64>> {
    loop {
        let sql = "SELECT removed, fused_into FROM lexemes WHERE id = ?";
        match db.first(sql, [lexeme], |row| row.try_into())? {
            Some((false, _)) => return Ok(Some(lexeme)),
            Some((true, Some(other))) => lexeme = other,
            _ => return Ok(None),
        }
    }
}

pub(in crate::store) fn set(db: &Connection, lexeme: i64, name: &Name) -> Result<()> {
    give_up(db, lexeme)?;
    let sql = "UPDATE lexemes SET lemma = ?, upos = ?, residue = json_set(coalesce(residue, '{}'), '$.tag', ?)
               WHERE id = ?";
    db.run(sql, params![name.lemma, name.upos, name.tag, lexeme])?;
    reclaim(db, lexeme)
}

pub(in crate::store) fn set_presence(
    db: &Connection,
    action: i64,
    lexeme: i64,
    presence: Presence,
) -> Result<()> {
    let (dropped_by, fused_into) = match presence {
        Presence::Present => (None, None),
        Presence::Removed => (Some(action), None),
        Presence::FusedInto(other) => (Some(action), Some(other)),
    };
    if presence == Presence::Present { reclaim(db, lexeme) } else { give_up(db, lexeme) }?;
    let sql = "UPDATE lexemes SET dropped_by = ?1, fused_into = ?2, removed = ?1 IS NOT NULL WHERE id = ?3";
    db.run(sql, params![dropped_by, fused_into, lexeme]).map(drop)
}

/// Adds a lexeme, or takes that back.
pub(in crate::store) fn set_existence(db: &Connection, lexeme: i64, exists: bool) -> Result<()> {
    if exists { reclaim(db, lexeme) } else { give_up(db, lexeme) }?;
    db.run("UPDATE lexemes SET removed = ? WHERE id = ?", params![!exists, lexeme]).map(drop)
}

/// Makes the row of a lexeme that does not exist yet, and returns its id.
pub(in crate::store) fn insert(
    db: &Connection,
    name: &Name,
    Provenance { status, sources }: &Provenance,
) -> Result<i64> {
    let id = db.value("SELECT coalesce(max(id), 0) + 1 FROM lexemes", [])?.unwrap_or(1);
    let sql = "INSERT INTO lexemes (id, name, lemma, upos, residue, status, source, origin, removed)
               VALUES (?1, char(9) || ?1, ?2, ?3, iif(?4 IS NULL, NULL, json_object('tag', ?4)), ?5, ?6, '', 1)";
    db.run(sql, params![id, name.lemma, name.upos, name.tag, status.name(), sources])?;
    Ok(id)
}

/// Frees a lexeme's name for others.
fn give_up(db: &Connection, lexeme: i64) -> Result<()> {
    db.run("UPDATE lexemes SET name = char(9) || id WHERE id = ?", [lexeme]).map(drop)
}

/// Makes a lexeme the one that is found by its lemma and part of speech.
fn reclaim(db: &Connection, lexeme: i64) -> Result<()> {
    let wanted = of(db, lexeme)?;
    if find(db, &wanted.lemma, &wanted.upos)?.is_some_and(|holder| holder != lexeme) {
        let cause = format!("another lexeme is now called {wanted}; rename or remove it first");
        return Err(StoreError::Conflict(cause));
    }
    let name = straight_apostrophes(&wanted.lemma);
    for sql in [
        "UPDATE lexemes SET name = char(9) || id WHERE (name, upos) = (?1, ?2) AND id != ?3",
        "UPDATE lexemes SET name = ?1, upos = ?2 WHERE id = ?3",
    ] {
        db.run(sql, params![name, wanted.upos, lexeme])?;
    }
    Ok(())
}
