//! The built-in groups: black-box counts, and times in products of the group's own matrices.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use groupsift::element::Element;
use groupsift::format::read_generators;
use groupsift::{Options, Sifter};
use groupsift_core::Group;

use crate::Result;
use crate::table::{Table, number};
use crate::tool::{Figures, Representation, TOOL, least, output};

/// A representation of each group, and how many members it sifts.
#[rustfmt::skip]
const GROUPS: [(&str, u32); 25] = [
    ("M11-f2r10", 100_000), ("M12-f2r10", 100_000), ("J1-f2r20", 20_000), ("M22-f2r10", 100_000),
    ("J2-p100", 20_000), ("M23-f2r11", 20_000), ("Tits-f2r26", 10_000), ("HS-p100", 10_000),
    ("J3-f2r80", 1000), ("M24-f2r11", 20_000), ("McL-f2r22", 10_000), ("He-f2r51", 1000),
    ("RuG1-f2r28B0", 1000), ("Suz-f3r64", 1000), ("ON-f3r154", 100), ("Co3-f2r22", 5000),
    ("Co2-f2r22", 5000), ("Fi22-f2r78", 1000), ("HN-f4r132", 100), ("LyG1-f5r111B0", 100),
    ("ThG1-f2r248B0", 100), ("Fi23-f3r253", 30), ("Co1-f2r24", 1000), ("J4G1-f2r112B0", 1000),
    ("Fi24prime-f3r781", 5),
];

pub fn table() -> Result<String> {
    let mut table = Table::new([
        "group",
        "method",
        "multiplications",
        "comparisons",
        "lines",
        "stored",
        "undecided",
        "sift",
        "recognition",
        "MiB",
    ]);
    for (stem, calls) in GROUPS {
        let representation = Representation(stem);
        let bench = |flag| {
            Figures::of(&mut representation.bench(&format!("--chain fast --count {calls} {flag}")))
        };
        let (counts, quick) = (bench("--black-box")?, bench("")?);
        let generators = read_generators(&representation.files(), Default::default())?;
        let sifter = Sifter::new(Options::new().generators(generators))?;
        let random: Vec<Element> = sifter.random_elements().step_by(5).take(5).collect();
        let product = product_ns(&sifter, &random)?;
        let is_listed = sifter.chain().chain().is_deterministic();
        let shape = representation.title();
        table.row([
            format!(
                "{} in {}",
                sifter.group(),
                shape.split(" in ").last().unwrap_or_default()
            ),
            if is_listed { "classes" } else { "reduction" }.into(),
            number(counts.get("multiplications")?),
            number(counts.get("comparisons")?),
            number(counts.get("program_lines")?),
            counts.get("stored_elements")?.to_string(),
            format!("{} of {calls}", counts.get("failures")?),
            number(quick.get("ns_per_call")? / product),
            number(recognition_ns(&sifter, &random)? / product),
            number(peak_mib(representation)?),
        ]);
    }
    Ok(table.text())
}

fn product_ns(sifter: &Sifter, random: &[Element]) -> Result<f64> {
    let times = (1 << 18) / random[0].bytes() + 1;
    least(5, || {
        let start = Instant::now();
        for _ in 0..times {
            black_box(sifter.ambient().multiply(black_box(&random[0]), &random[1]));
        }
        Ok(start.elapsed().as_nanos() as f64 / times as f64)
    })
}

/// Returns the mean over three sets of generators.
fn recognition_ns(sifter: &Sifter, random: &[Element]) -> Result<f64> {
    let start = Instant::now();
    for generators in random.windows(3) {
        let options = Options::new()
            .generators(generators.to_vec())
            .chain_name("fast");
        let found = Sifter::new(options.time_limit(std::time::Duration::MAX))?;
        if found.group() != sifter.group() {
            return Err(format!("{} was not recognised", sifter.group()).into());
        }
    }
    Ok(start.elapsed().as_nanos() as f64 / 3.0)
}

fn peak_mib(representation: Representation) -> Result<f64> {
    let (report, [a, b]) = (tempfile::NamedTempFile::new()?, representation.files());
    let mut command = Command::new("time");
    command.args(["-f", "%M", "-o"]).arg(report.path());
    output(command.args([TOOL, "sift", "--random", "2", "--gens", &a, "--gens", &b]))?;
    Ok(std::fs::read_to_string(report)?.trim().parse::<f64>()? / 1024.0)
}
