//! Checking a change against what the database holds, before it is made.

use rusqlite::Connection;

use crate::files::excerpt;
use crate::formats::Tagset;
use crate::language::syntax::{frame_for_label, frame_of};
use crate::lexicon::Field;
use crate::store::rows::names::{Name, Presence};
use crate::store::rows::{lexemes, names};
use crate::store::typed::single_value;
use crate::store::views::history;
use crate::store::views::history::HistoryEntry;
use crate::store::{Obstacle, Result, Sql, StoreError};

/// Fails, with what has happened meanwhile, unless the lexeme is still at the revision that a person saw.
pub(super) fn check_revision(db: &Connection, lexeme: i64, revision: i64) -> Result<()> {
    let name = names::of(db, lexeme)?;
    let is_present = names::presence(db, lexeme)? == Presence::Present;
    if is_present && lexemes::summary(db, lexeme)?.revision == revision {
        return Ok(());
    }
    let changes = history::since(db, lexeme, Some(revision))?;
    let what = match changes.first() {
        Some(HistoryEntry { annotator, summary, changes, .. }) if changes.is_empty() => {
            format!("{annotator} {summary}")
        }
        Some(HistoryEntry { annotator, summary, changes, .. }) => {
            format!("{annotator} {summary} ({})", changes[..changes.len().min(5)].join("; "))
        }
        None if is_present => "a run has added to it".to_owned(),
        None => lexemes::last_change(db, lexeme)?.unwrap_or_default(),
    };
    Err(StoreError::ConflictWith {
        cause: format!("{} has changed since you opened it: {what}", name.lemma),
        obstacle: Obstacle::Changed { lexeme, revision },
    })
}

/// Fails if another lexeme has this name, and offers it for fusion.
pub(super) fn check_free(db: &Connection, lexeme: i64, name: &Name) -> Result<()> {
    match names::find(db, &name.lemma, &name.upos)? {
        Some(holder) if holder != lexeme => Err(StoreError::ConflictWith {
            cause: format!(
                "{name} is already there; fuse the two, or give a homograph its own number, as in {}2",
                name.lemma
            ),
            obstacle: Obstacle::Namesake(holder),
        }),
        _ => Ok(()),
    }
}

pub(super) fn checked_upos(db: &Connection, upos: &str) -> Result<String> {
    let (upos, sql) = (upos.trim(), "SELECT id FROM lexemes WHERE upos = ? LIMIT 1");
    if Tagset::is_upos(upos) || db.value::<i64>(sql, [upos])?.is_some() {
        return Ok(upos.to_owned());
    }
    let cause = format!("{} is neither a UD tag nor one that the lexicon uses", excerpt(upos));
    Err(StoreError::Invalid(cause))
}

/// Checks a value that a person typed, and returns it as it is to be stored. A variant's main entry
/// must exist.
pub(super) fn checked_value(
    db: &Connection,
    lexeme: i64,
    field: Field,
    value: &str,
) -> Result<String> {
    let value = single_value(field.name(), value)?;
    if field == Field::Valency {
        check_valency(db, &value)?;
    }
    if field != Field::VariantOf {
        return Ok(value);
    }
    let upos = lexemes::summary(db, lexeme)?.upos;
    match names::find(db, &value, &upos)? {
        Some(main) if main != lexeme => Ok(lexemes::summary(db, main)?.lemma),
        Some(_) => Err(StoreError::Invalid("a lexeme cannot be a variant of itself".into())),
        None => Err(StoreError::Invalid(format!(
            "the lexicon has no {upos} {}; add it first",
            excerpt(&value)
        ))),
    }
}

/// Accepts a standard label, a frame, or a label that the lexicon already uses. Anything else is
/// taken for a typing error.
fn check_valency(db: &Connection, value: &str) -> Result<()> {
    let sql = "SELECT 1 FROM facts WHERE (field, value) = ('valency', ?) AND NOT removed LIMIT 1";
    if frame_for_label(value).is_some()
        || frame_of(value).is_some()
        || db.value::<i64>(sql, [value])?.is_some()
    {
        return Ok(());
    }
    Err(StoreError::Invalid(format!(
        "{} is no valency; write transitive, intransitive, pronominal, impersonal, a frame in <...>, \
         or a label that the lexicon uses",
        excerpt(value)
    )))
}
