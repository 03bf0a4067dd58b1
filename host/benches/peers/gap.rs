//! Times a sift beside GAP: against the GAP floor, and from cold against GAP's own method.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::table::{Table, beside, time};
use crate::tool::{Figures, ROOT, Representation, kernels, least, output};
use crate::{Result, plot};

/// Each representation, the paper's lower count of multiplications, and the ratio aimed at.
pub const CASES: [(Representation, f64, f64); 12] = [
    (Representation("M11-f2r10"), 116.0, 100.0),
    (Representation("M11-f3r45"), 116.0, 100.0),
    (Representation("M12-f2r10"), 243.0, 100.0),
    (Representation("M12-f2r44"), 245.0, 100.0),
    (Representation("M12-f11r16"), 238.0, 100.0),
    (Representation("M22-f2r10"), 1670.0, 300.0),
    (Representation("M22-f3r21"), 1685.0, 300.0),
    (Representation("J2-f2r36"), 847.0, 300.0),
    (Representation("J2G1-f5r14B0"), 846.0, 300.0),
    (Representation("HSG1-f2r20B0"), 2783.0, 300.0),
    (Representation("HS-f3r49"), 2807.0, 1000.0),
    (Representation("LyG1-f5r111B0"), 7416.0, 1000.0),
];

/// The two sides take turns, so that a busy spell does not fall on one alone.
const TURNS: usize = 5;

const TIME_OUT: Duration = Duration::from_secs(30);

fn gap(representation: Representation, function: &str) -> Command {
    let [a, b] = representation.files();
    let mut command = Command::new("gap");
    command.args(["-q", "-A", "-r", "--quitonbreak", "-o", "8g"]);
    command.arg(format!("{ROOT}/host/benches/peers/gap.g"));
    command.args(["-c", &format!("{function}();")]);
    command.env("GROUPSIFT_A", a).env("GROUPSIFT_B", b);
    command
}

/// One sift with its program, beside the GAP floor. Also draws the ratios.
pub fn sifts() -> Result<String> {
    let mut table = Table::by_kernel(&["representation", "GAP product", "GAP floor"]);
    let mut rows = Vec::new();
    for (representation, count, target) in CASES {
        let (mut product, mut times) = (f64::INFINITY, vec![f64::INFINITY; kernels().len()]);
        for _ in 0..TURNS {
            let text = output(&mut gap(representation, "TimeProduct"))?;
            product = product.min(text.trim().parse()?);
            // As long as one of GAP's batches at the target's speed, or enough for a fair mean.
            let calls = (5e6 * target / (product * count)).max(100.0) as u64;
            let mut bench = representation.bench(&format!("--count {calls}"));
            for (kernel, ours) in kernels().into_iter().zip(&mut times) {
                bench.env("GROUPSIFT_KERNEL", kernel.name());
                let start = Instant::now();
                while start.elapsed() < Duration::from_millis(300) {
                    *ours = ours.min(Figures::of(&mut bench)?.get("ns_per_call")?);
                }
            }
        }
        let floor = product * count;
        let mut cells = vec![representation.title(), time(product), time(floor)];
        cells.extend(times.iter().map(|&ours| beside(ours, floor)));
        let ratios = times.iter().map(|ours| floor / ours).collect();
        table.row(cells.into_iter().chain([format!("{target}×")]));
        rows.push((representation.title(), ratios, target));
    }
    plot::ratios(&format!("{ROOT}/docs/speed.svg"), &rows)?;
    Ok(table.text())
}

/// From the generators to the first program, beside `PreImagesRepresentative`.
pub fn first_sifts() -> Result<String> {
    let mut table = Table::by_kernel(&["representation", "GAP"]);
    for (representation, ..) in CASES {
        let figures = answer(&mut gap(representation, "TimeFirstWord"), TIME_OUT)?;
        let finished = figures.and_then(|figures| figures.first().copied());
        let peer = finished.unwrap_or(TIME_OUT.as_nanos() as f64);
        let over = if finished.is_some() { "" } else { "over " };
        let mut cells = vec![representation.title(), format!("{over}{}", time(peer))];
        for kernel in kernels() {
            let mut bench = representation.bench("--count 1");
            bench.env("GROUPSIFT_KERNEL", kernel.name());
            let ours = least(20, || {
                let figures = Figures::of(&mut bench)?;
                Ok(figures.get("prepare_ns")? + figures.get("ns_per_call")?)
            })?;
            cells.push(beside(ours, peer).replace('(', &format!("({over}")));
        }
        table.row(cells.into_iter().chain(["100×".to_owned()]));
    }
    Ok(table.text())
}

/// Runs GAP, which prints `ready` and then a line of figures. Returns `None` if there are none
/// within `time_out` of its being ready.
pub fn answer(command: &mut Command, time_out: Duration) -> Result<Option<Vec<f64>>> {
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .spawn()?;
    let lines = BufReader::new(child.stdout.take().ok_or("no pipe from GAP")?).lines();
    let mut lines = lines.map_while(std::io::Result::ok);
    let ready = lines.any(|line| line.trim() == "ready");
    let (sender, receiver) = mpsc::channel();
    let figures = |line: String| Some(line.trim().strip_prefix("figures ")?.to_owned());
    std::thread::spawn(move || sender.send(lines.find_map(figures)));
    let figures = receiver.recv_timeout(time_out).ok().flatten();
    child.kill()?;
    child.wait()?;
    if !ready {
        return Err("GAP did not get ready".into());
    }
    let parse = |line: String| {
        line.split_whitespace()
            .map(str::parse)
            .collect::<std::result::Result<_, _>>()
    };
    Ok(figures.map(parse).transpose()?)
}
