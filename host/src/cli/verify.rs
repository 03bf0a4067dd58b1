//! `groupsift chain verify`.

use std::time::Duration;

use clap::Args;
use indicatif::ProgressBar;
use serde::Serialize;
use serde_json::json;

use super::console::{Failure, ReportStyle, print};
use super::source::{Source, chain_generators, chain_with_plan};
use crate::algebra::generators::ambient;
use crate::chain::file::ChainFile;
use crate::verify::{Report, Unsound, verify};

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
