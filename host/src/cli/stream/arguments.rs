//! The arguments of `sift`, which `device sift` shares.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{EnumValueParser, PossibleValue, TypedValueParser};
use clap::{ArgGroup, Args, ValueEnum};

use crate::cli::source::{Sifting, Source};
use crate::cli::words::Words;
use crate::format::Style;
use crate::sifter::WordOptions;

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("elements").required(true).args(["files", "random"]))]
pub(in crate::cli) struct Sift {
    #[command(flatten)]
    pub(in crate::cli) source: Source,
    #[command(flatten)]
    pub(in crate::cli) sifting: Sifting,
    /// How many threads sift [default: one for each processor]
    #[arg(long, value_name = "N")]
    pub(in crate::cli) threads: Option<NonZeroUsize>,
    /// How programs are written.
    #[arg(long, default_value = "atlas", value_parser = EnumValueParser::new().map(|ProgramStyle(style)| style))]
    pub(in crate::cli) format: Style,
    /// Answer a bad element with `error` and go on. The exit status is still 2.
    #[arg(long)]
    pub(in crate::cli) keep_going: bool,
    /// Sift this many random members.
    #[arg(long, value_name = "N")]
    pub(in crate::cli) random: Option<u64>,
    /// Files of elements, their text, or - for standard input.
    #[arg(value_name = "FILE")]
    pub(in crate::cli) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) words: Words,
}

impl Sift {
    /// Returns the options for words, if any are asked for.
    pub(in crate::cli) fn word_options(&self) -> Option<WordOptions> {
        (self.words.are_asked_for() || self.format == Style::Word).then(|| self.words.options())
    }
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
            Style::Word => ("word", "One short word on each line"),
            Style::Json => ("json", "One JSON object on each line"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}
