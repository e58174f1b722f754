//! Results to standard output; warnings and progress bars to standard error.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;
use crate::Observer;

/// The command line's output and observer. Its progress bar is drawn only if standard error is a
/// terminal.
#[derive(Default)]
pub(super) struct Terminal {
    bar: Mutex<Option<ProgressBar>>,
}

impl Terminal {
    /// Prints a line to standard output. A closed pipe, as under `head`, is not an error.
    pub(super) fn print(&self, text: &str) -> Result<(), Failure> {
        self.stream(|out| writeln!(out, "{text}"))
    }

    pub(super) fn stream(
        &self,
        write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.end();
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
        match write(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::Failed(format!("cannot write to standard output: {error}")))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn error(&self, cause: &str) {
        self.end();
        let _ = writeln!(io::stderr(), "error: {cause}");
    }

    fn say(&self, line: &str) {
        let print = || drop(writeln!(io::stderr(), "{line}"));
        match &*self.bar() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    fn bar(&self) -> MutexGuard<'_, Option<ProgressBar>> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Observer for Terminal {
    fn begin(&self, stage: &str, steps: u64) {
        self.end();
        let template =
            if steps > 0 { "{msg:20} {bar:40} {percent:>3}% {eta}" } else { "{msg:20} {spinner}" };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(steps).with_style(style).with_message(stage.to_owned());
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(120));
        }
        *self.bar() = Some(bar);
    }

    fn advance(&self, steps: u64) {
        if let Some(bar) = &*self.bar() {
            bar.inc(steps);
        }
    }

    fn end(&self) {
        if let Some(bar) = self.bar().take() {
            bar.finish_and_clear();
        }
    }

    fn inform(&self, message: &str) {
        self.say(message);
    }

    fn warn(&self, message: &str) {
        self.say(&format!("warning: {message}"));
    }
}
