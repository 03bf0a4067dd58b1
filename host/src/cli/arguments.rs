//! The commands, their arguments and their help.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{EnumValueParser, PossibleValue, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};

use super::chain::ChainCommand;
use super::source::{Generators, Sifting, Source};
use crate::format::Style;

/// Write elements of a finite group as straight-line programs in its generators.
#[derive(Debug, Parser)]
#[command(
    name = "groupsift",
    version,
    after_help = "\
Examples:
  groupsift sift --group M11 --random 3
  groupsift sift --gens generators.g --format gap elements.g
  groupsift chain build --gens generators.g --output mine.chain
  groupsift chain show --group M12 --chain paper-1"
)]
pub(super) struct Groupsift {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Write each element as a program in the generators, or show that it is no member.
    #[command(after_help = "\
Exit status: 0 if every element is a member, 1 if one is not or is undecided, 2 for bad input.

Examples:
  groupsift sift --group M11 --random 3
  groupsift sift --group M12 --gens M12.m1 --gens M12.m2 --format json elements.txt
  echo '(1,2,3,4,5,6,7,8,9,10,11)' | groupsift sift --gens M11.g --format gap -")]
    Sift(Sift),
    /// Evaluate ATLAS straight-line programs in the generators.
    #[command(after_help = "\
Example:
  groupsift sift --group M11 --random 3 | groupsift eval - --group M11")]
    Eval(Eval),
    /// Measure the cost of sifting random members, on one thread.
    #[command(after_help = "\
Examples:
  groupsift bench --group HS
  groupsift bench --group M11 --chain paper-1 --epsilon 0.01 --black-box --format json")]
    Bench(Bench),
    /// Find standard generators, and print them with their programs in the given generators.
    #[command(
        alias = "standardize",
        after_help = "\
Example:
  groupsift standardise --gens M22.g --format gap"
    )]
    Standardise(Standardise),
    /// List, show, verify or build chains.
    #[command(subcommand)]
    Chain(ChainCommand),
    /// Sift on a board that runs the firmware, or on an emulated one.
    Device(super::device::Arguments),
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

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("elements").required(true).args(["files", "random"]))]
pub(super) struct Sift {
    #[command(flatten)]
    pub(super) source: Source,
    #[command(flatten)]
    pub(super) sifting: Sifting,
    /// How many threads sift [default: one for each processor]
    #[arg(long, value_name = "N")]
    pub(super) threads: Option<NonZeroUsize>,
    /// How programs are written.
    #[arg(long, default_value = "atlas", value_parser = EnumValueParser::new().map(|ProgramStyle(style)| style))]
    pub(super) format: Style,
    /// Sift this many random members.
    #[arg(long, value_name = "N")]
    pub(super) random: Option<u64>,
    /// Files of elements, or - for standard input.
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
}

/// [`Style`] on the command line. The wrapper keeps clap out of the library's API.
#[derive(Clone, Copy, Debug)]
struct ProgramStyle(Style);

impl ValueEnum for ProgramStyle {
    fn value_variants<'a>() -> &'a [Self] {
        use Style::{Atlas, Gap, Json, Magma, Word};
        &[Self(Atlas), Self(Gap), Self(Magma), Self(Word), Self(Json)]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self.0 {
            Style::Atlas => ("atlas", "ATLAS programs, each after a comment line"),
            Style::Gap => ("gap", "GAP statements that fill the list `programs`"),
            Style::Magma => ("magma", "Magma statements that fill the list `programs`"),
            Style::Word => ("word", "One word in a, b, ... on each line"),
            Style::Json => ("json", "One JSON object on each line"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}

#[derive(Debug, Args)]
pub(super) struct Eval {
    /// A file of ATLAS programs, or - for standard input.
    pub(super) program: PathBuf,
    #[command(flatten)]
    pub(super) generators: Generators,
    /// How the results are written.
    #[arg(long, value_enum, default_value = "meataxe")]
    pub(super) format: ElementStyle,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum ElementStyle {
    /// MeatAxe text.
    Meataxe,
    /// A GAP expression.
    Gap,
}

#[derive(Debug, Args)]
pub(super) struct Bench {
    #[command(flatten)]
    pub(super) source: Source,
    #[command(flatten)]
    pub(super) sifting: Sifting,
    /// How many elements to sift.
    #[arg(long, value_name = "N", default_value = "1000")]
    pub(super) count: NonZeroUsize,
    /// How the figures are written.
    #[arg(long, value_enum, default_value = "text")]
    pub(super) format: ReportStyle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum ReportStyle {
    /// For people.
    Text,
    /// One object on each line.
    Json,
}

#[derive(Debug, Args)]
pub(super) struct Standardise {
    #[command(flatten)]
    pub(super) generators: Generators,
    /// The seed of the search.
    #[arg(long, value_name = "N", default_value_t)]
    pub(super) seed: u64,
    /// How the generators and their programs are written.
    #[arg(long, value_enum, default_value = "atlas")]
    pub(super) format: StandardStyle,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum StandardStyle {
    /// MeatAxe text, with ATLAS programs in comments.
    Atlas,
    /// A GAP record.
    Gap,
    /// One object for each generator.
    Json,
}
