//! How a long job reports progress and warnings to its caller.

use std::sync::{Mutex, PoisonError};

use super::Notice;

/// Receives progress and warnings. Every method does nothing by default.
pub trait Observer: Sync {
    /// A stage begins. `steps` is 0 when its length is unknown.
    fn begin(&self, _stage: &str, _steps: u64) {}

    /// The current stage has done `steps` more steps.
    fn advance(&self, _steps: u64) {}

    /// The current stage is over.
    fn end(&self) {}

    /// Something was read, such as so many files of one format, and nothing is wrong.
    fn inform(&self, _message: &str) {}

    /// Something was skipped or guessed, and the user should know.
    fn warn(&self, _message: &str) {}

    /// A warning that a setting may mend. By default it is passed to [`Self::warn`].
    fn advise(&self, notice: &Notice) {
        self.warn(&notice.to_string());
    }
}

/// An observer that ignores everything.
#[derive(Clone, Copy, Debug, Default)]
pub struct Silent;

impl Observer for Silent {}

/// Passes everything on, and keeps a copy of the messages.
pub(crate) struct Recorder<'a> {
    inner: &'a dyn Observer,
    notices: Mutex<Vec<Notice>>,
    notes: Mutex<Vec<String>>,
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(inner: &'a dyn Observer) -> Self {
        Self { inner, notices: Mutex::default(), notes: Mutex::default() }
    }

    /// The messages that were passed to `inform`.
    pub(crate) fn notes(&self) -> Vec<String> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        self.notices().iter().map(Notice::to_string).collect()
    }

    /// The warnings, with their remedies as data.
    pub(crate) fn notices(&self) -> Vec<Notice> {
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl Observer for Recorder<'_> {
    fn begin(&self, stage: &str, steps: u64) {
        self.inner.begin(stage, steps);
    }

    fn advance(&self, steps: u64) {
        self.inner.advance(steps);
    }

    fn end(&self) {
        self.inner.end();
    }

    fn inform(&self, message: &str) {
        self.inner.inform(message);
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).push(message.to_owned());
    }

    fn warn(&self, message: &str) {
        self.advise(&message.into());
    }

    fn advise(&self, notice: &Notice) {
        self.inner.advise(notice);
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).push(notice.clone());
    }
}

/// Passes on messages but no progress, for work that runs beside the stage whose progress is shown.
pub(crate) struct Background<'a>(pub(crate) &'a dyn Observer);

impl Observer for Background<'_> {
    fn inform(&self, message: &str) {
        self.0.inform(message);
    }

    fn warn(&self, message: &str) {
        self.0.warn(message);
    }

    fn advise(&self, notice: &Notice) {
        self.0.advise(notice);
    }
}

/// Passes everything on, with a label before the name of each stage.
pub(crate) struct Labelled<'a> {
    pub(crate) label: &'a str,
    pub(crate) inner: &'a dyn Observer,
}

impl Observer for Labelled<'_> {
    fn begin(&self, stage: &str, steps: u64) {
        self.inner.begin(&format!("{}: {stage}", self.label), steps);
    }

    fn advance(&self, steps: u64) {
        self.inner.advance(steps);
    }

    fn end(&self) {
        self.inner.end();
    }

    fn inform(&self, message: &str) {
        self.inner.inform(message);
    }

    fn warn(&self, message: &str) {
        self.inner.warn(message);
    }

    fn advise(&self, notice: &Notice) {
        self.inner.advise(notice);
    }
}
