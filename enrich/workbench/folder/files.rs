//! The dictionary and the texts of a project: listing them, adding to them, and taking one out.

use std::fs::{self, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::time::UNIX_EPOCH;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::settings::named_paths;
use super::{ProjectFolder, move_file};
use crate::files::{InputError, StagedFile, excerpt, files_under, is_passed_over, system};
use crate::formats::is_documentation;
use crate::{Project, RunError};

/// Most file systems allow 255 bytes, and a staged file's name is longer than its own.
const MAX_NAME_BYTES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Role {
    Dictionary,
    Texts,
}

impl Role {
    pub(super) const ALL: [Self; 2] = [Self::Dictionary, Self::Texts];

    pub(super) fn folder_name(self) -> &'static str {
        match self {
            Self::Dictionary => "dictionary",
            Self::Texts => "texts",
        }
    }

    /// The key under which a project file lists the files of this role.
    pub(super) fn key(self) -> &'static str {
        match self {
            Self::Dictionary => "lexicon",
            Self::Texts => "corpus",
        }
    }

    pub(super) fn paths(self, project: &Project) -> &[PathBuf] {
        match self {
            Self::Dictionary => &project.lexicon,
            Self::Texts => &project.corpus,
        }
    }
}

#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct ListedFile {
    /// The file's path, relative to the project's folder if it is inside it.
    pub(super) name: String,
    #[serde(skip)]
    pub(super) path: PathBuf,
    bytes: u64,
    /// When it was last changed, in milliseconds since 1970.
    modified: Option<u64>,
    /// Whether it is in the folder that uploads go to, and so can be taken out again.
    pub(super) is_own: bool,
}

#[derive(Debug, PartialEq)]
pub(crate) enum UploadOutcome {
    Done,
    /// A different file already has the name, and was not replaced.
    NameTaken,
}

impl ProjectFolder {
    /// Lists the project's files of one role. A path that is named but missing is listed too, and
    /// fails when it is read.
    pub(crate) fn files(&self, role: Role) -> Result<Vec<ListedFile>, InputError> {
        let (project, uploads) = (self.project()?, self.path.join(role.folder_name()));
        let named = role.paths(&project);
        let (present, missing): (Vec<_>, Vec<_>) =
            named.iter().cloned().partition(|path| path.exists());
        let mut paths = files_under(&present, Some(&project.out))?;
        paths.extend(missing.into_iter().filter(|path| *path != uploads));
        paths.retain(|path| !self.is_database(path) && !is_documentation(path, named));
        Ok(paths.into_iter().map(|path| self.listing(role, path)).collect())
    }

    fn listing(&self, role: Role, path: PathBuf) -> ListedFile {
        let metadata = fs::metadata(&path).ok();
        ListedFile {
            name: self.shortened(&path.to_string_lossy()),
            bytes: metadata.as_ref().map_or(0, Metadata::len),
            modified: metadata.as_ref().and_then(modified),
            is_own: path.parent() == Some(&self.path.join(role.folder_name())),
            path,
        }
    }

    /// A number that changes when a setting or a file of the project does.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut paths = vec![self.project_file.clone()];
        if let Ok(project) = self.project() {
            let named = named_paths(&project).into_iter().flat_map(|(_, paths)| paths);
            let present = Vec::from_iter(named.filter(|path| path.exists()).map(Path::to_owned));
            paths.extend(files_under(&present, Some(&project.out)).unwrap_or_default());
        }
        let mut hasher = DefaultHasher::new();
        for path in paths.iter().filter(|path| !self.is_database(path)) {
            let state = fs::metadata(path).ok().map(|file| (file.len(), modified(&file)));
            (path, state).hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Whether a path is the database or its log. The file is not opened, since closing it would
    /// give up the server's locks on it.
    pub(super) fn is_database(&self, path: &Path) -> bool {
        let [path, database] =
            [path, &self.database].map(|path| path.canonicalize().unwrap_or_default());
        let (path, database) = (path.to_string_lossy(), database.to_string_lossy());
        path.strip_prefix(&*database).is_some_and(|rest| ["", "-wal", "-shm"].contains(&rest))
    }

    /// The file that the list has under a name. It is found without making the list, which may be
    /// long.
    pub(super) fn listed(&self, role: Role, name: &str) -> Result<ListedFile, InputError> {
        let (project, path) = (self.project()?, self.path.join(name));
        let is_read = |part: Component<'_>| matches!(part, Component::Normal(name) if !is_passed_over(&name.to_string_lossy()));
        let holds_it = |named: &PathBuf| {
            let is_under = |inner: &Path| inner.components().all(is_read) && path.is_file();
            path.strip_prefix(named).is_ok_and(is_under) || (*named == path && !path.is_dir())
        };
        if !role.paths(&project).iter().any(holds_it) || self.is_database(&path) {
            return Err(InputError::new(Path::new(name), "is no file of this project"));
        }
        Ok(self.listing(role, path))
    }

    /// Keeps an upload. A file that it `replaces` is set aside.
    pub(crate) fn store(
        &self,
        role: Role,
        name: &str,
        bytes: &[u8],
        replaces: bool,
    ) -> Result<UploadOutcome, RunError> {
        check_name(name).map_err(RunError::Settings)?;
        let path = self.path.join(role.folder_name()).join(name);
        let staged = StagedFile::write(&path, |out| out.write_all(bytes))?;
        if path.exists() && fs::read(&path).ok().as_deref() != Some(bytes) {
            if !replaces {
                return Ok(UploadOutcome::NameTaken);
            }
            self.move_aside(role, &path)?;
        }
        // A project file that was written by hand may not name the folder that uploads go to.
        self.ensure_named(role.key(), role.paths(&self.project()?), role.folder_name())?;
        staged.commit()?;
        Ok(UploadOutcome::Done)
    }

    /// Takes a file out of the project, and gives the place where it is kept.
    pub(crate) fn set_aside(&self, role: Role, name: &str) -> Result<PathBuf, RunError> {
        let file = self.listed(role, name)?;
        if !file.is_own {
            let cause =
                format!("{name} is named in the project file, and has to be taken out there");
            return Err(RunError::Settings(cause));
        }
        self.move_aside(role, &file.path)
    }

    fn move_aside(&self, role: Role, path: &Path) -> Result<PathBuf, RunError> {
        let kept =
            self.unused_folder(role.folder_name()).join(path.file_name().unwrap_or_default());
        move_file(path, &kept)?;
        Ok(kept)
    }
}

fn modified(file: &Metadata) -> Option<u64> {
    file.modified().ok()?.duration_since(UNIX_EPOCH).ok()?.as_millis().try_into().ok()
}

/// Checks an upload's name. It must not lead out of its folder, must not be skipped when the folder
/// is read, and must be usable on every system.
fn check_name(name: &str) -> Result<(), String> {
    let is_reserved = |sign: char| sign.is_control() || r#"/\:*?"<>|"#.contains(sign);
    let fault = if name.is_empty() || name.len() > MAX_NAME_BYTES {
        format!("must have 1 to {MAX_NAME_BYTES} bytes")
    } else if name.contains(is_reserved) {
        r#"must not hold any of / \ : * ? " < > |"#.to_owned()
    } else if is_passed_over(name) {
        "is that of a hidden or temporary file, which would not be read".to_owned()
    } else if name.ends_with(['.', ' ']) || system::is_device_on_windows(name) {
        "cannot be used on Windows".to_owned()
    } else {
        return Ok(());
    };
    Err(format!("the name {} {fault}; rename the file", excerpt(name)))
}
