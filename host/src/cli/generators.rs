//! The arguments that give the generators, and how their files are read.

use std::path::PathBuf;

use clap::Args;

use super::console::Failure;
use crate::chain::catalogue;
use crate::element::Element;
use crate::error::Error;
use crate::format;

#[derive(Clone, Debug, Args)]
pub(super) struct Generators {
    /// A built-in group, such as M11 [default: identified from the generators]
    #[arg(long, value_name = "NAME")]
    pub(super) group: Option<String>,
    /// A file of generators; repeat it for more files [default: the group's built-in ones]
    #[arg(long, value_name = "FILE")]
    pub(super) gens: Vec<PathBuf>,
    /// The order of the field, for matrices given as plain integers.
    #[arg(long, value_name = "Q")]
    pub(super) field: Option<u64>,
}

impl Generators {
    /// Returns the options for reading files.
    pub(super) fn reading(&self) -> Result<format::Options, Failure> {
        let options = format::Options::default();
        let with_field = self.field.map_or(Ok(options), |q| options.with_field(q));
        with_field.map_err(|cause| format!("--field: {cause}").into())
    }

    /// Returns the generators in the `--gens` files, which may be none.
    pub(super) fn given(&self) -> Result<Vec<Element>, Failure> {
        let reading = self.reading()?;
        if self.gens.is_empty() {
            return Ok(Vec::new());
        }
        Ok(format::read_generators(&self.gens, reading)?)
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
        let files: Vec<_> = self
            .gens
            .iter()
            .map(|path| path.to_string_lossy())
            .collect();
        format!("{}: {error}", files.join(", ")).into()
    }
}
