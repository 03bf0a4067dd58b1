//! `groupsift chain verify`.

use std::time::Duration;

use clap::Args;
use indicatif::ProgressBar;
use serde::Serialize;
use serde_json::json;

use super::arguments::ReportStyle;
use super::source::Source;
use super::{Failure, print};
use crate::chain::plan::Plan;
use crate::chain::verify::{Report, Unsound, verify};
use crate::element::Element;
use crate::sifter::ambient;
use crate::{ChainFile, Error, Options, Sifter, catalogue};

#[derive(Debug, Args)]
#[command(after_help = "\
Exit status: 0 for a sound chain, 1 for an unsound one, 2 for bad input or a chain beyond a limit.

Examples:
  groupsift chain verify --group M12 --chain paper-1
  groupsift chain verify --chain mine.chain --gens generators.g")]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
    /// How the report is written.
    #[arg(long, value_enum, default_value = "text")]
    format: ReportStyle,
}

#[derive(Serialize)]
struct Sound<'a> {
    sound: bool,
    exact: bool,
    #[serde(flatten)]
    report: &'a Report,
}

/// Returns whether the chain is sound.
pub(super) fn run(arguments: &Arguments) -> Result<bool, Failure> {
    let (file, _) = chain_with_plan(&arguments.source)?;
    let generators = chain_generators(&arguments.source, &file)?;
    let ambient = ambient(&generators)?;
    let progress = ProgressBar::new_spinner();
    progress.enable_steady_tick(Duration::from_millis(100));
    let verdict = verify(&file, &ambient, &generators, &progress);
    progress.finish_and_clear();
    let text = match (&verdict, arguments.format) {
        (Err(beyond), _) if beyond.is_limit() => return Err(beyond.clone().into()),
        (Err(unsound), style) => refusal(&file, unsound, style),
        (Ok(report), ReportStyle::Text) => report.to_string(),
        (Ok(report), ReportStyle::Json) => serde_json::to_string(&Sound {
            sound: true,
            exact: report.is_exact(),
            report,
        })?,
    };
    match print(text + "\n") {
        // A reader that has gone must not turn the verdict into success.
        Err(_) if verdict.is_err() => Ok(false),
        printed => Ok(printed.map(|()| verdict.is_ok())?),
    }
}

fn refusal(file: &ChainFile, unsound: &Unsound, style: ReportStyle) -> String {
    let (group, chain) = (file.chain().group(), file.chain().name());
    match style {
        ReportStyle::Text => format!("{group} {chain} is unsound: {unsound}."),
        ReportStyle::Json => json!({
            "sound": false, "group": group, "chain": chain, "step": unsound.step,
            "fault": unsound.fault.to_string(),
        })
        .to_string(),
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
    let given = match (source.generators.given()?, known) {
        (given, _) if !given.is_empty() => given,
        (_, Some(group)) => group.generators()?,
        (_, None) => {
            let need = "this chain needs its generators: pass them with `--gens`";
            return Err(Error::MissingGenerators(need.into()).into());
        }
    };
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
