//! How the cost of `sift` grows with the length of a file.

use std::process::{Command, Stdio};
use std::time::Instant;

use groupsift::{Options, Sifter};

use crate::Result;
use crate::table::{Table, number, time};
use crate::tool::{Figures, Representation, TOOL, write_elements};

const TURNS: usize = 15;

/// Returns the peak resident memory of `command`, by GNU time.
fn peak_memory(command: &Command) -> Result<String> {
    let mut timed = Command::new("time");
    timed
        .args(["-f", "%M"])
        .arg(command.get_program())
        .args(command.get_args());
    let output = timed.stdout(Stdio::null()).output()?;
    let report = String::from_utf8(output.stderr)?;
    let kib: f64 = report.lines().last().unwrap_or_default().parse()?;
    Ok(format!("{} MiB", number(kib / 1024.0)))
}

/// Files of M12 through the command line, beside the same sifts in memory.
pub fn table() -> Result<String> {
    let folder = tempfile::tempdir()?;
    let (path, sifter) = (
        folder.path().join("elements"),
        Sifter::new(Options::new().group("M12"))?,
    );
    let mut table = Table::new([
        "elements",
        "in memory",
        "one thread",
        "two threads",
        "peak memory",
    ]);
    for count in [100_000, 1_000_000] {
        write_elements(&path, sifter.random_elements().take(count))?;
        let sift = |threads: &str| {
            let mut command = Command::new(TOOL);
            command
                .args(["sift", "--group", "M12", "--threads", threads])
                .arg(&path);
            command
        };
        let wall = |threads| -> Result<f64> {
            let start = Instant::now();
            match sift(threads).stdout(Stdio::null()).status()?.success() {
                true => Ok(start.elapsed().as_nanos() as f64),
                false => Err("the sift failed".into()),
            }
        };
        let mut bench = Representation("M12-f2r10").bench(&format!("--count {count}"));
        // Two threads seldom find both cores undisturbed, so the least times would not compare.
        let mut times = [const { Vec::new() }; 3];
        for _ in 0..TURNS {
            times[0].push(count as f64 * Figures::of(&mut bench)?.get("ns_per_call")?);
            times[1].push(wall("1")?);
            times[2].push(wall("2")?);
        }
        let [in_memory, one, two] = times.map(|mut times| {
            times.sort_by(f64::total_cmp);
            times[TURNS / 2]
        });
        table.row([
            number(count as f64),
            time(in_memory),
            format!("{} ({:.2} times as long)", time(one), one / in_memory),
            format!("{} ({:.2} times faster)", time(two), one / two),
            peak_memory(&sift("2"))?,
        ]);
    }
    Ok(table.text())
}
