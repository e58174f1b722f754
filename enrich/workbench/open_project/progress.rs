//! How a job tells the server where it stands: its whole state, as one line of JSON at each change.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::files::Notice;
use crate::store::Imported;
use crate::workbench::folder::{Advice, ProjectFolder};
use crate::{Observer, RunError};

/// The most warnings that a page shows. `run.json` has them all.
const MOST_WARNINGS: usize = 50;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(super) enum JobStatus {
    #[default]
    Running,
    Finished,
    Failed,
    Cancelled,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub(crate) struct JobProgress {
    pub(super) state: JobStatus,
    stage: String,
    /// The length of the current stage, or 0 if that is unknown.
    steps: u64,
    done: u64,
    warnings: Vec<String>,
    /// What reading the dictionary again did, if anything.
    import: Option<ImportReport>,
    /// What the job found, or why it failed.
    pub(super) message: String,
    /// The failure and the warnings, each with the setting that may mend it.
    fault: Option<Advice>,
    advice: Vec<Advice>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
struct ImportReport {
    summary: String,
    changes: Vec<String>,
    clashes: Vec<String>,
}

/// The observer in the job's process, which writes its progress to the server.
pub(crate) struct Reporter<'a> {
    folder: &'a ProjectFolder,
    progress: Mutex<JobProgress>,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(folder: &'a ProjectFolder) -> Self {
        Self { folder, progress: Mutex::default() }
    }

    pub(crate) fn imported(&self, imported: &Imported) {
        let Some(summary) = imported.summary.clone() else { return };
        let (changes, clashes) = (imported.first_changes(), imported.clashes.clone());
        self.update(|progress| {
            progress.import = Some(ImportReport { summary, changes, clashes });
            true
        });
    }

    pub(crate) fn finish(&self, outcome: Result<String, RunError>) {
        self.update(|progress| {
            progress.state = if outcome.is_ok() { JobStatus::Finished } else { JobStatus::Failed };
            progress.fault =
                outcome.as_ref().err().map(|error| self.folder.advice(&error.notice()));
            progress.message =
                self.folder.shortened(&outcome.unwrap_or_else(|error| error.to_string()));
            true
        });
    }

    /// Applies `change`, and reports the new state if `change` returns true.
    fn update(&self, change: impl FnOnce(&mut JobProgress) -> bool) {
        let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        if change(&mut progress) {
            // If the server has gone, this process is about to end too.
            let _ = writeln!(io::stdout(), "{}", serde_json::json!(*progress));
        }
    }
}

impl Observer for Reporter<'_> {
    fn begin(&self, stage: &str, steps: u64) {
        self.update(|progress| {
            (progress.stage, progress.steps, progress.done) = (stage.to_owned(), steps, 0);
            true
        });
    }

    fn advance(&self, steps: u64) {
        self.update(|progress| {
            let percent = |progress: &JobProgress| 100 * progress.done / progress.steps.max(1);
            let before = percent(progress);
            progress.done = (progress.done + steps).min(progress.steps);
            percent(progress) > before
        });
    }

    fn warn(&self, message: &str) {
        self.advise(&message.into());
    }

    fn advise(&self, notice: &Notice) {
        let message = self.folder.shortened(&notice.to_string());
        self.update(|JobProgress { warnings, advice, .. }| {
            let is_new = warnings.len() < MOST_WARNINGS && !warnings.contains(&message);
            if is_new {
                warnings.push(message);
                advice.push(self.folder.advice(notice));
            }
            is_new
        });
    }
}
