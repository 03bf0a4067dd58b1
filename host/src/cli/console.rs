//! Results, notes and failures, as every command reports them.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use clap::ValueEnum;
use indicatif::ProgressBar;

/// Why a command stopped. It is printed as one message, and the exit status is 2.
pub(super) type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Ends a command quietly with this exit status, as when standard output was closed.
#[derive(Debug, thiserror::Error)]
#[error("standard output was closed")]
pub(super) struct Unheard(pub(super) u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum ReportStyle {
    /// For people.
    Text,
    /// One object on each line.
    Json,
}

/// Writes a result. Unlike `print!`, it does not panic if the reader has gone.
pub(super) fn print(text: impl AsRef<[u8]>) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_ref())?;
    out.flush()
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
pub(super) fn note(line: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{}", with_flags(line));
}

/// Returns a message of the library's with the tool's flags in place of the options that it names:
/// "the option `points_from = 0`" becomes "--points-from 0".
pub fn with_flags(message: impl std::fmt::Display) -> String {
    const LEAD: &str = "the option `";
    let message = message.to_string();
    let mut pieces = message.split(LEAD);
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('`') {
            Some(("generators", rest)) => text.extend(["--gens", rest]),
            Some((option, rest)) => {
                text.extend(["--", &option.replace('_', "-").replace(" = ", " "), rest]);
            }
            None => text.extend([LEAD, piece]),
        }
    }
    text
}

/// Shows on a terminal what long work is doing, or for an empty `task` that it has ended.
pub(super) fn progress(task: &str) {
    static SPINNER: Mutex<Option<ProgressBar>> = Mutex::new(None);
    let mut spinner = SPINNER.lock().unwrap_or_else(PoisonError::into_inner);
    if task.is_empty() {
        spinner.take().inspect(ProgressBar::finish_and_clear);
        return;
    }
    let start = || {
        let bar = ProgressBar::new_spinner();
        bar.enable_steady_tick(Duration::from_millis(100));
        bar
    };
    spinner
        .get_or_insert_with(start)
        .set_message(task.to_owned());
}
