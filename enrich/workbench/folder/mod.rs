//! A project folder, as `enrich open` keeps it: plain files, a project file and a database.

mod advice;
mod backup;
mod files;
mod inspect;
mod job;
mod settings;
mod tags;

use std::fs;
use std::io::Write;
use std::path::{Component, Path, PathBuf};

pub(crate) use self::advice::Advice;
pub(crate) use self::backup::is_backup;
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
const OUT: &str = "out";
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
            self.begin_project()?;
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

    /// Whether it has neither files nor lexemes.
    pub(crate) fn is_empty(&self, store: &Store) -> Result<bool, InputError> {
        let files = self.files(Role::Dictionary)?.len() + self.files(Role::Texts)?.len();
        Ok(files + store.size().map_err(at(&self.database))? == 0)
    }

    /// Moves the project into a folder where it can be opened again, and begins an empty one. Files
    /// that it names elsewhere stay where they are. Gives that folder.
    pub(crate) fn start_over(&self, store: &mut Store) -> Result<PathBuf, RunError> {
        let (aside, project) = (self.unused_folder("project"), self.project()?);
        StagedFile::made_by(&aside.join(DATABASE), |partial| store.copy_into(partial))?.commit()?;
        let named =
            Vec::from_iter(project.lexicon.iter().chain(&project.corpus).chain(&project.tagsets));
        let is_named =
            |name: &&str| named.iter().any(|path| path.starts_with(self.path.join(name)));
        let own = [Role::Dictionary.folder_name(), Role::Texts.folder_name(), tags::FILE];
        let own = Vec::from_iter(own.into_iter().filter(is_named));
        let settings = self.project_file_with(|path| match self.inner_path(path) {
            Some(inner) if own.iter().any(|name| inner.starts_with(name)) => inner.to_owned(),
            _ => path.to_owned(),
        })?;
        write_text(&aside.join(PROJECT_FILE), &settings)?;
        for name in own.into_iter().filter(|name| self.path.join(name).exists()) {
            move_file(&self.path.join(name), &aside.join(name))?;
        }
        // The tables of the last run may hold verdicts, which the next run would load.
        if project.out == self.usual_out() && project.out.exists() {
            move_file(&project.out, &aside.join(OUT))?;
        }
        self.begin_project()?;
        store.clear().map_err(at(&self.database))?;
        Ok(aside)
    }

    fn begin_project(&self) -> Result<(), OutputError> {
        for role in Role::ALL {
            let folder = self.path.join(role.folder_name());
            fs::create_dir_all(&folder).map_err(|error| OutputError::new(&folder, error))?;
        }
        if self.project_file.ends_with(PROJECT_FILE) {
            return write_text(&self.project_file, NEW_PROJECT);
        }
        write_text(&self.project_file, &NEW_PROJECT.replace("out = \"out\"\n", ""))
    }

    /// The run's folder of a new project. Each project of a batch has its own within `out`.
    fn usual_out(&self) -> PathBuf {
        match self.project_file.file_stem().filter(|_| !self.project_file.ends_with(PROJECT_FILE)) {
            Some(stem) => self.path.join(OUT).join(stem),
            None => self.path.join(OUT),
        }
    }

    /// A path from this folder, if it does not lead out of it.
    fn inner_path<'a>(&self, path: &'a Path) -> Option<&'a Path> {
        let inner = path.strip_prefix(&self.path).ok()?;
        inner.components().all(|part| part != Component::ParentDir).then_some(inner)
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

fn write_text(path: &Path, text: &str) -> Result<(), OutputError> {
    StagedFile::write(path, |out| out.write_all(text.as_bytes()))?.commit()
}

fn move_file(from: &Path, to: &Path) -> Result<(), OutputError> {
    let moved =
        fs::create_dir_all(to.parent().unwrap_or(to)).and_then(|()| system::rename(from, to));
    moved.map_err(|error| OutputError::new(from, error))
}
