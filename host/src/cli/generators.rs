//! The arguments that give the generators, and how their files are read.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use clap::Args;

use super::console::{Failure, note};
use crate::chain::catalogue;
use crate::element::Element;
use crate::error::Error;
use crate::format::names::Names;
use crate::format::{self, NamedGenerators};

#[derive(Clone, Debug, Default, Args)]
pub(super) struct Generators {
    /// A built-in group, such as M11 [default: identified from the generators]
    #[arg(long, value_name = "NAME")]
    pub(super) group: Option<String>,
    /// A file of generators, or their text; repeat it for more [default: the group's built-in ones]
    #[arg(long, value_name = "FILE")]
    pub(super) gens: Vec<PathBuf>,
    /// Take only the generators with these names, which may be derived moves of a puzzle.
    #[arg(
        long,
        value_name = "A,B,...",
        value_delimiter = ',',
        requires = "gens",
        allow_hyphen_values = true
    )]
    pub(super) moves: Vec<String>,
    /// The order of the field, for matrices given as plain integers; 0 if they mean themselves.
    #[arg(long, value_name = "Q")]
    pub(super) field: Option<u64>,
    /// Read plain integers as matrices over the integers modulo this number.
    #[arg(long, value_name = "N", conflicts_with = "field")]
    pub(super) modulus: Option<u64>,
    #[command(flatten)]
    pub(super) notation: Notation,
    /// The files are read once: they may be pipes, and each note is to be given once.
    #[arg(skip)]
    pub(super) read: OnceLock<Arc<NamedGenerators>>,
}

/// The options that settle what a text leaves open.
#[derive(Clone, Copy, Debug, Default, Args)]
pub(super) struct Notation {
    /// The first point in cycles such as (1,2,3) [default: 0 if the files show it, else 1]
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u8).range(0..=1))]
    points_from: Option<u8>,
    /// Read each line as one permutation: no row of a matrix, list of several, or continuation.
    #[arg(long)]
    one_per_line: bool,
}

impl Generators {
    /// Returns the options for reading files.
    pub(super) fn reading(&self) -> Result<format::Options, Failure> {
        let mut options = format::Options::default();
        if let Some(first) = self.notation.points_from {
            options = options.with_points_from_zero(first == 0);
        }
        if self.notation.one_per_line {
            options = options.with_one_per_line();
        }
        if let Some(modulus) = self.modulus {
            return (options.with_modulus(modulus))
                .map_err(|cause| format!("--modulus: {cause}").into());
        }
        let with_field = self.field.map_or(Ok(options), |q| options.with_field(q));
        with_field.map_err(|cause| format!("--field: {cause}").into())
    }

    /// Returns what the `--gens` files say, of which there may be none.
    pub(super) fn files(&self) -> Result<&Arc<NamedGenerators>, Failure> {
        if let Some(read) = self.read.get() {
            return Ok(read);
        }
        let reading = self.reading()?;
        let mut read = match self.gens.is_empty() {
            true => NamedGenerators::default(),
            false => NamedGenerators::read(&self.gens, reading)?,
        };
        if !self.moves.is_empty() {
            let names = Vec::from_iter(self.moves.iter().map(|name| name.trim()));
            read.choose(&names)
                .map_err(|error| format!("--moves: {error}"))?;
        }
        read.notes.iter().for_each(note_guess);
        Ok(self.read.get_or_init(|| Arc::new(read)))
    }

    /// Returns the generators in the `--gens` files, which may be none.
    pub(super) fn given(&self) -> Result<Vec<Element>, Failure> {
        Ok(self.files()?.elements.clone())
    }

    /// Returns the names of so many generators in words: those `chosen`, or else the files' own.
    pub(super) fn names(&self, chosen: &[String], count: usize) -> Result<Names, Failure> {
        let mut names = self.files()?.names.clone();
        names.resize(count, None);
        if chosen.len() == count {
            names = chosen
                .iter()
                .map(|name| Some(name.trim().to_owned()))
                .collect();
        } else if !chosen.is_empty() {
            let given = chosen.len();
            return Err(
                format!("--names gives {given} names, and there are {count} generators").into(),
            );
        }
        let twice = |name| {
            format!("two generators are called {name:?}: give each its own name with --names")
        };
        Ok(Names::new(&names).map_err(twice)?)
    }

    /// Returns the generators given, or else the named group's own.
    pub(super) fn given_or_built_in(&self) -> Result<Vec<Element>, Failure> {
        let group = self.group.as_deref().map(catalogue::find).transpose()?;
        match group {
            _ if !self.gens.is_empty() => self.given(),
            Some(group) => Ok(group.generators()?),
            None => Err(Error::no_generators().into()),
        }
    }

    /// Puts the generators' files in front of an error that is about them.
    pub(super) fn blame(&self, error: Error) -> Failure {
        if !matches!(error, Error::Generators(_)) || self.gens.is_empty() {
            return error.into();
        }
        let mut files = Vec::from_iter(self.gens.iter().map(|path| format::read::name_of(path)));
        files.dedup();
        format!("{}: {error}", files.join(", ")).into()
    }
}

/// Tells the user what a reader has guessed.
pub(super) fn note_guess(guess: impl std::fmt::Display) {
    note(format_args!("note: {guess}"));
}
