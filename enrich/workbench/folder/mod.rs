//! A project folder, as `enrich open` keeps it: plain files, a project file and a database.

mod advice;
mod files;
mod inspect;
mod job;
mod settings;
mod tags;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

pub(crate) use self::advice::Advice;
pub(crate) use self::files::{ListedFile, Role, UploadOutcome};
pub(crate) use self::inspect::FileInspection;
pub(crate) use self::settings::ReadingSettings;
pub(crate) use self::tags::TagMap;
use crate::files::{InputError, OutputError, StagedFile, system};
use crate::jobs::demo::SAMPLE;
use crate::store::{Access, Store, at};
use crate::{Project, RunError};

const PROJECT_FILE: &str = "project.toml";
const DATABASE: &str = "lexicon.db";
/// Where files go that are taken out of the project, since they may be the only copy.
const SET_ASIDE: &str = "set-aside";

const NEW_PROJECT: &str = r#"# Paths start from this folder. From a terminal, this goes on where the browser left off:
#
#     enrich run project.toml --lexicon lexicon.db
#     enrich load out --db lexicon.db
#
# Before there has been any run, leave out --lexicon.
version = 1
lexicon = ["dictionary"]
corpus = ["texts"]
out = "out"
"#;

#[derive(Debug)]
pub(crate) struct ProjectFolder {
    pub(crate) path: PathBuf,
    pub(crate) project_file: PathBuf,
    pub(crate) database: PathBuf,
}

impl ProjectFolder {
    /// The current folder if it holds a project, or else one in the user's home.
    pub(crate) fn default_folder() -> PathBuf {
        if [PROJECT_FILE, DATABASE].iter().any(|name| Path::new(name).is_file()) {
            return ".".into();
        }
        std::env::home_dir().unwrap_or_default().join("enrich-project")
    }

    /// The project at `path`, which is a folder or a project file in one. No file is made yet.
    pub(crate) fn at(path: &Path) -> Result<Self, InputError> {
        let path = std::path::absolute(path).map_err(|error| InputError::io(path, &error))?;
        if !path.is_file() {
            let (project_file, database) = (path.join(PROJECT_FILE), path.join(DATABASE));
            return Ok(Self { path, project_file, database });
        } else if path.extension().is_none_or(|extension| extension != "toml") {
            return Err(InputError::new(
                &path,
                "is neither a folder nor a project file; give a folder",
            ));
        }
        // The projects of a batch share their folder, so each database is named after its project
        // file.
        let database = match path.ends_with(PROJECT_FILE) {
            true => path.with_file_name(DATABASE),
            false => path.with_extension("db"),
        };
        let folder = path.parent().unwrap_or(&path).to_owned();
        Ok(Self { path: folder, project_file: path, database })
    }

    /// Makes what a new project lacks, and changes nothing that is there.
    pub(crate) fn prepare(&self) -> Result<(), RunError> {
        if !self.project_file.exists() {
            for role in Role::ALL {
                let folder = self.path.join(role.folder_name());
                fs::create_dir_all(&folder).map_err(|error| OutputError::new(&folder, error))?;
            }
            write_new_project(&self.project_file)?;
        }
        Store::open(&self.database, Access::Create).map_err(at(&self.database))?;
        Ok(())
    }

    /// Reads the project file. It is read anew each time, since someone may edit it meanwhile.
    pub(crate) fn project(&self) -> Result<Project, InputError> {
        Project::load(&self.project_file)
    }

    /// Whether its dictionary is the sample's, which must not get mixed into the user's own.
    pub(crate) fn is_demo(&self) -> bool {
        let is_there = |(name, content): &(&str, &str)| {
            let path = self.path.join(Role::Dictionary.folder_name()).join(name);
            fs::metadata(&path).is_ok_and(|file| file.len() == content.len() as u64)
                && fs::read(&path).is_ok_and(|bytes| bytes == content.as_bytes())
        };
        SAMPLE.iter().filter(|(name, _)| name.ends_with(".tsv")).any(is_there)
    }

    pub(crate) fn add_sample(&self) -> Result<(), RunError> {
        for (path, content) in SAMPLE {
            let (role, name) = match path.strip_prefix("corpus/") {
                Some(name) => (Role::Texts, name),
                None if path.ends_with(".tsv") => (Role::Dictionary, path),
                None => continue,
            };
            self.store(role, name, content.as_bytes(), false)?;
        }
        Ok(())
    }

    /// Moves the project's own files and a copy of the database out of the way, and empties the
    /// database. Gives the folder that now has them.
    pub(crate) fn start_over(&self, store: &mut Store) -> Result<PathBuf, RunError> {
        let aside = self.unused_folder("project");
        let copy = |partial: &Path| store.copy_into(partial);
        StagedFile::made_by(&aside.join(DATABASE), copy)?.commit()?;
        write_new_project(&aside.join(PROJECT_FILE))?;
        for role in Role::ALL {
            for file in self.files(role)?.iter().filter(|file| file.is_own) {
                let name = file.path.file_name().unwrap_or_default();
                move_file(&file.path, &aside.join(role.folder_name()).join(name))?;
            }
        }
        store.clear().map_err(at(&self.database))?;
        Ok(aside)
    }

    fn unused_folder(&self, stem: &str) -> PathBuf {
        let numbered = |number| self.path.join(SET_ASIDE).join(format!("{stem}-{number}"));
        (1..).map(numbered).find(|path| !path.exists()).unwrap_or_default()
    }

    /// A message without this folder's own path, which only makes it longer.
    pub(crate) fn shortened(&self, message: &str) -> String {
        message.replace(&format!("{}{}", self.path.display(), std::path::MAIN_SEPARATOR), "")
    }
}

fn write_new_project(path: &Path) -> Result<(), OutputError> {
    StagedFile::write(path, |out| out.write_all(NEW_PROJECT.as_bytes()))?.commit()
}

fn move_file(from: &Path, to: &Path) -> Result<(), OutputError> {
    let moved =
        fs::create_dir_all(to.parent().unwrap_or(to)).and_then(|()| system::rename(from, to));
    moved.map_err(|error| OutputError::new(from, error))
}
