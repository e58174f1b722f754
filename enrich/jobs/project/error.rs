//! Why a run stops.

use crate::files::{FileError, InputError, Notice, OutputError};

/// Why a run stopped. Earlier results in its folder are still whole.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// A setting is missing or out of range.
    #[error("{0}")]
    Settings(String),
    /// An input cannot be used.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A result cannot be written.
    #[error(transparent)]
    Output(#[from] OutputError),
    /// The threads could not be started.
    #[error("cannot start the threads ({0}); give a smaller --threads")]
    Threads(String),
}

impl RunError {
    /// The message, with its remedy as data.
    pub(crate) fn notice(&self) -> Notice {
        match self {
            Self::Input(error) => error.placed_notice(),
            other => other.to_string().into(),
        }
    }
}

impl From<FileError> for RunError {
    fn from(error: FileError) -> Self {
        match error {
            FileError::Input(error) => error.into(),
            FileError::Output(error) => error.into(),
        }
    }
}
