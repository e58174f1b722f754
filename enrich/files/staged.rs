//! Writing a file beside its place and renaming it in, so that no reader sees half of it.
//!
//! `NAME` is written as `.NAME.partial`, while an empty `.NAME.lock` keeps other runs away. The lock
//! has a file of its own because Windows lets no second handle read a locked file, and because on
//! macOS it would stand in the way of SQLite's locks. The names are always the same, so that the
//! next run clears away what a killed one left.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{OutputError, system};

/// The places of this process's staged files. Whoever holds this cannot be interrupted.
static STAGED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn staged() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    STAGED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A complete file that is not yet in its place. Dropping it leaves the place as it was.
#[derive(Debug)]
#[must_use = "the file is discarded unless it is committed"]
pub(crate) struct StagedFile {
    path: PathBuf,
    _lock: File,
}

impl StagedFile {
    pub(crate) fn write(
        path: &Path,
        content: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
    ) -> Result<Self, OutputError> {
        let stage = || {
            let (staged, file) = Self::create(path)?;
            let mut writer = BufWriter::with_capacity(1 << 16, &file);
            content(&mut writer)?;
            writer.flush()?;
            system::sync_file(&file)?;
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

    /// Stages a file that something else writes: `make` is given the path of the empty partial
    /// file.
    pub(crate) fn made_by(
        path: &Path,
        make: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<Self, OutputError> {
        let stage = || {
            let (file, _) = Self::create(path)?;
            // Windows cannot remove a file that SQLite has open, so an interruption has to wait.
            let uninterrupted = staged();
            let made = make(&partial(path));
            drop(uninterrupted);
            made?;
            system::sync_file(&File::options().write(true).open(partial(path))?)?;
            Ok(file)
        };
        stage().map_err(|error| OutputError::new(path, error))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn checksum(&self) -> Result<String, OutputError> {
        super::checksum_file(&partial(&self.path))
            .map_err(|error| OutputError::new(&self.path, error))
    }

    /// Takes the lock, and gives the staged file with its partial file, open and empty.
    fn create(path: &Path) -> io::Result<(Self, File)> {
        system::check_replaceable(path)?;
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)?;
        }
        let mut staged = staged();
        let lock = take_lock(&lock_path(path))?;
        let file = File::create(partial(path)).inspect_err(|_| clear_away(path))?;
        staged.insert(path.to_owned());
        Ok((Self { path: path.to_owned(), _lock: lock }, file))
    }

    pub(crate) fn commit(self) -> Result<(), OutputError> {
        Self::commit_all(vec![self])
    }

    /// Renames the files into place, in order. None is renamed if another program holds the place
    /// of any.
    pub(crate) fn commit_all(files: Vec<Self>) -> Result<(), OutputError> {
        Self::commit_after(files, || Ok(()))
    }

    /// Like [`Self::commit_all`], with a first step that belongs to the same change.
    pub(crate) fn commit_after(
        files: Vec<Self>,
        make_way: impl FnOnce() -> Result<(), OutputError>,
    ) -> Result<(), OutputError> {
        for Self { path, .. } in &files {
            system::check_replaceable(path).map_err(|error| OutputError::new(path, error))?;
        }
        let _uninterrupted = staged();
        make_way()?;
        for Self { path, .. } in &files {
            system::rename(&partial(path), path).map_err(|error| OutputError::new(path, error))?;
        }
        let folders: BTreeSet<&Path> = files.iter().filter_map(|file| file.path.parent()).collect();
        folders.into_iter().for_each(system::sync_folder);
        Ok(())
    }

    /// Commits files that people go on to edit: none is committed if one would replace an existing
    /// file.
    pub(crate) fn commit_new(files: Vec<Self>) -> Result<(), OutputError> {
        if let Some(file) = files.iter().find(|file| file.path.exists()) {
            let cause = io::Error::other("it is there already; give another --out");
            return Err(OutputError::new(&file.path, cause));
        }
        Self::commit_all(files)
    }

    /// Removes every staged file of this process, and calls `exit` before any other can be made.
    pub(crate) fn discard_all_and(exit: impl FnOnce()) {
        let staged = staged();
        staged.iter().for_each(|path| clear_away(path));
        exit();
    }
}

impl Drop for StagedFile {
    fn drop(&mut self) {
        let mut staged = staged();
        clear_away(&self.path);
        staged.remove(&self.path);
    }
}

fn hidden_beside(path: &Path, ending: &str) -> PathBuf {
    let name = path.file_name().unwrap_or_default();
    path.with_file_name(OsString::from_iter([".".as_ref(), name, ending.as_ref()]))
}

fn partial(path: &Path) -> PathBuf {
    hidden_beside(path, ".partial")
}

fn lock_path(path: &Path) -> PathBuf {
    hidden_beside(path, ".lock")
}

fn clear_away(path: &Path) {
    let _ = fs::remove_file(partial(path));
    let _ = fs::remove_file(lock_path(path));
}

fn take_lock(path: &Path) -> io::Result<File> {
    let file = File::options().write(true).create(true).truncate(false).open(path)?;
    // A file system without locks is no reason to refuse.
    let is_taken = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    // The last holder removes the file, and may have done so since it was opened here.
    if is_taken || !path.exists() {
        return Err(io::Error::other("another run is writing it"));
    }
    Ok(file)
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
    fn nothing_is_renamed_if_one_place_cannot_be_had() {
        let folder = tempfile::tempdir().unwrap();
        let paths = ["first", "second"].map(|name| folder.path().join(name));
        let stage = |path: &PathBuf| StagedFile::write(path, |out| out.write_all(b"new")).unwrap();
        let files = paths.iter().map(stage).collect();
        fs::create_dir(&paths[1]).unwrap();
        assert!(StagedFile::commit_all(files).is_err());
        assert!(!paths[0].exists());
    }

    #[test]
    fn what_a_killed_run_left_is_cleared_away() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result");
        fs::write(partial(&path), "a longer, older attempt").unwrap();
        fs::write(lock_path(&path), "").unwrap();
        StagedFile::write(&path, |out| out.write_all(b"new")).unwrap().commit().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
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
