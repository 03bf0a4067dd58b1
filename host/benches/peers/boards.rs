//! The server and the minimal image, as `firmware/measure` finds them in QEMU.

use std::process::Command;

use crate::table::{Table, number};
use crate::tool::{Figures, ROOT, Representation, TOOL, output};
use crate::{Result, plot};

fn measure(arguments: &[&str]) -> Result<Vec<Figures>> {
    let mut command = Command::new(format!("{ROOT}/firmware/measure"));
    let rows = output(command.env("GROUPSIFT", TOOL).args(arguments))?;
    rows.lines()
        .map(|line| Ok(Figures(serde_json::from_str(line)?)))
        .collect()
}

/// Returns a table's row: the `first` cells, the board, the chain, and the figures with these `keys`.
fn row(first: String, figures: &Figures, keys: &[&str]) -> Result<Vec<String>> {
    let text = |key: &str| figures.0[key].as_str().unwrap_or_default();
    let whole = |key: &&str| {
        figures
            .get(key)
            .map(|x| if x < 100.0 { x.to_string() } else { number(x) })
    };
    let names = [first, format!("`{}`", text("chain")), text("board").into()];
    names
        .into_iter()
        .map(Ok)
        .chain(keys.iter().map(whole))
        .collect()
}

pub fn server() -> Result<String> {
    let mut table = Table::new([
        "group",
        "chain",
        "machine",
        "instructions",
        "most",
        "stack",
        "heap",
        "flash",
        "RAM",
    ]);
    let keys = [
        "mean_instructions",
        "max_instructions",
        "stack_bytes",
        "heap_bytes",
        "flash_bytes",
        "ram_bytes",
    ];
    for figures in measure(&[])? {
        table.row(row(
            figures.0["group"].as_str().unwrap_or_default().into(),
            &figures,
            &keys,
        )?);
    }
    Ok(table.text())
}

pub fn embedded() -> Result<String> {
    let mut table = Table::new([
        "group",
        "chain",
        "machine",
        "instructions",
        "flash",
        "RAM",
        "worst RAM",
        "longest program",
    ]);
    let keys = [
        "mean_instructions",
        "flash_bytes",
        "ram_bytes",
        "worst_ram_bytes",
        "max_lines",
    ];
    let mut points = Vec::new();
    for (stem, chains, board) in [
        (
            "M11-f2r10",
            &["", "fast", "paper-1", "paper-2"][..],
            "microbit",
        ),
        ("M12-f2r10", &["", "fast", "paper-1"], "microbit"),
        ("M24-f2r11", &[""], "microbit"),
        ("Co1-f2r24", &[""], "netduinoplus2"),
        ("J4G1-f2r112B0", &[""], "netduinoplus2"),
    ] {
        let (representation, [a, b]) = (Representation(stem), Representation(stem).files());
        for chain in chains {
            let arguments = ["--board", board, "--gens", &a, &b, "--chain", chain];
            for figures in measure(&arguments[..if chain.is_empty() { 5 } else { 7 }])? {
                table.row(row(representation.title(), &figures, &keys)?);
                if chains.len() > 1 {
                    let name = format!(
                        "{} {}",
                        representation.group(),
                        figures.0["chain"].as_str().unwrap_or_default()
                    );
                    points.push((
                        name,
                        figures.get("flash_bytes")? / 1024.0,
                        figures.get("mean_instructions")?,
                    ));
                }
            }
        }
    }
    for figures in measure(&[
        "--gens",
        &format!("{ROOT}/../shared/data/groups/cube3-p48.gens"),
    ])? {
        table.row(row("Rubik's cube".into(), &figures, &keys)?);
    }
    plot::trade(&format!("{ROOT}/docs/embedded.svg"), &points)?;
    Ok(table.text())
}
