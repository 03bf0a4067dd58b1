//! The arguments that say which group, generators and chain a command works with.

use std::path::{Path, PathBuf};

use clap::Args;

use super::{Failure, note};
use crate::element::Element;
use crate::sifter::DEFAULT_EPSILON;
use crate::{ChainFile, Error, Options, Sifter, catalogue, format};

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

    pub(super) fn options(&self) -> Result<Options, Failure> {
        let options = Options::new().generators(self.given()?);
        Ok(match &self.group {
            Some(name) => options.group(name),
            None => options,
        })
    }

    /// Makes the sifter, and says what was recognised unless the user knew it.
    pub(super) fn sifter(&self, options: Options) -> Result<Sifter, Failure> {
        let sifter = Sifter::new(options).map_err(|error| self.blame(error))?;
        if self.group.is_none() && catalogue::find(sifter.group()).is_ok() {
            note(format_args!("The group is {}.", sifter.group()));
        }
        Ok(sifter)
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

#[derive(Clone, Debug, Args)]
pub(super) struct Source {
    #[command(flatten)]
    pub(super) generators: Generators,
    /// fast, paper-1, paper-2, or a chain file [default: fast]
    #[arg(long, value_name = "NAME|FILE")]
    pub(super) chain: Option<PathBuf>,
}

impl Source {
    /// Returns `--chain` if it is the name of a built-in chain and not that of a file.
    fn chain_name(&self) -> Option<&str> {
        let name = self.chain.as_ref()?.to_str()?;
        let is_built_in = ["fast", "paper-1", "paper-2"].contains(&name);
        let is_path = name.contains(['.', '/', '\\']) || Path::new(name).exists();
        (is_built_in || !is_path).then_some(name)
    }

    /// Returns the chain, without looking at any generators unless they must name the group.
    pub(super) fn chain_file(&self) -> Result<ChainFile, Failure> {
        let generators = &self.generators;
        Ok(match (self.chain_name(), &self.chain, &generators.group) {
            (None, Some(path), named) => {
                let file = ChainFile::read(path)?;
                file.check_group(named.as_deref())?;
                file
            }
            (name, _, Some(group)) => ChainFile::built_in(group, name)?,
            _ => generators.sifter(self.options()?)?.chain().clone(),
        })
    }

    pub(super) fn options(&self) -> Result<Options, Failure> {
        let options = self.generators.options()?;
        Ok(match (self.chain_name(), &self.chain) {
            (Some(name), _) => options.chain_name(name),
            (None, Some(path)) => options.chain_file(ChainFile::read(path)?),
            (None, None) => options,
        })
    }
}

#[derive(Clone, Copy, Debug, Args)]
pub(super) struct Sifting {
    /// The most that the probability of `undecided` may be for a member, in (0, 1/2) [default: 1e-9]
    #[arg(long, value_name = "E", default_value_t = DEFAULT_EPSILON, hide_default_value = true)]
    #[arg(allow_hyphen_values = true)]
    pub(super) epsilon: f64,
    /// The seed of all random choices.
    #[arg(long, value_name = "N", default_value_t)]
    pub(super) seed: u64,
    /// Use only products, inverses and comparisons. No answer changes.
    #[arg(long)]
    pub(super) black_box: bool,
}

impl Sifting {
    pub(super) fn apply(self, options: Options) -> Options {
        let options = options.epsilon(self.epsilon).seed(self.seed);
        options.black_box(self.black_box)
    }
}
