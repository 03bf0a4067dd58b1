//! `groupsift chain build`: from generators to a chain file.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::{Failure, note};
use super::generators::{Generators, Notation};
use super::source::Searching;
use crate::algebra::generators::Generated;
use crate::builder::{Request, build_either};
use crate::chain::catalogue;
use crate::chain::file::{ChainFile, check_storable, folder_of};
use crate::chain::stored::{DEFAULT_EPSILON, Stored};

#[derive(Debug, Args)]
#[command(mut_arg("time_limit", |x| x.default_value("600").help("The most time for the search and the verification")))]
#[command(mut_arg("memory_limit", |x| x.default_value("3072")))]
#[command(after_help = "\
A black-box chain serves every faithful representation of the group, on the corresponding
generators. Where none is found, a stabiliser chain is written, which serves this one alone.

Example:
  groupsift chain build --gens A7.g --output A7.chain
  groupsift sift --chain A7.chain --gens A7.g --random 3")]
pub(super) struct Arguments {
    /// A file of generators, or their text; repeat it for more.
    #[arg(long, value_name = "FILE", required_unless_present = "group")]
    gens: Vec<PathBuf>,
    /// The name to record for the group. Without --gens, a built-in group whose generators to use.
    #[arg(long, value_name = "NAME")]
    group: Option<String>,
    /// The order of the field, for matrices given as plain integers.
    #[arg(long, value_name = "Q")]
    field: Option<u64>,
    #[command(flatten)]
    notation: Notation,
    /// The chain file to write. It is written whole or not at all.
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
    /// The most elements that the prepared chain may store.
    #[arg(long, value_name = "N", default_value_t = 1024)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=8192))]
    budget: u16,
    #[command(flatten)]
    searching: Searching,
    /// Write a stabiliser chain, without a search for a black-box one.
    #[arg(long, conflicts_with_all = ["start_from", "involution"])]
    stabiliser: bool,
    /// Reduce to the centraliser of an involution, without a search for a class to list.
    #[arg(long)]
    involution: bool,
    /// Like --involution, and take the group's order from this chain file for the same generators.
    #[arg(long, value_name = "FILE")]
    start_from: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    let source = Generators {
        group: arguments.group,
        gens: arguments.gens,
        field: arguments.field,
        notation: arguments.notation,
        ..Default::default()
    };
    let (group, limits) = arguments.searching.begin(|| {
        Ok(Generated::new(&match source.gens.is_empty() {
            true => source.given_or_built_in()?,
            false => source.given()?,
        })?)
    })?;
    check_storable(group.ambient.shape())?;
    // A mistyped folder should not cost the user a long search.
    let output = &arguments.output;
    if !folder_of(output).is_dir() {
        return Err(format!("{}: there is no such folder", output.display()).into());
    }
    spare_inputs(output, source.gens.iter().chain(&arguments.start_from))?;
    let watch = limits.start();
    let mut order = 0;
    if let Some(path) = &arguments.start_from {
        let file = ChainFile::read(path)?;
        watch
            .run(|watch| Stored::new(file.clone(), &group, DEFAULT_EPSILON, watch))?
            .map_err(|error| source.blame(error.into_error()))?;
        order = file.order().try_into().unwrap_or(0);
    }
    let request = Request {
        group: source.group.map_or("G".into(), usual_name),
        budget: arguments.budget.into(),
        list_bytes: limits.memory / 3,
        seed: arguments.searching.seed,
        reduce: arguments.involution || arguments.start_from.is_some(),
        order,
    };
    let (file, setback) = build_either(&group, &request, arguments.stabiliser, &watch)?;
    drop(watch);
    let (chain, order) = (file.chain(), file.order());
    if let Ok(named) = ChainFile::built_in(chain.group(), None)
        && named.chain().group() == chain.group()
        && ![named.order(), 0u8.into()].contains(&order)
    {
        let (name, own) = (named.chain().group(), named.order());
        return Err(format!("this group has order {order}, and {name} has order {own}: choose another name for --group").into());
    }
    file.write(output)?;
    if let Some(setback) = setback {
        note(format_args!("No black-box chain was found: {setback}."));
    }
    let (kind, tie) = match chain.is_stabiliser_chain() {
        true => (
            "stabiliser chain",
            " It serves this one representation only.",
        ),
        false => ("chain", ""),
    };
    let size = match order.bits() {
        0 => "unknown order".into(),
        _ => format!("order {order}"),
    };
    note(format_args!(
        "Wrote {}: a verified {kind} for a group of {size}, with {} stored elements.{tie}",
        output.display(),
        chain.stored_elements(),
    ));
    Ok(())
}

/// Returns the usual spelling of a built-in group, and any other name as it is.
fn usual_name(name: String) -> String {
    let known = catalogue::find(&name).ok().filter(|_| !name.contains('.'));
    known.map_or(name, |group| group.name.into())
}

/// Fails if `output` is one of the `inputs`, under any name.
pub(super) fn spare_inputs<'a>(
    output: &Path,
    mut inputs: impl Iterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    match inputs.find(|input| same_file::is_same_file(input, output).unwrap_or(false)) {
        None => Ok(()),
        Some(input) => {
            let (output, input) = (output.display(), input.display());
            Err(
                format!("--output {output} would overwrite the input {input}: choose another name")
                    .into(),
            )
        }
    }
}
