//! A sweep of small limits over the test groups, which looks for runs that overstep one.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;
use crate::table::{Table, number};
use crate::tool::{ROOT, TOOL};

const SECONDS: [f64; 2] = [0.05, 0.5];
const MIB: [f64; 2] = [16.0, 48.0];

/// The time limit of the runs that try a memory limit.
const PATIENCE: f64 = 1.5;

/// The commands, each of which is given a group and the limits. The greatest effort fills the time
/// that each element has, so it gets only one.
const COMMANDS: [&str; 5] = [
    "info",
    "sift --random 2 --format word",
    "sift --random 2 --shortest",
    "sift --random 1 --format word --effort 65536",
    "chain build --output /dev/null",
];

/// Returns the worst runs of each command. It fails if one ends more than a second after its time
/// limit, takes over a quarter more than its memory limit beside its input, or ends by a signal.
pub fn sweep() -> Result<String> {
    let mut files = Vec::new();
    for folder in ["groups", "parts", "lie", "rings"] {
        for entry in std::fs::read_dir(format!("{ROOT}/../shared/data/{folder}"))? {
            files.extend(Some(entry?.path()).filter(|x| x.extension() == Some("gens".as_ref())));
        }
    }
    files.sort();
    let mut table = Table::new([
        "command",
        "runs",
        "most seconds over",
        "most memory, of the limit",
    ]);
    let mut overruns = Vec::new();
    for command in COMMANDS {
        let (mut late, mut share, mut runs) = (0.0_f64, 0.0_f64, 0);
        let limits = [SECONDS.map(|s| (s, 1024.0)), MIB.map(|mib| (PATIENCE, mib))].concat();
        for (file, &(seconds, mib)) in files
            .iter()
            .flat_map(|x| limits.iter().map(move |y| (x, y)))
        {
            let (time, peak) = run(command, file, seconds, mib)?;
            let own = (peak - std::fs::metadata(file)?.len() as f64 / f64::from(1 << 20)) / mib;
            (late, share, runs) = (late.max(time - seconds), share.max(own), runs + 1);
            if time > seconds + 1.0 || own > 1.25 {
                let name = file.display();
                overruns.push(format!(
                    "{command}, {name}: {time:.2} of {seconds} s, {peak:.0} of {mib} MiB"
                ));
            }
        }
        table.row([
            format!("`{command}`"),
            runs.to_string(),
            number(late),
            number(share),
        ]);
    }
    match overruns.is_empty() {
        true => Ok(table.text()),
        false => Err(format!("limits were overstepped: {}", overruns.join("; ")).into()),
    }
}

/// Returns the seconds and the peak MiB of one run, as GNU time reports the latter.
fn run(command: &str, file: &Path, seconds: f64, mib: f64) -> Result<(f64, f64)> {
    let (limits, start) = (
        format!("--time-limit {seconds} --memory-limit {mib}"),
        Instant::now(),
    );
    let output = (Command::new("time").args(["-f", "%M", TOOL]))
        .args(command.split(' ').chain(limits.split(' ')))
        .arg("--gens")
        .arg(file)
        .stdout(Stdio::null())
        .output()?;
    let (time, errors) = (
        start.elapsed().as_secs_f64(),
        String::from_utf8(output.stderr)?,
    );
    if !matches!(output.status.code(), Some(0..=2)) {
        return Err(format!("{command} {limits} failed on {}: {errors}", file.display()).into());
    }
    let kib: f64 = errors.lines().last().unwrap_or_default().parse()?;
    Ok((time, kib / 1024.0))
}
