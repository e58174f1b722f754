//! Faults of the files that we read and write.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::{Notice, system};

/// An input that cannot be used: the file, the line where there is one, and the cause.
#[derive(Debug, thiserror::Error)]
pub struct InputError {
    path: PathBuf,
    line: Option<usize>,
    notice: Box<Notice>,
    /// The notice in words.
    cause: Box<str>,
}

impl InputError {
    pub(crate) fn new(path: &Path, cause: impl Into<Notice>) -> Self {
        let notice = cause.into();
        Self {
            path: path.to_owned(),
            line: None,
            cause: notice.to_string().into(),
            notice: notice.into(),
        }
    }

    pub(crate) fn at(path: &Path, line: usize, cause: impl Into<Notice>) -> Self {
        Self { line: Some(line), ..Self::new(path, cause) }
    }

    pub(crate) fn io(path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "no such file or folder".to_owned(),
            io::ErrorKind::UnexpectedEof => {
                "the file is truncated; copy or download it again".to_owned()
            }
            _ if system::is_held(error) => format!("cannot be read: {}", system::HELD),
            _ => format!("cannot be read: {error}"),
        };
        Self::new(path, cause)
    }

    pub(crate) fn and(self, more: &str) -> Self {
        let notice =
            Notice { problem: format!("{} ({more})", self.notice.problem), ..*self.notice };
        Self { line: self.line, ..Self::new(&self.path, notice) }
    }

    /// The cause, without the file and the line.
    pub(crate) fn notice(&self) -> Notice {
        *self.notice.clone()
    }

    pub(crate) fn placed_notice(&self) -> Notice {
        match self.line {
            Some(line) => self.notice().at(format_args!("{}:{line}", self.path.display())),
            None => self.notice().at(self.path.display()),
        }
    }

    pub(crate) fn would_be_replaced(path: &Path) -> Self {
        Self::new(path, "is an input, and a result would replace it; give another --out")
    }

    /// What is wrong, and often how to mend it.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The file or folder at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.placed_notice().fmt(f)
    }
}

/// For work that both reads and writes.
#[derive(Debug, thiserror::Error)]
pub(crate) enum FileError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Output(#[from] OutputError),
}

/// A result that could not be written. What stood at its path before is still whole.
#[derive(Debug, thiserror::Error)]
#[error("{}: cannot be written: {cause}", path.display())]
pub struct OutputError {
    path: PathBuf,
    cause: io::Error,
}

impl OutputError {
    pub(crate) fn new(path: &Path, cause: io::Error) -> Self {
        let cause = match cause.kind() {
            kind @ (io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded) => {
                io::Error::new(kind, "the disk is full; make room, or write to another disk")
            }
            _ if system::is_held(&cause) => io::Error::other(system::HELD),
            _ => cause,
        };
        Self { path: path.to_owned(), cause }
    }

    /// The file or folder that could not be written.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// The start of a value, quoted for a message.
pub(crate) fn excerpt(value: &str) -> String {
    const SHOWN: usize = 60;
    let start: String = value.chars().take(SHOWN).collect();
    let ellipsis = if start.len() < value.len() { "…" } else { "" };
    format!("`{}{ellipsis}`", start.replace(char::is_control, " "))
}
