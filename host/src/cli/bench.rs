//! `groupsift bench`: the cost of a sift, in time and in the paper's counts.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use clap::Args;
use groupsift_core::Outcome;
use indicatif::ProgressBar;
use serde::Serialize;

use super::console::{Failure, ReportStyle, print};
use super::source::{Sifting, Source};
use crate::sifter::Sifter;

/// Elements are made, untimed, in batches of about this many bytes.
const BATCH_BYTES: usize = 1 << 18;

#[derive(Debug, Args)]
pub(super) struct Bench {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    sifting: Sifting,
    /// How many elements to sift.
    #[arg(long, value_name = "N", default_value = "1000")]
    count: NonZeroUsize,
    /// How the figures are written.
    #[arg(long, value_enum, default_value = "text")]
    format: ReportStyle,
}

#[derive(Debug, Serialize)]
struct Report {
    group: String,
    chain: String,
    method: &'static str,
    representation: String,
    kernel: &'static str,
    epsilon: f64,
    calls: usize,
    failures: usize,
    ns_per_call: f64,
    /// The mean over the calls that gave a program.
    program_lines: f64,
    max_program_lines: usize,
    stored_elements: usize,
    prepare_ns: u128,
    #[serde(skip_serializing_if = "Option::is_none")]
    multiplications: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    comparisons: Option<f64>,
}

pub(super) fn run(arguments: &Bench) -> Result<(), Failure> {
    let options = arguments.sifting.options(&arguments.source)?;
    let start = Instant::now();
    let sifter = Sifter::new(options).map_err(|e| arguments.source.generators.blame(e))?;
    let mut worker = sifter.worker();
    let prepare_ns = start.elapsed().as_nanos();

    let calls = arguments.count.get();
    let batch = (BATCH_BYTES / sifter.generators()[0].dense().bytes()).max(1);
    let mut random = sifter.random_elements().zip(0..calls as u64).peekable();
    let (mut time, mut failures, mut lines, mut longest) = (Duration::ZERO, 0, 0, 0);
    let progress = ProgressBar::new(calls as u64);
    while random.peek().is_some() {
        let elements: Vec<_> = random.by_ref().take(batch).collect();
        let start = Instant::now();
        for (element, index) in &elements {
            if worker.solve(element, *index)? == Outcome::Member {
                lines += worker.work.answer.len();
                longest = longest.max(worker.work.answer.len());
            } else {
                failures += 1;
            }
        }
        time += start.elapsed();
        progress.inc(elements.len() as u64);
    }
    progress.finish_and_clear();

    let chain = sifter.chains().map(|chains| chains.running.chain());
    let mean = |total: u64| total as f64 / calls as f64;
    let report = Report {
        group: sifter.group().to_owned(),
        chain: chain.map_or("none", |chain| chain.name()).to_owned(),
        method: sifter.node.method,
        representation: sifter.ambient().shape().to_string(),
        kernel: sifter.ambient().instruction_set().name(),
        epsilon: arguments.sifting.epsilon,
        calls,
        failures,
        ns_per_call: mean(time.as_nanos() as u64),
        program_lines: lines as f64 / (calls - failures).max(1) as f64,
        max_program_lines: longest,
        stored_elements: chain.map_or(0, |chain| chain.stored_elements()),
        prepare_ns,
        multiplications: worker.work.counts.map(|(count, _)| mean(count)),
        comparisons: worker.work.counts.map(|(_, count)| mean(count)),
    };
    Ok(print(match arguments.format {
        ReportStyle::Json => serde_json::to_string(&report)? + "\n",
        ReportStyle::Text => report.text(),
    })?)
}

impl Report {
    fn text(&self) -> String {
        let lines = format!(
            "{:.1} (longest {})",
            self.program_lines, self.max_program_lines
        );
        let mut rows = vec![
            ("chain", format!("{} {}", self.group, self.chain)),
            ("method", self.method.to_owned()),
            ("element", self.representation.clone()),
            ("kernel", self.kernel.to_owned()),
            ("calls", self.calls.to_string()),
            ("failures", self.failures.to_string()),
            ("ns per call", format!("{:.0}", self.ns_per_call)),
            ("program lines", lines),
            ("stored elements", self.stored_elements.to_string()),
            ("ns to prepare", self.prepare_ns.to_string()),
        ];
        rows.extend(
            self.multiplications
                .map(|n| ("multiplications", format!("{n:.1}"))),
        );
        rows.extend(self.comparisons.map(|n| ("comparisons", format!("{n:.1}"))));
        let line = |(name, value)| format!("{name:<16} {value}\n");
        rows.into_iter().map(line).collect()
    }
}
