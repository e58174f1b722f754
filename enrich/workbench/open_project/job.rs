//! The job as a process of its own, which can be stopped at once and gives its memory back.
//!
//! It ends when its standard input is closed. That cancels it, and also ends it with a server that is killed.

use std::io::{self, BufRead, BufReader};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::progress::{JobProgress, JobStatus};
use crate::workbench::folder::ProjectFolder;

pub(in crate::workbench) struct Job(Arc<Mutex<JobState>>);

struct JobState {
    progress: JobProgress,
    /// The job's standard input. Dropping it cancels the job.
    lifeline: Option<ChildStdin>,
    /// The fingerprint of the project when the job began.
    fingerprint: u64,
}

impl Job {
    pub(in crate::workbench) fn start(folder: &ProjectFolder, annotator: &str) -> io::Result<Self> {
        let fingerprint = folder.fingerprint();
        let mut process = Command::new(std::env::current_exe()?)
            .arg("open")
            .arg(format!("--job-for={annotator}"))
            .arg(&folder.project_file)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let shared = JobState {
            progress: JobProgress::default(),
            lifeline: process.stdin.take(),
            fingerprint,
        };
        let shared = Arc::new(Mutex::new(shared));
        let watched = Self(shared.clone());
        std::thread::Builder::new().spawn(move || watched.follow(process))?;
        Ok(Self(shared))
    }

    fn shared(&self) -> MutexGuard<'_, JobState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(in crate::workbench) fn progress(&self) -> JobProgress {
        self.shared().progress.clone()
    }

    pub(in crate::workbench) fn is_running(&self) -> bool {
        self.shared().progress.state == JobStatus::Running
    }

    /// Whether it failed on files or settings that have changed since.
    pub(in crate::workbench) fn is_outdated_failure(&self, folder: &ProjectFolder) -> bool {
        let state = self.shared();
        state.progress.state == JobStatus::Failed && state.fingerprint != folder.fingerprint()
    }

    pub(in crate::workbench) fn cancel(&self) {
        self.shared().lifeline = None;
    }

    fn follow(&self, mut process: Child) {
        let mut last = JobProgress::default();
        let lines = process.stdout.take().into_iter().flat_map(|out| BufReader::new(out).lines());
        for progress in
            lines.map_while(|line| serde_json::from_str::<JobProgress>(&line.ok()?).ok())
        {
            // The final state is held back until the process has ended, and so has closed every
            // file.
            if progress.state == JobStatus::Running {
                self.shared().progress = progress.clone();
            }
            last = progress;
        }
        let ending =
            process.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
        let mut shared = self.shared();
        if last.state == JobStatus::Running && shared.lifeline.is_none() {
            last.state = JobStatus::Cancelled;
        } else if last.state == JobStatus::Running {
            last.state = JobStatus::Failed;
            last.message = format!("the run was stopped ({ending}), perhaps for lack of memory");
        }
        shared.progress = last;
    }
}
