//! `groupsift chain verify`.

use clap::Args;
use serde::Serialize;
use serde_json::json;
use serde_json::value::RawValue;

use super::console::{Failure, ReportStyle, print};
use super::source::{PATIENT, Source, chain_generators, plan};
use crate::chain::file::ChainFile;
use crate::report::Sheet;
use crate::verify::{Unsound, WorstCase, verify, verify_trees};

#[derive(Debug, Args)]
#[command(mut_arg("chain", |x| x.help(
    "A chain file; running, for the one that `sift` runs; or for a built-in group fast, paper-1 or paper-2"
)))]
#[command(after_help = "\
Exit status: 0 for a sound chain, 1 for an unsound one, 2 for bad input or a chain beyond a limit.

Examples:
  groupsift chain verify --group M12 --chain paper-1
  groupsift chain verify --group M12 --chain running
  groupsift chain verify --chain mine.chain --gens generators.g")]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
    /// How the report is written.
    #[arg(long, value_enum, default_value = "text")]
    format: ReportStyle,
}

#[derive(Serialize)]
struct Sound<R> {
    sound: bool,
    exact: bool,
    #[serde(flatten)]
    report: R,
}

/// The figures of a sound stabiliser chain.
#[derive(Serialize)]
struct Trees<'a> {
    group: &'a str,
    chain: &'a str,
    /// A number, of any length.
    order: Box<RawValue>,
    orbit_lengths: Vec<u32>,
    worst_case: Option<WorstCase>,
    trial_sifts: usize,
}

/// Returns whether the chain is sound.
pub(super) fn run(arguments: &Arguments) -> Result<bool, Failure> {
    let (source, style) = (&arguments.source, arguments.format);
    let (file, group) = match source.running_chain()? {
        Some(running) => running,
        None => {
            let file = source.chain_file()?;
            if !file.chain().is_stabiliser_chain() {
                plan(source, &file)?;
            }
            let group = chain_generators(source, &file)?;
            (file, group)
        }
    };
    let chain = file.chain();
    let verdict = if chain.is_stabiliser_chain() {
        let verdict = verify_trees(&file, &group, &PATIENT.start());
        verdict.map(|trial_sifts| trees(&file, trial_sifts, style))
    } else {
        let verdict = verify(&file, &group, &PATIENT.start());
        verdict.map(|report| match style {
            ReportStyle::Text => Ok(report.to_string()),
            ReportStyle::Json => sound(report.is_exact(), report),
        })
    };
    let is_sound = verdict.is_ok();
    let text = match verdict {
        Err(beyond) if beyond.is_limit() => return Err(beyond.into()),
        Err(unsound) => refusal(&file, &unsound, style),
        Ok(text) => text?,
    };
    match print(text + "\n") {
        // A reader that has gone must not turn the verdict into success.
        Err(_) if !is_sound => Ok(false),
        printed => Ok(printed.map(|()| is_sound)?),
    }
}

fn sound(exact: bool, report: impl Serialize) -> serde_json::Result<String> {
    serde_json::to_string(&Sound {
        sound: true,
        exact,
        report,
    })
}

fn trees(file: &ChainFile, trial_sifts: usize, style: ReportStyle) -> serde_json::Result<String> {
    let chain = file.chain();
    if style == ReportStyle::Text {
        return Ok(format!(
            "{}The order is proved by Sims' test, and every node of the trees was checked.\n\
             {trial_sifts} random members were sifted and their programs checked.\n\
             The chain is sound for these generators (nothing was sampled).",
            Sheet::of_stabilisers(file)
        ));
    }
    let report = Trees {
        group: chain.group(),
        chain: chain.name(),
        order: RawValue::from_string(file.order().to_string())?,
        orbit_lengths: chain
            .steps()
            .take(file.orbits().count())
            .map(|step| step.p.1)
            .collect(),
        worst_case: WorstCase::of(&chain),
        trial_sifts,
    };
    sound(true, report)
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
