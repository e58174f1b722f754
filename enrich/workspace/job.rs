//! The whole job of a project folder: from its files into its database.

use std::path::PathBuf;

use sha2::{Digest, Sha256};

use super::{Role, Workspace};
use crate::inputs::Inputs;
use crate::pipeline::run;
use crate::store::{Access, Store, at};
use crate::text::{files_under, hex};
use crate::workbench::{self, LoadOptions, LoadOutcome};
use crate::{Observer, Project, RunError};

impl Workspace {
    /// Loads the dictionary if it has changed, runs on the database so as to learn from the review,
    /// and loads the run. Each step is whole or not done, so the job can be stopped at any time.
    pub(crate) fn run(
        &self,
        annotator: &str,
        observer: &dyn Observer,
    ) -> Result<LoadOutcome, RunError> {
        let mut project = self.project()?;
        project.lexicon = self.filled_paths(Role::Dictionary, &project);
        project.corpus = self.filled_paths(Role::Texts, &project);
        if project.corpus.is_empty() && project.embeddings.is_none() {
            return Err(RunError::Settings("there is no text yet; add one".into()));
        }
        if self.import_dictionary(&project, annotator, observer)? == 0 {
            return Err(RunError::Settings("there is no dictionary yet; add one".into()));
        }
        project.lexicon = vec![self.database.clone()];
        run(&project, observer)?;
        let options = LoadOptions { annotator, ..LoadOptions::default() };
        Ok(workbench::load(&project.out, &self.database, options, observer)?)
    }

    /// The project's paths for a role, without the database, and without the folder of uploads
    /// while that is empty.
    fn filled_paths(&self, role: Role, project: &Project) -> Vec<PathBuf> {
        let uploads = self.folder.join(role.folder_name());
        let is_empty = |path: &PathBuf| {
            files_under(std::slice::from_ref(path), None).unwrap_or_default().is_empty()
        };
        let is_unused =
            |path: &PathBuf| self.is_database(path) || (*path == uploads && is_empty(path));
        role.paths(project).iter().filter(|path| !is_unused(path)).cloned().collect()
    }

    /// Imports the dictionary if it has changed. Returns the number of lexemes in the database.
    fn import_dictionary(
        &self,
        project: &Project,
        annotator: &str,
        observer: &dyn Observer,
    ) -> Result<usize, RunError> {
        let failure = at(&self.database);
        let open = || Store::open(&self.database, Access::Write).map_err(&failure);
        if !project.lexicon.is_empty() {
            observer.begin("reading the dictionary", 0);
            let mut inputs = Inputs::new(project, observer)?;
            let lexicon = inputs.lexicon()?;
            let settings = format!("{:?}", (&project.encoding, &project.from, &project.columns));
            let files = inputs.read.iter().map(|input| &input.sha256);
            let checksum = files.fold(Sha256::new_with_prefix(settings), Sha256::chain_update);
            open()?.import(&lexicon, &hex(&checksum.finalize()), annotator).map_err(&failure)?;
        }
        Ok(open()?.size().map_err(&failure)?)
    }
}
