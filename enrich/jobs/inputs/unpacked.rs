//! An archive as a temporary folder, for the formats whose files refer to one another.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::Observer;
use crate::files::{InputError, Notice, Source};

/// It passes messages on, with the archive named in place of the folder.
pub(super) struct UnpackedArchive<'a> {
    archive: &'a Path,
    pub(super) folder: PathBuf,
    observer: &'a dyn Observer,
    /// The folder is removed when this is dropped.
    _scratch: TempDir,
}

impl<'a> UnpackedArchive<'a> {
    pub(super) fn new(
        archive: &'a Path,
        members: Vec<Source>,
        observer: &'a dyn Observer,
    ) -> Result<Self, InputError> {
        let fault = |cause: String| {
            InputError::new(archive, format!("cannot be unpacked ({cause}); unpack it first"))
        };
        let scratch = tempfile::tempdir().map_err(|error| fault(error.to_string()))?;
        let folder = scratch.path().join(archive.file_name().unwrap_or("archive".as_ref()));
        for member in members {
            let inner = member.path.strip_prefix(archive);
            let path = folder.join(inner.map_err(|_| fault("a path leads out of it".to_owned()))?);
            fs::create_dir_all(path.parent().unwrap_or(&folder))
                .and_then(|()| fs::write(&path, member.bytes))
                .map_err(|error| fault(error.to_string()))?;
        }
        Ok(Self { archive, folder, observer, _scratch: scratch })
    }

    pub(super) fn relocated(&self, text: &str) -> String {
        text.replace(&*self.folder.to_string_lossy(), &self.archive.to_string_lossy())
    }

    fn relocated_notice(&self, notice: Notice) -> Notice {
        Notice { problem: self.relocated(&notice.problem), ..notice }
    }

    pub(super) fn relocated_error(&self, error: &InputError) -> InputError {
        let path = PathBuf::from(self.relocated(&error.path().to_string_lossy()));
        let notice = self.relocated_notice(error.notice());
        match error.line() {
            Some(line) => InputError::at(&path, line, notice),
            None => InputError::new(&path, notice),
        }
    }
}

impl Observer for UnpackedArchive<'_> {
    fn inform(&self, message: &str) {
        self.observer.inform(&self.relocated(message));
    }

    fn warn(&self, message: &str) {
        self.observer.warn(&self.relocated(message));
    }

    fn advise(&self, notice: &Notice) {
        self.observer.advise(&self.relocated_notice(notice.clone()));
    }
}
