//! The paper's timing table, in black-box counts.

use crate::Result;
use crate::table::{Table, number, time};
use crate::tool::{Figures, Representation};

/// The paper's rows: the chain, seconds for 1,000 calls, and multiplications. Then our calls.
const PAPER: [(Representation, &str, f64, f64, u32); 17] = [
    (Representation("M11-f2r10"), "paper-1", 0.8, 116.0, 100_000),
    (Representation("M11-f2r10"), "paper-2", 0.7, 187.0, 100_000),
    (Representation("M11-f3r45"), "paper-1", 26.1, 116.0, 10_000),
    (Representation("M11-f3r45"), "paper-2", 34.1, 185.0, 10_000),
    (Representation("M12-f2r10"), "paper-1", 2.2, 243.0, 100_000),
    (Representation("M12-f2r44"), "paper-1", 11.6, 245.0, 10_000),
    (Representation("M12-f11r16"), "paper-1", 10.9, 238.0, 10_000),
    (
        Representation("M22-f2r10"),
        "paper-1",
        25.2,
        1670.0,
        100_000,
    ),
    (Representation("M22-f3r21"), "paper-1", 98.8, 1685.0, 10_000),
    (Representation("J2-f2r36"), "paper-1", 34.6, 908.0, 10_000),
    (Representation("J2-f2r36"), "paper-2", 46.2, 847.0, 10_000),
    (
        Representation("J2G1-f5r14B0"),
        "paper-1",
        32.7,
        923.0,
        20_000,
    ),
    (
        Representation("J2G1-f5r14B0"),
        "paper-2",
        33.2,
        846.0,
        20_000,
    ),
    (
        Representation("HSG1-f2r20B0"),
        "paper-1",
        344.8,
        13923.0,
        20_000,
    ),
    (
        Representation("HSG1-f2r20B0"),
        "paper-2",
        77.7,
        2783.0,
        20_000,
    ),
    (Representation("HS-f3r49"), "paper-2", 699.2, 2807.0, 5_000),
    (
        Representation("LyG1-f5r111B0"),
        "paper-1",
        19835.8,
        7416.0,
        1_000,
    ),
];

pub fn paper() -> Result<String> {
    let mut table = Table::new([
        "representation",
        "chain",
        "paper: multiplications",
        "multiplications",
        "ratio",
        "undecided",
        "paper: time",
        "time",
    ]);
    for (representation, chain, seconds, paper, calls) in PAPER {
        let options = format!("--chain {chain} --epsilon 0.01 --black-box --count {calls}");
        let figures = Figures::of(&mut representation.bench(&options))?;
        let (ours, failures) = (figures.get("multiplications")?, figures.get("failures")?);
        table.row([
            representation.title(),
            format!("`{chain}`"),
            number(paper),
            number(ours),
            format!("{:.2}", ours / paper),
            format!("{failures} of {}", number(calls.into())),
            time(seconds * 1e6),
            time(figures.get("ns_per_call")?),
        ]);
    }
    Ok(table.text())
}
