//! What has become of a run's lexemes in the database.

use rusqlite::Connection;

use crate::lexicon::Lexeme;
use crate::store::Result;
use crate::store::rows::names;

/// Each has the id of the lexeme in the database.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Placed {
    Same(i64),
    Renamed(i64),
    Fused(i64),
    /// The lexeme was removed, or was added and then taken back.
    Gone,
}

impl Placed {
    pub(super) fn of(db: &Connection, id: i64, lexeme: &Lexeme) -> Result<Self> {
        if names::find(db, &lexeme.lemma, &lexeme.upos)? == Some(id) {
            return Ok(Self::Same(id));
        }
        Ok(match names::survivor(db, id)? {
            None => Self::Gone,
            Some(survivor) if survivor == id => Self::Renamed(id),
            Some(_) => Self::Fused(id),
        })
    }

    pub(super) fn id(self) -> Option<i64> {
        match self {
            Self::Same(id) | Self::Renamed(id) | Self::Fused(id) => Some(id),
            Self::Gone => None,
        }
    }
}
