//! Why the database refused.

use std::path::Path;

use crate::text::InputError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum StoreError {
    #[error("{0}")]
    NotFound(String),
    /// Someone else has changed what this was based on.
    #[error("{0}")]
    Conflict(String),
    /// A conflict, with a JSON object of the details that a page needs to offer a remedy.
    #[error("{cause}")]
    ConflictWith { cause: String, details: serde_json::Value },
    #[error("{0}")]
    Invalid(String),
    /// The fault is in a table that was to be loaded.
    #[error("{cause}")]
    InvalidRow { line: Option<usize>, cause: String },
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
    #[error("the database failed: {0}")]
    Sqlite(rusqlite::Error),
    #[error("the database holds a damaged record: {0}")]
    Record(#[from] serde_json::Error),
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
            _ => Self::Sqlite(error),
        }
    }
}

/// Puts the database's path before its error.
pub(crate) fn at(database: &Path) -> impl Fn(StoreError) -> InputError {
    move |error| InputError::new(database, error.to_string())
}
