//! Ctrl-C and `kill`: the process ends as it would have, but leaves no partial file.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::files::StagedFile;

/// A handler may do little more than set a flag, and on Windows nothing can wait for one.
const POLLING_INTERVAL: Duration = Duration::from_millis(10);

/// Starts a thread that removes partial files on SIGINT or SIGTERM. If that fails, the next run
/// clears away what an interruption leaves.
pub(super) fn discard_partial_files_on_signal() {
    let received = Arc::new(AtomicUsize::new(0));
    let watched = received.clone();
    let watcher = std::thread::Builder::new().spawn(move || {
        while watched.load(Ordering::Relaxed) == 0 {
            std::thread::sleep(POLLING_INTERVAL);
        }
        let signal = watched.load(Ordering::Relaxed) as i32;
        StagedFile::discard_all_and(|| {
            // A shell stops its loop only for a program that the signal itself has ended.
            if cfg!(unix) {
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
            std::process::exit(128 + signal);
        });
    });
    if watcher.is_ok() {
        for signal in [SIGINT, SIGTERM] {
            let _ = signal_hook::flag::register_usize(signal, received.clone(), signal as usize);
        }
    }
}
