//! The arguments that say which chain a command works with, and how it sifts.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::{Failure, note};
use super::generators::Generators;
use crate::algebra::generators::ambient;
use crate::chain::catalogue;
use crate::chain::file::ChainFile;
use crate::chain::plan::Plan;
use crate::chain::stored::DEFAULT_EPSILON;
use crate::element::Element;
use crate::error::Error;
use crate::sifter::{Options, Sifter};

impl Generators {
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

/// Returns the chain, and its notes too, which the checks on load pass over.
pub(super) fn chain_with_plan(source: &Source) -> Result<(ChainFile, Plan), Failure> {
    let file = source.chain_file()?;
    let plan = Plan::decode(&file.chain()).map_err(|cause| Error::ChainFile {
        path: source.chain.clone().unwrap_or_default(),
        source: cause,
    })?;
    Ok((file, plan))
}

/// Returns the elements in which the chain is written. The chain may be unsound, so it plays no
/// part in finding them.
pub(super) fn chain_generators(source: &Source, file: &ChainFile) -> Result<Vec<Element>, Failure> {
    let chain = file.chain();
    let known = catalogue::find(chain.group()).ok();
    let blame = |error| source.generators.blame(error);
    let mut given = source.generators.given()?;
    if given.is_empty() {
        given = catalogue::generators_for(&chain)?;
    }
    let ambient = ambient(&given).map_err(blame)?;
    let fits = |generators: &[Element]| chain.check_generators(&ambient, generators).is_ok();
    if fits(&given) {
        return Ok(given);
    }
    if let Some(group) = known {
        let options = Options::new().group(group.name).generators(given);
        let sifter = Sifter::new(options).map_err(blame)?;
        if fits(sifter.standard_generators()) {
            return Ok(sifter.standard_generators().to_vec());
        }
    }
    let fault = "the generators do not correspond to those that the chain was built for";
    Err(blame(Error::Generators(fault.into())))
}
