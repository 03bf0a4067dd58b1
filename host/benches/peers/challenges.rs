//! The 27 challenges in the folder `examples` of GAP's package recog, beside recog.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use crate::Result;
use crate::any_group::{listed, theirs, title};
use crate::gap::gap;
use crate::table::{Table, time};
use crate::tool::{Figures, TOOL, output};

/// Writes the generators and three members of the group in `file` into `folder`, and returns their stem.
fn unpack(file: &str, folder: &Path) -> Result<String> {
    let stem = format!("{}/{}", folder.display(), title(file));
    let code = r#"
        LoadPackage("recog", false);
        Read(Concatenation(GAPInfo.PackagesLoaded.recog[1], "/examples/", GAPInfo.SystemEnvironment.FILE, ".g"));
        for part in [[".gens", GeneratorsOfGroup(g)], [".members", List([1 .. 3], i -> PseudoRandom(g))]] do
          PrintTo(Concatenation(GAPInfo.SystemEnvironment.STEM, part[1]),
                  List(part[2], x -> List(x, row -> List([1 .. Length(row)], i -> row[i]))));
        od;
        QUIT_GAP(0);"#;
    output(
        gap()
            .args(["-q", "-A", "--quitonbreak", "-c", code])
            .env("FILE", file)
            .env("STEM", &stem),
    )?;
    Ok(stem)
}

pub fn table() -> Result<String> {
    let mut table = Table::new([["group", "groupsift", "recog"]; 2].concat());
    let (mut scores, mut rows) = ([0, 0], Vec::new());
    let (folder, orders) = (tempfile::tempdir()?, listed("challenges")?);
    let examples = (1..=12).map(|number| format!("challenges-by-frank-luebeck/example{number}"));
    for file in (1..=15)
        .map(|number| format!("challenge{number}"))
        .chain(examples)
    {
        let stem = unpack(&file, folder.path())?;
        let order = orders
            .iter()
            .find(|(other, order)| title(other) == title(&stem) && order != "unknown");
        let tool = |command: &str| {
            let mut tool = Command::new(TOOL);
            tool.args([command, "--format=json", "--gens", &format!("{stem}.gens")]);
            tool
        };
        let start = Instant::now();
        let sifted = tool("sift").arg(format!("{stem}.members")).output()?;
        let elapsed = time(start.elapsed().as_nanos() as f64);
        let own = match sifted.status.code() {
            Some(0) => {
                let info = Figures::of(&mut tool("info"))?.0;
                if order.is_some_and(|(_, order)| info["order"] != *order) {
                    return Err(format!("the order of {stem} is not {}", info["order"]).into());
                }
                scores[0] += 1;
                elapsed
                    + if info["proved"] == true {
                        ""
                    } else {
                        ", unproved"
                    }
            }
            Some(2) => format!("refused after {elapsed}"),
            _ => return Err(format!("a member of {stem} was not found").into()),
        };
        let peer = theirs("ByRecog", &stem, Duration::from_secs(60))?;
        scores[1] += usize::from(peer.is_some());
        let peer = peer.map_or("–".into(), |[setup, ..]| time(setup));
        rows.push([title(&stem), own, peer]);
        println!("{}", rows[rows.len() - 1].join(", "));
    }
    let [own, peer] = scores.map(|score| score.to_string());
    rows.push(["**solved**".into(), own, peer]);
    let (left, right) = rows.split_at(rows.len() / 2);
    (left.iter().zip(right)).for_each(|(x, y)| table.row(x.iter().chain(y).cloned()));
    Ok(table.text())
}
