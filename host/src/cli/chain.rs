//! `groupsift chain`: its commands, and those that need only a few lines.

use std::path::{Path, PathBuf};

use clap::Subcommand;

use super::console::{Failure, ReportStyle, print};
use super::generators::Generators;
use super::source::PATIENT;
use super::{build, emit, show, verify};
use crate::algebra::generators::ambient;
use crate::chain::catalogue::{self, GROUPS};
use crate::chain::conditions;
use crate::chain::file::{ChainFile, built_in_chains};
use crate::chain::recipe::Recipe;
use crate::error::Error;

#[derive(Debug, Subcommand)]
pub(super) enum ChainCommand {
    /// List the built-in chains.
    List {
        /// List only this group's.
        #[arg(long, value_name = "NAME")]
        group: Option<String>,
        /// How the list is written.
        #[arg(long, value_enum, default_value = "text")]
        format: ReportStyle,
    },
    /// Print a chain as the paper's tables do, or draw it.
    Show(show::Arguments),
    /// Check that a chain is sound.
    Verify(verify::Arguments),
    /// Search for a chain for the group that some generators generate.
    Build(build::Arguments),
    /// Write a group and its chain as one Rust or C file, for your own firmware.
    Emit(emit::Arguments),
    /// Turn the JSON that a recipe wrote into a chain file. It serves `recipes/rebuild` alone.
    #[command(hide = true)]
    Pack {
        recipe: PathBuf,
        #[command(flatten)]
        generators: Generators,
        #[arg(long)]
        output: PathBuf,
    },
}

/// Returns whether the answer was yes.
pub(super) fn run(command: ChainCommand) -> Result<bool, Failure> {
    match command {
        ChainCommand::List { group, format } => list(group.as_deref(), format)?,
        ChainCommand::Show(arguments) => show::run(&arguments)?,
        ChainCommand::Verify(arguments) => return verify::run(&arguments),
        ChainCommand::Build(arguments) => build::run(arguments)?,
        ChainCommand::Emit(arguments) => emit::run(arguments)?,
        ChainCommand::Pack {
            recipe,
            generators,
            output,
        } => {
            build::spare_inputs(&output, generators.gens.iter().chain([&recipe]))?;
            pack(&recipe, generators)?.write(output)?;
        }
    }
    Ok(true)
}

fn list(only: Option<&str>, style: ReportStyle) -> Result<(), Failure> {
    let only = only.map(catalogue::find).transpose()?;
    let mut text = String::new();
    if style == ReportStyle::Text {
        text += "group  chain    steps  stored  kind           generators\n";
    }
    for group in only.map_or(&GROUPS[..], std::slice::from_ref) {
        for (place, (name, file)) in built_in_chains(group.name).enumerate() {
            let chain = file.chain();
            let (steps, stored) = (chain.steps().count(), chain.stored_elements());
            let deterministic = chain.is_deterministic();
            let built_in = group.has_generators();
            text += &match style {
                ReportStyle::Text => format!(
                    "{:<6} {name:<8} {steps:>5} {stored:>7}  {:<14} {}\n",
                    group.name,
                    if deterministic {
                        "deterministic"
                    } else {
                        "randomised"
                    },
                    if built_in { "built in" } else { "pass --gens" },
                ),
                ReportStyle::Json => {
                    let object = serde_json::json!({
                        "group": group.name, "chain": name, "default": place == 0, "steps": steps,
                        "stored_elements": stored, "deterministic": deterministic,
                        "built_in_generators": built_in,
                    });
                    format!("{object}\n")
                }
            };
        }
    }
    Ok(print(text)?)
}

fn pack(path: &Path, mut generators: Generators) -> Result<ChainFile, Failure> {
    let text = std::fs::read(path).map_err(|source| Error::Io {
        path: path.to_owned(),
        source,
    })?;
    let recipe: Recipe = serde_json::from_slice(&text)?;
    generators.group = Some(recipe.group().to_owned());
    let generators = generators.given_or_built_in()?;
    let conditions = conditions::observe(&ambient(&generators)?, &generators, &PATIENT.start())?;
    Ok(recipe.into_plan(conditions)?.encode()?)
}
