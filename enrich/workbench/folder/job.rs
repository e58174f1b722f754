//! The whole job of a project folder: from its files into its database.

use std::path::PathBuf;

use super::{ProjectFolder, Role};
use crate::files::files_under;
use crate::jobs::inputs::Inputs;
use crate::jobs::load::{self, LoadOptions, LoadOutcome};
use crate::jobs::run::run;
use crate::store::{Access, Imported, Origin, Store, at};
use crate::{Observer, Project, RunError};

impl ProjectFolder {
    /// Imports the dictionary, runs on the database so as to learn from the review,
    /// and loads the run. Each step is whole or not done, so the job can be stopped at any time.
    /// `report` is told what the import did, since that stands even if the run then fails.
    pub(crate) fn run(
        &self,
        annotator: &str,
        observer: &dyn Observer,
        report: impl FnOnce(&Imported),
    ) -> Result<LoadOutcome, RunError> {
        let mut project = self.project()?;
        project.lexicon = self.filled_paths(Role::Dictionary, &project);
        project.corpus = self.filled_paths(Role::Texts, &project);
        if project.corpus.is_empty() && project.embeddings.is_none() {
            return Err(RunError::Settings("there is no text yet; add one".into()));
        }
        if !project.lexicon.is_empty() {
            report(&self.import_dictionary(&project, annotator, observer)?);
        }
        let size = Store::open(&self.database, Access::Read).and_then(|store| store.size());
        if size.map_err(at(&self.database))? == 0 {
            return Err(RunError::Settings("there is no dictionary yet; add one".into()));
        }
        project.lexicon = vec![self.database.clone()];
        run(&project, observer)?;
        let options = LoadOptions { annotator, ..LoadOptions::default() };
        Ok(load::load(&project.out, &self.database, options, observer)?)
    }

    /// The project's paths for a role, without the database, and without the folder of uploads
    /// while that is empty.
    fn filled_paths(&self, role: Role, project: &Project) -> Vec<PathBuf> {
        let uploads = self.path.join(role.folder_name());
        let is_empty = |path: &PathBuf| {
            files_under(std::slice::from_ref(path), None).unwrap_or_default().is_empty()
        };
        let is_unused =
            |path: &PathBuf| self.is_database(path) || (*path == uploads && is_empty(path));
        role.paths(project).iter().filter(|path| !is_unused(path)).cloned().collect()
    }

    fn import_dictionary(
        &self,
        project: &Project,
        annotator: &str,
        observer: &dyn Observer,
    ) -> Result<Imported, RunError> {
        observer.begin("reading the dictionary", 0);
        let mut inputs = Inputs::new(project, observer)?;
        let lexicon = inputs.lexicon()?;
        let files = inputs.read.into_iter().filter(|input| input.role == "lexicon");
        let origin = Origin::Project {
            project_file: self.project_file.to_string_lossy().into_owned(),
            paths: files.map(|input| input.path).collect(),
        };
        let store = Store::open(&self.database, Access::Write);
        let imported = store.and_then(|mut store| store.import(&lexicon, &origin, annotator));
        Ok(imported.map_err(at(&self.database))?)
    }
}
