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
        if figures.0[key].is_null() {
            return Ok(String::new());
        }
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
        "cycles",
        "flash",
        "RAM",
        "worst RAM",
        "longest program",
    ]);
    let keys = [
        "mean_instructions",
        "mean_cycles",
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
            let mut arguments = vec!["--board", board, "--gens", &a, &b];
            arguments.extend(["--chain", chain].iter().filter(|_| !chain.is_empty()));
            arguments.extend((board == "microbit").then_some("--cycles"));
            for figures in measure(&arguments)? {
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
        "--cycles",
        "--gens",
        &format!("{ROOT}/../shared/data/groups/cube3-p48.gens"),
    ])? {
        table.row(row("Rubik's cube".into(), &figures, &keys)?);
    }
    plot::trade(&format!("{ROOT}/docs/embedded.svg"), &points)?;
    Ok(table.text())
}

/// The KiB of tables that the plot has.
const FLASHES: [u32; 6] = [6, 12, 24, 52, 104, 208];

pub fn moves() -> Result<String> {
    let mut table = Table::new([
        "group",
        "machine",
        "letters",
        "shortest",
        "bound",
        "instructions",
        "most",
        "cycles",
        "flash",
        "worst RAM",
    ]);
    let puzzle = |name: &str| vec![format!("{ROOT}/../shared/data/groups/{name}.gens")];
    let pocket = vec![format!("{ROOT}/tests/fixtures/emitted-words-1/cube.gens")];
    let mathieu = ["M11-f2r10", "M11-p11", "M12-f2r10", "M12-p12"].map(Representation);
    let mut cases = Vec::from(mathieu.map(|x| (x.title(), x.files().to_vec(), "microbit", false)));
    cases.extend([
        (
            "pocket cube, 3 faces".into(),
            pocket.clone(),
            "microbit",
            false,
        ),
        (
            "pocket cube, 3 faces".into(),
            pocket,
            "netduinoplus2",
            false,
        ),
        (
            "pocket cube, 6 faces".into(),
            puzzle("cube2-p24"),
            "microbit",
            true,
        ),
        ("Rubik's cube".into(), puzzle("cube3-p48"), "microbit", true),
        ("TopSpin".into(), puzzle("topspin-p20"), "microbit", true),
    ]);
    let mut curves = Vec::new();
    for (name, files, board, is_plotted) in cases {
        let run = |more: &[&str]| {
            let files = Vec::from_iter(files.iter().map(String::as_str));
            let rows =
                measure(&[&["--words", "--board", board], more, &["--gens"], &files].concat())?;
            Result::Ok(rows.into_iter().next().ok_or("there are no figures")?)
        };
        let figures = run(if board == "microbit" {
            &["--cycles"]
        } else {
            &[]
        })?;
        let cell = |key: &str| {
            figures.get(key).map_or(String::new(), |x| {
                if x < 100.0 { x.to_string() } else { number(x) }
            })
        };
        let letters = format!("{:.1}", figures.get("mean_letters")?);
        let shortest = if figures.0["shortest"] == true {
            "yes"
        } else {
            "no"
        };
        let keys = [
            "program_capacity",
            "mean_instructions",
            "max_instructions",
            "mean_cycles",
            "flash_bytes",
            "worst_ram_bytes",
        ];
        table.row(
            [name.clone(), board.into(), letters, shortest.into()]
                .into_iter()
                .chain(keys.map(cell)),
        );
        if is_plotted {
            let point = |kib: &u32| {
                let figures = run(&["--flash", &kib.to_string()])?;
                Ok((
                    figures.get("flash_bytes")? / 1024.0,
                    figures.get("mean_letters")?,
                ))
            };
            curves.push((name, FLASHES.iter().map(point).collect::<Result<_>>()?));
        }
    }
    plot::letters(&format!("{ROOT}/docs/moves.svg"), &curves)?;
    Ok(table.text())
}
