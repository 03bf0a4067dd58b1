//! The arguments that say which chain a command works with, and how it sifts.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use memory_stats::memory_stats;

use super::console::{Failure, note, progress};
use super::generators::Generators;
use crate::algebra::generators::Generated;
use crate::chain::catalogue;
use crate::chain::file::ChainFile;
use crate::chain::plan::Plan;
use crate::chain::stored::DEFAULT_EPSILON;
use crate::error::Error;
use crate::limits::{Budget, Limits};
use crate::meter;
use crate::method::node::Chains;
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
        let is_news = |name: &&str| self.group.is_none() || *name != sifter.group();
        if let Some(name) = sifter.name().filter(is_news) {
            note(format_args!("The group is {name}."));
        }
        Ok(sifter)
    }
}

#[derive(Clone, Debug, Args)]
pub(super) struct Source {
    #[command(flatten)]
    pub(super) generators: Generators,
    /// A chain file; or for a built-in group fast, paper-1 or paper-2 [default: chosen for the group]
    #[arg(long, value_name = "NAME|FILE")]
    pub(super) chain: Option<PathBuf>,
}

impl Source {
    /// Returns `--chain` if it is the name of a built-in chain and not that of a file.
    fn chain_name(&self) -> Option<&str> {
        let name = self.chain.as_ref()?.to_str()?;
        let is_built_in = ChainFile::is_built_in_name(name);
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
            _ => {
                let sifter = self.sifter(self.options()?)?;
                sifter
                    .chains()
                    .ok_or_else(|| no_chain(&sifter))?
                    .portable
                    .clone()
            }
        })
    }

    /// Returns the chain that `sift` runs for these generators, if that is what `--chain` asks for,
    /// and the elements in which it is written.
    pub(super) fn running_chain(&self) -> Result<Option<(ChainFile, Generated)>, Failure> {
        let Some(name @ ("running" | "stabiliser")) = self.chain_name() else {
            return Ok(None);
        };
        let sifter = self.sifter(self.generators.options()?)?;
        let Some(Chains { running, .. }) = sifter.node.solver.chains() else {
            return Err(no_chain(&sifter));
        };
        match running.chain().name() {
            own if name != "running" && name != own => Err(format!(
                "the chain that runs for these generators is `{own}`, not `{name}`"
            )
            .into()),
            _ => Ok(Some((
                running.clone(),
                Generated::new(sifter.standard_generators())?,
            ))),
        }
    }

    fn sifter(&self, options: Options) -> Result<Sifter, Failure> {
        let limits = Limits {
            progress,
            ..Limits::default()
        };
        self.generators.sifter(options.limits(limits).unsplit())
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

fn no_chain(sifter: &Sifter) -> Failure {
    let how = match sifter.node.solver.image() {
        Some(_) => "by splitting it, with no one chain",
        None => "by elimination, with no chain",
    };
    let name = sifter.name().unwrap_or("this group");
    format!("{name} is answered {how}; `groupsift chain build` makes one").into()
}

/// The limits of the commands that have no options for them. The memory is for one list.
pub(super) const PATIENT: Limits = Limits {
    time: Duration::MAX,
    spent: Duration::ZERO,
    memory: 3 << 29,
    progress,
    is_interrupted: || false,
};

#[derive(Clone, Copy, Debug, Args)]
pub(super) struct Searching {
    /// The seed of all random choices.
    #[arg(long, value_name = "N", default_value_t)]
    pub(super) seed: u64,
    /// The most time for reading and preparing the group, proving its order and making tables of words.
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = time_limit)]
    time_limit: Duration,
    /// The most memory beside the input, in MiB.
    #[arg(long, value_name = "MIB", default_value_t = 1024)]
    memory_limit: usize,
}

/// The program's own code takes about half of this, so a smaller limit is kept by the estimates alone.
const LEAST_MIB: usize = 16;

const MIB_PER_THREAD: usize = 8;

fn time_limit(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Searching {
    /// Holds the process to the limits, and runs `read` as the first work under them. Returns its
    /// result, and the limits with what is left of the time.
    pub(super) fn begin<T>(
        self,
        read: impl FnOnce() -> Result<T, Failure>,
    ) -> Result<(T, Limits), Failure> {
        let memory = self.memory_limit.saturating_mul(1 << 20);
        // The estimates plan for the limit itself. Beyond it is room for their errors, and for the work
        // between two measurements.
        let ceiling = match self.memory_limit {
            ..LEAST_MIB => 24 << 20,
            _ => memory.saturating_add(memory / 8 - (1 << 19)),
        };
        meter::cap_process(ceiling, || {
            memory_stats().map_or(0, |stats| stats.physical_mem)
        });
        let budget = Budget::new(Limits {
            time: self.time_limit,
            memory,
            ..PATIENT
        });
        Ok((budget.run(|_| read())??, budget.left()))
    }

    /// Returns the number of threads that are `wanted`, or else of the processors, as far as the memory
    /// has room for their stacks and buffers.
    pub(super) fn threads(self, wanted: Option<NonZeroUsize>) -> usize {
        let wanted = wanted.or_else(|| std::thread::available_parallelism().ok());
        let room = match self.memory_limit {
            ..LEAST_MIB => usize::MAX,
            mib => mib / MIB_PER_THREAD - 1,
        };
        wanted.map_or(1, NonZeroUsize::get).min(room)
    }

    /// Reads the generators of `source` within the limits, and returns the options for all the rest.
    pub(super) fn options(self, source: &Source) -> Result<Options, Failure> {
        let (options, limits) = self.begin(|| source.options())?;
        Ok(options.seed(self.seed).limits(limits))
    }
}

#[derive(Clone, Copy, Debug, Args)]
pub(super) struct Sifting {
    /// The most that the probability of `undecided` may be for a member, in (0, 1/2) [default: 1e-9]
    #[arg(long, value_name = "E", default_value_t = DEFAULT_EPSILON, hide_default_value = true)]
    #[arg(allow_hyphen_values = true)]
    pub(super) epsilon: f64,
    #[command(flatten)]
    pub(super) searching: Searching,
    /// Use only products, inverses and comparisons, which needs a built-in or a small group.
    #[arg(long)]
    pub(super) black_box: bool,
}

impl Sifting {
    pub(super) fn options(self, source: &Source) -> Result<Options, Failure> {
        let options = self.searching.options(source)?.epsilon(self.epsilon);
        Ok(options.black_box(self.black_box))
    }
}

/// Returns the steps of a black-box chain with its notes, which the checks on load pass over.
pub(super) fn plan(source: &Source, file: &ChainFile) -> Result<Plan, Error> {
    Plan::decode(&file.chain()).map_err(|cause| Error::ChainFile {
        path: source.chain.clone().unwrap_or_default(),
        source: cause,
    })
}

/// Returns the elements in which the chain is written. The chain may be unsound, so it plays no
/// part in finding them.
pub(super) fn chain_generators(source: &Source, file: &ChainFile) -> Result<Generated, Failure> {
    let chain = file.chain();
    let known = catalogue::find(chain.group()).ok();
    let blame = |error| source.generators.blame(error);
    let mut given = source.generators.given()?;
    if given.is_empty() {
        given = catalogue::generators_for(&chain)?;
    }
    let fits = |group: &Generated| {
        chain
            .check_generators(&group.ambient, &group.generators)
            .is_ok()
    };
    let group = Generated::new(&given).map_err(blame)?;
    if fits(&group) {
        return Ok(group);
    }
    if let Some(known) = known {
        let options = Options::new().group(known.name).generators(given);
        let sifter = Sifter::new(options.limits(PATIENT).unsplit()).map_err(blame)?;
        let group = Generated::new(sifter.standard_generators())?;
        if fits(&group) {
            return Ok(group);
        }
    }
    let fault = "the generators do not correspond to those that the chain was built for";
    Err(blame(Error::Generators(fault.into())))
}
