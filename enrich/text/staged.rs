//! Writing a file beside its place and renaming it in, so that no reader sees half of it.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::OutputError;

/// A complete file that is not yet in its place. Dropping it leaves the place as it was.
#[derive(Debug)]
#[must_use = "the file is discarded unless it is committed"]
pub(crate) struct StagedFile {
    path: PathBuf,
    /// Always the same name, so that what a killed run leaves is reused by the next.
    partial: PathBuf,
    committed: bool,
    /// Holds the lock that keeps two runs from writing into one partial file.
    file: File,
}

impl StagedFile {
    pub(crate) fn write(
        path: &Path,
        content: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
    ) -> Result<Self, OutputError> {
        let stage = || {
            let staged = Self::create(path)?;
            let mut writer = BufWriter::with_capacity(1 << 16, &staged.file);
            content(&mut writer)?;
            writer.flush()?;
            drop(writer);
            Ok(staged)
        };
        stage().map_err(|error| OutputError::new(path, error))
    }

    pub(crate) fn json(path: &Path, value: &impl serde::Serialize) -> Result<Self, OutputError> {
        Self::write(path, |out| {
            serde_json::to_writer_pretty(&mut *out, value)?;
            writeln!(out)
        })
    }

    /// For content that something else writes, given the path of the empty partial file.
    pub(crate) fn made_by(
        path: &Path,
        make: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<Self, OutputError> {
        let stage = || {
            let staged = Self::create(path)?;
            make(&staged.partial)?;
            staged.file.sync_all().map(|()| staged)
        };
        stage().map_err(|error| OutputError::new(path, error))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn checksum(&self) -> Result<String, OutputError> {
        super::checksum_file(&self.partial).map_err(|error| OutputError::new(&self.path, error))
    }

    fn create(path: &Path) -> io::Result<Self> {
        let name = path.file_name().filter(|_| !path.is_dir());
        let name = name.ok_or_else(|| io::Error::other("it is a folder"))?;
        let hidden = OsString::from_iter([".".as_ref(), name, ".partial".as_ref()]);
        let partial = path.with_file_name(hidden);
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)?;
        }
        let file = File::options().write(true).create(true).truncate(false).open(&partial)?;
        // A file system without locks is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(io::Error::other("another run is writing it"));
        }
        file.set_len(0)?;
        Ok(Self { path: path.to_owned(), partial, committed: false, file })
    }

    /// For files that people go on to edit: none is committed if one would replace another.
    pub(crate) fn commit_new(files: Vec<Self>) -> Result<(), OutputError> {
        if let Some(file) = files.iter().find(|file| file.path.exists()) {
            let cause = io::Error::other("it is there already; give another --out");
            return Err(OutputError::new(&file.path, cause));
        }
        files.into_iter().try_for_each(Self::commit)
    }

    pub(crate) fn commit(mut self) -> Result<(), OutputError> {
        fs::rename(&self.partial, &self.path)
            .map_err(|error| OutputError::new(&self.path, error))?;
        self.committed = true;
        Ok(())
    }
}

impl Drop for StagedFile {
    fn drop(&mut self) {
        if !self.committed {
            let _ = fs::remove_file(&self.partial);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result");
        fs::write(&path, "old").unwrap();
        let failed = StagedFile::write(&path, |out| {
            out.write_all(b"new")?;
            Err(io::Error::other("disk full"))
        });
        assert!(failed.is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn two_writers_do_not_mix() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result");
        let first = StagedFile::write(&path, |out| out.write_all(b"first")).unwrap();
        assert!(StagedFile::write(&path, |out| out.write_all(b"second")).is_err());
        first.commit().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "first");
    }
}
