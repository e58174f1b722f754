//! What a server has besides its database when `enrich open` started it: the folder, and its job.

mod job;
pub(crate) mod progress;

use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::sync::Notify;

pub(super) use self::job::Job;
use super::folder::ProjectFolder;

pub(super) struct OpenProject {
    pub(super) folder: ProjectFolder,
    /// The job that is running, or else the last one.
    job: Mutex<Option<Job>>,
    pub(super) quitting: Notify,
}

impl OpenProject {
    pub(super) fn new(folder: ProjectFolder) -> Self {
        Self { folder, job: Mutex::default(), quitting: Notify::new() }
    }

    pub(super) fn job(&self) -> MutexGuard<'_, Option<Job>> {
        self.job.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
