//! What a page needs to offer a way on from a conflict.

use serde::Serialize;

use super::history::{self, HistoryEntry};
use super::lexeme::{self, LexemeDetails};
use crate::store::rows::lexemes::{self, LexemeSummary};
use crate::store::rows::names::{self, Presence};
use crate::store::{Obstacle, Result, Store};

#[derive(Debug, Default, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct ConflictDetails {
    /// What was done to the lexeme since the revision that you gave.
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Vec<HistoryEntry>>,
    /// The lexeme as it is now, unless it was removed.
    #[serde(skip_serializing_if = "Option::is_none")]
    current: Option<LexemeDetails>,
    /// The lexeme that has the name already.
    #[serde(skip_serializing_if = "Option::is_none")]
    fuse_with: Option<LexemeSummary>,
    /// The action that has to be undone before this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    undo_first: Option<i64>,
}

impl Store {
    pub(crate) fn conflict_details(&self, obstacle: Obstacle) -> Result<ConflictDetails> {
        self.snapshot(|db| {
            let mut details = ConflictDetails::default();
            match obstacle {
                Obstacle::Changed { lexeme, revision } => {
                    details.changes = Some(history::since(db, lexeme, Some(revision))?);
                    if names::presence(db, lexeme)? == Presence::Present {
                        details.current = Some(lexeme::details(db, lexeme)?);
                    }
                }
                Obstacle::Namesake(id) => details.fuse_with = Some(lexemes::summary(db, id)?),
                Obstacle::Dependent(action) => details.undo_first = Some(action),
            }
            Ok(details)
        })
    }
}
