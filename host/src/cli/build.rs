//! `groupsift chain build`: from generators to a chain file.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use indicatif::ProgressBar;

use super::console::{Failure, note};
use super::generators::Generators;
use crate::algebra::generators::ambient;
use crate::builder::{Request, build};
use crate::chain::file::{ChainFile, folder_of};
use crate::chain::plan::Plan;
use crate::chain::stored::{DEFAULT_EPSILON, Stored};

#[derive(Debug, Args)]
#[command(after_help = "\
The chain serves every faithful representation of the group, on the corresponding generators.

Example:
  groupsift chain build --gens A7.g --output A7.chain
  groupsift sift --chain A7.chain --gens A7.g --random 3")]
pub(super) struct Arguments {
    /// A file of generators; repeat it for more files.
    #[arg(long, value_name = "FILE", required_unless_present = "group")]
    gens: Vec<PathBuf>,
    /// The name to record for the group. Without --gens, a built-in group whose generators to use.
    #[arg(long, value_name = "NAME")]
    group: Option<String>,
    /// The order of the field, for matrices given as plain integers.
    #[arg(long, value_name = "Q")]
    field: Option<u64>,
    /// The chain file to write. It is written whole or not at all.
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
    /// The most elements that the prepared chain may store.
    #[arg(long, value_name = "N", default_value_t = 1024)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=8192))]
    budget: u16,
    /// The seed of the search. The same seed gives the same file.
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    /// Give up the search after about this many seconds.
    #[arg(long, value_name = "SECONDS", default_value_t = 600)]
    time_limit: u64,
    /// List no class that takes more than this many MiB.
    #[arg(long, value_name = "MIB", default_value_t = 1024)]
    memory_limit: usize,
    /// Take the first centraliser from this chain file, for a group with no class small enough to
    /// list. The first step is then randomised.
    #[arg(long, value_name = "FILE")]
    start_from: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    let source = Generators {
        group: arguments.group,
        gens: arguments.gens,
        field: arguments.field,
    };
    let generators = match source.gens.is_empty() {
        true => source.given_or_built_in()?,
        false => source.given()?,
    };
    let ambient = ambient(&generators)?;
    // A mistyped folder should not cost the user a long search.
    if !folder_of(&arguments.output).is_dir() {
        return Err(format!("{}: there is no such folder", arguments.output.display()).into());
    }
    let mut known = None;
    if let Some(path) = arguments.start_from {
        let file = ChainFile::read(path)?;
        Stored::new(file.clone(), &ambient, &generators, DEFAULT_EPSILON)
            .map_err(|error| source.blame(error))?;
        known = Some(Plan::decode(&file.chain())?);
    }
    let request = Request {
        group: source.group.unwrap_or_else(|| "G".into()),
        budget: arguments.budget.into(),
        seed: arguments.seed,
        time_limit: Duration::from_secs(arguments.time_limit),
        memory_limit: arguments.memory_limit.saturating_mul(1 << 20),
        known,
    };

    let progress = ProgressBar::new_spinner();
    progress.enable_steady_tick(Duration::from_millis(100));
    let built = build(&ambient, &generators, &request, &progress);
    progress.finish_and_clear();
    let file = built?;
    file.write(&arguments.output)?;
    let chain = file.chain();
    note(format_args!(
        "Wrote {}: a verified chain for a group of order {}, with {} stored elements.",
        arguments.output.display(),
        Plan::decode(&chain)?.order,
        chain.stored_elements(),
    ));
    Ok(())
}
