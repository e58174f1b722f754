//! Why the database refused.

use std::path::Path;

use crate::files::InputError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum StoreError {
    #[error("{0}")]
    NotFound(String),
    /// Someone else has changed what this was based on.
    #[error("{0}")]
    Conflict(String),
    /// A conflict, with what stands in the way.
    #[error("{cause}")]
    ConflictWith { cause: String, obstacle: Obstacle },
    #[error("{0}")]
    Invalid(String),
    /// The fault is in a table that was to be loaded.
    #[error("{cause}")]
    InvalidRow { line: usize, cause: String },
    /// A load has changed nothing, since it would remove these lexemes.
    #[error(
        "nothing was changed, since {doubt}; give --force to remove these, or --keep-missing to keep \
         them:\n{}",
        removals.join(", ")
    )]
    UnconfirmedRemovals { doubt: String, removals: Vec<String> },
    /// The file is missing, foreign, or of a later release. It has not been touched.
    #[error("{0}")]
    Unusable(String),
    #[error(
        "the database cannot be written: it or its folder is read-only, or the folder is missing; \
         copy it elsewhere, or serve it with --read-only"
    )]
    ReadOnly,
    #[error("the database is busy with a long write; try again")]
    Busy,
    #[error(
        "the disk is full or takes no more, so nothing was changed; make room, or back the database up to another disk"
    )]
    Full,
    #[error("the database failed: {0}")]
    Sqlite(rusqlite::Error),
    #[error("the database holds a damaged record: {0}")]
    Record(#[from] serde_json::Error),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Obstacle {
    /// A lexeme is no longer at the revision that a person saw.
    Changed { lexeme: i64, revision: i64 },
    /// This lexeme has the name that another was to get.
    Namesake(i64),
    /// This action depends on the one that was to be undone.
    Dependent(i64),
}

impl StoreError {
    /// Whether the request was at fault, and not the database.
    pub(super) fn is_refusal(&self) -> bool {
        matches!(
            self,
            Self::NotFound(_) | Self::Conflict(_) | Self::ConflictWith { .. } | Self::Invalid(_)
        )
    }
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(rusqlite::ErrorCode::DatabaseBusy) => Self::Busy,
            _ if is_out_of_room(&error) => Self::Full,
            _ => Self::Sqlite(error),
        }
    }
}

/// SQLite reports a full disk as such only when it writes a page. When the index of its log cannot
/// grow, or a quota is reached, it reports a failed write.
pub(super) fn is_out_of_room(error: &rusqlite::Error) -> bool {
    use rusqlite::ffi::{
        SQLITE_FULL, SQLITE_IOERR_SHMOPEN, SQLITE_IOERR_SHMSIZE, SQLITE_IOERR_WRITE,
    };
    let code = error.sqlite_error().map(|error| error.extended_code.get());
    matches!(
        code,
        Some(SQLITE_FULL | SQLITE_IOERR_WRITE | SQLITE_IOERR_SHMOPEN | SQLITE_IOERR_SHMSIZE)
    )
}

/// Puts the database's path before its error.
pub(crate) fn at(database: &Path) -> impl Fn(StoreError) -> InputError {
    move |error| InputError::new(database, error.to_string())
}
