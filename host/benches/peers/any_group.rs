//! Groups that are not built in, from their generators alone, beside genss and recog.

use std::path::Path;
use std::time::{Duration, Instant};

use groupsift::element::Element;
use groupsift::{Group, Options, Sifter, format};

use crate::Result;
use crate::gap::in_gap;
use crate::table::{Table, beside, number, time};
use crate::tool::{Figures, ROOT, Representation, bench};

pub const TIME_OUT: Duration = Duration::from_secs(30);

/// The representations of the paper's table, but for Ly, which genss does not finish.
const PAPER: [&str; 11] = [
    "M11-f2r10",
    "M11-f3r45",
    "M12-f2r10",
    "M12-f2r44",
    "M12-f11r16",
    "M22-f2r10",
    "M22-f3r21",
    "J2-f2r36",
    "J2G1-f5r14B0",
    "HSG1-f2r20B0",
    "HS-f3r49",
];

/// The set-up and one element, in ns, and the lines of a program.
pub type Cost = [f64; 3];

/// Returns the stems of a folder's files, without their ends, each with the order if it is known.
pub fn listed(folder: &str) -> Result<Vec<(String, String)>> {
    let folder = format!("{ROOT}/../shared/data/{folder}");
    let orders = std::fs::read_to_string(format!("{folder}/orders.txt"))?;
    let rows = orders.lines().filter_map(|line| line.split_once(' '));
    Ok((rows.map(|(name, order)| (format!("{folder}/{name}"), order.to_owned()))).collect())
}

/// Returns what the manual calls the group of a stem.
pub fn title(stem: &str) -> String {
    let stem = stem.rsplit('/').next().unwrap_or_default();
    let mut names = include_str!("names.txt")
        .lines()
        .filter_map(|line| line.split_once(' '));
    (names.find(|&(own, _)| own == stem)).map_or(stem.replace('-', " "), |(_, name)| name.into())
}

/// Returns what `peer` takes, or `None` if it fails or has not finished in time.
pub fn theirs(peer: &str, stem: &str, time_out: Duration) -> Result<Option<Cost>> {
    let read = |end| format::read_generators(&[format!("{stem}.{end}")], Default::default());
    let figures = in_gap(
        &format!("TimePeer({peer});"),
        [read("gens")?, read("members")?],
        time_out,
    )?;
    Ok(figures.and_then(|figures| figures.try_into().ok()))
}

fn lesser(mut least: Cost, figures: &Figures) -> Result<Cost> {
    for (least, name) in (least.iter_mut()).zip(["prepare_ns", "ns_per_call", "program_lines"]) {
        *least = least.min(figures.get(name)?);
    }
    Ok(least)
}

/// Returns the least of the turns that fit in a second, each of so many `elements`, and the method.
pub fn ours(generators: &Path, elements: usize) -> Result<(Cost, String)> {
    let (start, mut least) = (Instant::now(), [f64::INFINITY; 3]);
    loop {
        let figures = Figures::of(&mut bench(&[generators], &format!("--count {elements}")))?;
        least = lesser(least, &figures)?;
        if start.elapsed() > Duration::from_secs(1) {
            let method = figures.0["method"].as_str().unwrap_or_default();
            return Ok((least, method.to_owned()));
        }
    }
}

/// How many times ahead of a peer we are, group by group.
#[derive(Default)]
pub struct Ratios(Vec<Cost>);

impl Ratios {
    /// Counts one group, unless the `peer` failed on it, and returns a cell for each figure.
    pub fn cells(&mut self, [setup, one, lines]: Cost, peer: Option<Cost>) -> [String; 3] {
        let Some(peer) = peer else {
            return [time(setup), time(one), number(lines)].map(|cell| cell + " (–)");
        };
        self.0
            .push([peer[0] / setup, peer[1] / one, peer[2] / lines]);
        let lines = format!("{} ({})", number(lines), number(peer[2]));
        [beside(setup, peer[0]), beside(one, peer[1]), lines]
    }

    /// Returns the cells of the geometric means.
    pub fn means(&self) -> [String; 3] {
        [(0, "faster"), (1, "faster"), (2, "shorter")].map(|(i, word)| {
            let logarithms: f64 = self.0.iter().map(|row| row[i].ln()).sum();
            format!(
                "{}× {word}",
                number((logarithms / self.0.len() as f64).exp())
            )
        })
    }
}

/// Each figure beside that of the peer which is better at it.
pub fn groups() -> Result<String> {
    let mut table = Table::new(["group", "set-up", "first set-up", "one element", "lines"]);
    let (mut warm, mut cold) = (Ratios::default(), Ratios::default());
    for (stem, _) in listed("groups")? {
        let path = format!("{stem}.gens");
        let generators = format::read_generators(&[&path], Default::default())?;
        let set_up = || in_turns(|| Ok(Group::new(generators.clone())?));
        let (before, earlier) = (ours(path.as_ref(), 500)?.0, set_up()?);
        let peers = [
            theirs("ByGenss", &stem, TIME_OUT)?,
            theirs("ByRecog", &stem, TIME_OUT)?,
        ];
        let least = |x: Cost, y: Cost| [0, 1, 2].map(|i| x[i].min(y[i]));
        let own = least(before, ours(path.as_ref(), 500)?.0);
        let peer = peers.into_iter().flatten().reduce(least);
        let [setup, ..] = warm.cells([earlier.min(set_up()?), own[1], own[2]], peer);
        table.row(
            [title(&stem), setup]
                .into_iter()
                .chain(cold.cells(own, peer)),
        );
    }
    let [setup, ..] = warm.means();
    table.row(
        ["**geometric mean**".into(), setup]
            .into_iter()
            .chain(cold.means()),
    );
    Ok(table.text())
}

/// Returns the least time of `work` in this process, over the turns that fit in a second, as the peers get.
fn in_turns<T>(work: impl Fn() -> Result<T>) -> Result<f64> {
    let (first, mut least) = (Instant::now(), f64::INFINITY);
    for _ in (0..20).take_while(|&turn| turn == 0 || first.elapsed() < Duration::from_secs(1)) {
        let start = Instant::now();
        let _kept = work()?;
        least = least.min(start.elapsed().as_nanos() as f64);
    }
    Ok(least)
}

/// Returns the least time in which the order is found and proved.
pub fn proved_order(generators: &[Element]) -> Result<f64> {
    in_turns(|| Ok(Group::new(generators.to_vec())?.order()?))
}

/// The proved order of each permutation group, beside `Size`.
pub fn orders() -> Result<String> {
    let (mut table, mut logarithms) = (Table::new(["group", "`Size`", "groupsift"]), Vec::new());
    for (stem, _) in listed("groups")? {
        let generators = format::read_generators(&[format!("{stem}.gens")], Default::default())?;
        if generators[0].images().is_none() {
            continue;
        }
        let before = proved_order(&generators)?;
        let peer = in_gap("TimeSize();", [generators.clone(), Vec::new()], TIME_OUT)?;
        let own = before.min(proved_order(&generators)?);
        logarithms.extend(peer.as_ref().map(|peer| (peer[0] / own).ln()));
        let cells = peer.map_or(["–".into(), time(own)], |peer| {
            [time(peer[0]), beside(own, peer[0])]
        });
        table.row([title(&stem)].into_iter().chain(cells));
    }
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
    table.row([
        "**geometric mean**".into(),
        String::new(),
        number(mean) + "×",
    ]);
    Ok(table.text())
}

/// The paper's rows, on the default chain.
pub fn genss() -> Result<String> {
    let mut table = Table::new([
        "representation",
        "genss",
        "set-up",
        "genss",
        "one sift",
        "lines (genss)",
    ]);
    let mut logarithms = Vec::new();
    for representation in PAPER.map(Representation) {
        let generators = format::read_generators(&representation.files(), Default::default())?;
        let sifter = Sifter::new(Options::new().generators(generators.clone()))?;
        let members: Vec<_> = sifter.random_elements().take(50).collect();
        let mut bench = bench(&representation.files(), "--count 2000");
        let mut turns = |least: Cost| {
            (0..15).try_fold(least, |least, _| lesser(least, &Figures::of(&mut bench)?))
        };
        let before = turns([f64::INFINITY; 3])?;
        let peer = in_gap("TimePeer(ByGenss);", [generators, members], TIME_OUT)?
            .ok_or("genss did not finish")?;
        let [setup, one, lines] = turns(before)?;
        logarithms.push([(peer[0] / setup).ln(), (peer[1] / one).ln()]);
        let lines = format!("{} ({})", number(lines), number(peer[2]));
        table.row([
            representation.title(),
            time(peer[0]),
            beside(setup, peer[0]),
            time(peer[1]),
            beside(one, peer[1]),
            lines,
        ]);
    }
    let mean = |i: usize| {
        number((logarithms.iter().map(|row| row[i]).sum::<f64>() / logarithms.len() as f64).exp())
            + "×"
    };
    table.row([
        "**geometric mean**".into(),
        String::new(),
        mean(0),
        String::new(),
        mean(1),
        String::new(),
    ]);
    Ok(table.text())
}
