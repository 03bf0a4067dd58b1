//! The `groupsift` tool. Its interface is the command line; this module is no part of the API.

mod bench;
mod build;
mod chain;
mod console;
mod device;
mod emit;
mod eval;
mod generators;
mod info;
mod meataxe;
mod new;
mod serve;
mod show;
mod solve;
mod source;
mod standardise;
mod stream;
mod verify;
mod words;

use std::ffi::OsString;
use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

pub use console::with_flags;
use console::{Failure, Unheard, note, print};

/// GAP code that defines `GroupSift`, which calls this tool from inside GAP.
const GAP_INIT: &str = include_str!("../../gap/groupsift.g");

/// Write elements of a finite group as straight-line programs in its generators.
#[derive(Debug, Parser)]
#[command(
    name = "groupsift",
    version,
    after_help = "\
Examples:
  groupsift sift --group M11 --random 3
  groupsift info --gens generators.g
  groupsift sift --gens generators.g --format gap elements.g
  groupsift chain build --gens generators.g --output mine.chain
  groupsift chain show --group M12 --chain paper-1"
)]
struct Groupsift {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Write each element as a program in the generators, or show that it is no member.
    #[command(after_help = "\
Exit status: 0 if every element is a member, 1 if one is not or is undecided, 2 for bad input.

Examples:
  groupsift sift --group M11 --random 3
  groupsift sift --group M12 --gens M12.m1 --gens M12.m2 --format json elements.txt
  echo '(1,2,3,4,5,6,7,8,9,10,11)' | groupsift sift --gens M11.g --format gap -")]
    Sift(stream::Sift),
    /// Find a word that takes each state of a puzzle to a goal, or show that there is none.
    Solve(solve::Arguments),
    /// Print the order of the group, its name, and the generators as they were read.
    Info(info::Arguments),
    /// Keep a group prepared, and answer another program's questions about it.
    Serve(serve::Arguments),
    /// Evaluate ATLAS straight-line programs or words in the generators.
    #[command(after_help = "\
Example:
  groupsift sift --group M11 --random 3 | groupsift eval - --group M11")]
    Eval(eval::Eval),
    /// Measure the cost of sifting random members, on one thread.
    #[command(after_help = "\
Examples:
  groupsift bench --group HS
  groupsift bench --group M11 --chain paper-1 --epsilon 0.01 --black-box --format json")]
    Bench(bench::Bench),
    /// Find standard generators, and print them with their programs in the given generators.
    #[command(
        alias = "standardize",
        after_help = "\
Example:
  groupsift standardise --gens M22.g --format gap"
    )]
    Standardise(standardise::Standardise),
    /// List, show, verify, build or emit chains.
    #[command(subcommand)]
    Chain(chain::ChainCommand),
    /// Write a firmware project that finds moves on a microcontroller.
    New(new::Arguments),
    /// Sift on a board that runs the firmware, or on an emulated one.
    Device(device::Arguments),
    /// Print the GAP code that calls groupsift from inside GAP.
    #[command(after_help = "\
Example:
  groupsift gap-init > groupsift.g     and then, in GAP:  Read(\"groupsift.g\");")]
    GapInit,
    /// Print a completion script for a shell.
    #[command(after_help = "\
Example:
  source <(groupsift completions bash)")]
    Completions {
        /// The shell.
        shell: clap_complete::Shell,
    },
}

/// Runs the tool on the process's arguments.
pub fn main() -> ExitCode {
    run_with(std::env::args_os()).into()
}

/// Runs the tool on `arguments`, of which the first is its own name, and returns the exit status.
pub fn run_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match run(Groupsift::parse_from(arguments).command) {
        Ok(is_yes) => u8::from(!is_yes),
        Err(failure) if is_closed_pipe(&failure) => {
            failure.downcast_ref().map_or(0, |Unheard(status)| *status)
        }
        Err(failure) => {
            note(format_args!("groupsift: {failure}"));
            2
        }
    }
}

/// Returns whether the answer was yes: every element a member, or the chain sound.
fn run(command: Command) -> Result<bool, Failure> {
    match command {
        Command::Sift(arguments) => return stream::run(&arguments),
        Command::Solve(arguments) => return solve::run(&arguments),
        Command::Chain(command) => return chain::run(command),
        Command::Device(arguments) => return device::run(&arguments),
        Command::Info(arguments) => info::run(&arguments)?,
        Command::Serve(arguments) => serve::run(&arguments)?,
        Command::Eval(arguments) => eval::run(&arguments)?,
        Command::Bench(arguments) => bench::run(&arguments)?,
        Command::Standardise(arguments) => standardise::run(&arguments)?,
        Command::New(arguments) => new::run(arguments)?,
        Command::GapInit => print(GAP_INIT)?,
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
    failure.is::<Unheard>() || error.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
