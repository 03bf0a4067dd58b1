//! Results, notes and failures, as every command reports them.

use std::io::{self, Write};

use clap::ValueEnum;

/// Why a command stopped. It is printed as one message, and the exit status is 2.
pub(super) type Failure = Box<dyn std::error::Error + Send + Sync>;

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
    let _ = writeln!(io::stderr(), "{line}");
}
