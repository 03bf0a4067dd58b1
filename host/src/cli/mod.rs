//! The `groupsift` tool. Its interface is the command line; this module is no part of the API.

mod arguments;
mod bench;
mod build;
mod chain;
mod device;
mod eval;
mod show;
mod source;
mod standardise;
mod stream;
mod verify;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Command, Groupsift};

/// Why a command stopped. It is printed as one message, and the exit status is 2.
pub(crate) type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Runs the tool on the process's arguments.
pub fn main() -> ExitCode {
    match run(Groupsift::parse().command) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(failure) if is_closed_pipe(&failure) => ExitCode::SUCCESS,
        Err(failure) => {
            note(format_args!("groupsift: {failure}"));
            ExitCode::from(2)
        }
    }
}

/// Returns whether the answer was yes: every element a member, or the chain sound.
fn run(command: Command) -> Result<bool, Failure> {
    match command {
        Command::Sift(arguments) => return stream::run(&arguments),
        Command::Chain(command) => return chain::run(command),
        Command::Device(arguments) => return device::run(&arguments),
        Command::Eval(arguments) => eval::run(&arguments)?,
        Command::Bench(arguments) => bench::run(&arguments)?,
        Command::Standardise(arguments) => standardise::run(&arguments)?,
        Command::GapInit => print(crate::format::GAP_INIT)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Groupsift::command(), "groupsift", &mut script);
            print(script)?;
        }
    }
    Ok(true)
}

fn is_closed_pipe(failure: &Failure) -> bool {
    let error = failure.downcast_ref::<io::Error>();
    error.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// Writes a result. Unlike `print!`, it does not panic if the reader has gone.
pub(crate) fn print(text: impl AsRef<[u8]>) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_ref())?;
    out.flush()
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
pub(crate) fn note(line: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{line}");
}
