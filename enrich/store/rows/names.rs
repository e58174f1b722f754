//! What a lexeme is called, what it was called before, and what has become of it.

use std::fmt;

use rusqlite::{Connection, params};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::lexicon::{Lexicon, Mending};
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

pub(in crate::store) fn set(
    db: &Connection,
    action: i64,
    is_undoing: bool,
    lexeme: i64,
    name: &Name,
) -> Result<()> {
    if presence(db, lexeme)? != Presence::Present {
        return Err(StoreError::Conflict(format!(
            "{} has been removed or fused since; undo that first",
            of(db, lexeme)?
        )));
    }
    give_up(db, action, lexeme, is_undoing)?;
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
        Presence::FusedInto(other) if survivor(db, other)? == Some(other) => {
            (Some(action), Some(other))
        }
        Presence::FusedInto(other) => {
            let cause = format!("{} is gone; undo that first", of(db, other)?);
            return Err(StoreError::Conflict(cause));
        }
    };
    if presence == Presence::Present {
        reclaim(db, lexeme)
    } else {
        give_up(db, action, lexeme, false)
    }?;
    let sql = "UPDATE lexemes SET dropped_by = ?1, fused_into = ?2, removed = ?1 IS NOT NULL WHERE id = ?3";
    db.run(sql, params![dropped_by, fused_into, lexeme]).map(drop)
}

/// Frees a lexeme's name for others, and remembers whose it was.
fn give_up(db: &Connection, action: i64, lexeme: i64, is_undone: bool) -> Result<()> {
    let sql =
        "REPLACE INTO former_names SELECT name, upos, id, lemma, ?, ? FROM lexemes WHERE id = ?";
    db.run(sql, params![action, is_undone, lexeme])?;
    db.run("UPDATE lexemes SET name = char(9) || id WHERE id = ?", [lexeme]).map(drop)
}

/// Makes a lexeme the one that is found by its lemma and part of speech.
pub(in crate::store) fn reclaim(db: &Connection, lexeme: i64) -> Result<()> {
    let wanted = of(db, lexeme)?;
    if find(db, &wanted.lemma, &wanted.upos)?.is_some_and(|holder| holder != lexeme) {
        let cause = format!("another lexeme is now called {wanted}; rename or remove it first");
        return Err(StoreError::Conflict(cause));
    }
    let name = straight_apostrophes(&wanted.lemma);
    for sql in [
        "UPDATE lexemes SET name = char(9) || id WHERE (name, upos) = (?1, ?2) AND id != ?3",
        "UPDATE lexemes SET name = ?1, upos = ?2 WHERE id = ?3",
        "DELETE FROM former_names WHERE (name, upos, lexeme) = (?1, ?2, ?3)",
    ] {
        db.run(sql, params![name, wanted.upos, lexeme])?;
    }
    Ok(())
}

/// The present lemma of the lexeme that a link of `owner` named `lemma` at the time of an action,
/// if that lexeme has been renamed or fused since.
pub(in crate::store) fn renamed_since(
    db: &Connection,
    action: i64,
    owner: i64,
    lemma: &str,
) -> Result<Option<String>> {
    let sql = "SELECT lexeme FROM former_names WHERE name = ?1 AND action > ?2 AND upos IN
               (SELECT upos FROM lexemes WHERE id = ?3 UNION SELECT upos FROM former_names WHERE lexeme = ?3)
               ORDER BY action LIMIT 1";
    let Some(holder) = db.value(sql, params![straight_apostrophes(lemma), action, owner])? else {
        return Ok(None);
    };
    survivor(db, holder)?.map(|lexeme| Ok(of(db, lexeme)?.lemma)).transpose()
}

/// The lexeme into which this one has been fused after an action.
pub(in crate::store) fn fused_since(
    db: &Connection,
    action: i64,
    lexeme: i64,
) -> Result<Option<i64>> {
    let sql =
        "SELECT fused_into FROM lexemes WHERE id = ? AND dropped_by > ? AND fused_into IS NOT NULL";
    db.value(sql, [lexeme, action])?.map_or(Ok(None), |other| survivor(db, other))
}

/// A lexeme that once had some name.
pub(in crate::store) struct FormerHolder {
    pub(in crate::store) lexeme: i64,
    /// The id and present name of the lexeme, or of the one that it has been fused into. `None` if
    /// it is removed.
    pub(in crate::store) survivor: Option<(i64, Name)>,
    former_lemma: String,
    is_undone: bool,
    /// Whether another lexeme has the name now.
    is_succeeded: bool,
}

impl FormerHolder {
    pub(in crate::store) fn is_fused(&self) -> bool {
        self.survivor.as_ref().is_some_and(|(survivor, _)| *survivor != self.lexeme)
    }
}

/// The former holders of each name, earliest first. The key is a lemma with straight apostrophes,
/// and a part of speech.
pub(in crate::store) struct FormerNames(FxHashMap<(String, String), Vec<FormerHolder>>);

impl FormerNames {
    pub(in crate::store) fn read(db: &Connection) -> Result<Self> {
        let sql = "SELECT name, upos, lexeme, lemma, is_undone FROM former_names ORDER BY action";
        let rows: Vec<(String, String, _, _, _)> = db.all(sql, [], |row| row.try_into())?;
        let mut holders: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (name, upos, lexeme, former_lemma, is_undone) in rows {
            let survivor = match survivor(db, lexeme)? {
                Some(id) => Some((id, of(db, id)?)),
                None => None,
            };
            let is_succeeded = find(db, &name, &upos)?.is_some();
            let holder = FormerHolder { lexeme, survivor, former_lemma, is_undone, is_succeeded };
            holders.entry((name, upos)).or_default().push(holder);
        }
        Ok(Self(holders))
    }

    /// The former holder that a name refers to in a `lexicon` that may be older than the database,
    /// or `None` if it refers to its present holder. A lexicon that lacks a lexeme's new name was
    /// made before the renaming.
    pub(in crate::store) fn holder(
        &self,
        lexicon: &Lexicon,
        lemma: &str,
        upos: &str,
    ) -> Option<&FormerHolder> {
        if self.0.is_empty() {
            return None;
        }
        let holders = self.0.get(&(straight_apostrophes(lemma).into_owned(), upos.to_owned()))?;
        let is_newer = |holder: &&FormerHolder| {
            let is_lacking = |(_, now): &(_, Name)| lexicon.find(&now.lemma, &now.upos).is_none();
            !holder.is_fused() && holder.survivor.as_ref().is_some_and(is_lacking)
        };
        let is_final = |holder: &&FormerHolder| !holder.is_undone && !holder.is_succeeded;
        holders.iter().find(is_newer).or_else(|| holders.iter().find(is_final))
    }

    /// The renamings, removals and fusions, sorted by former name, for the formats that write a
    /// dictionary's own file back.
    pub(in crate::store) fn into_mendings(self) -> Vec<Mending> {
        let mut mendings = Vec::new();
        for ((_, upos), holders) in self.0 {
            for holder in holders.into_iter().filter(|holder| !holder.is_undone) {
                mendings.push(Mending {
                    is_fusion: holder.is_fused(),
                    former: (holder.former_lemma, upos.clone()),
                    present: holder.survivor.map(|(_, name)| (name.lemma, name.upos)),
                });
            }
        }
        mendings.sort_by(|a, b| a.former.cmp(&b.former));
        mendings
    }
}
