//! The 27 challenges in the folder `examples` of GAP's package recog, beside recog.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::Result;
use crate::any_group::{gap, listed, theirs, title};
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
    let mut table = Table::new(["group", "groupsift", "its order", "recog"]);
    let mut scores = [0, 0];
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
        let cells = match sifted.status.code() {
            Some(0) => {
                let info = Figures::of(&mut tool("info"))?.0;
                if order.is_some_and(|(_, order)| info["order"] != *order) {
                    return Err(format!("the order of {stem} is not {}", info["order"]).into());
                }
                scores[0] += 1;
                let proved = if info["proved"] == true { "" } else { "not " };
                [elapsed, format!("{proved}proved")]
            }
            Some(2) => [format!("refused after {elapsed}"), String::new()],
            _ => return Err(format!("a member of {stem} was not found").into()),
        };
        let peer = theirs("ByRecog", &stem)?;
        scores[1] += usize::from(peer.is_some());
        let peer = peer.map_or("–".into(), |[setup, ..]| time(setup));
        table.row([title(&stem)].into_iter().chain(cells).chain([peer]));
    }
    let [own, peer] = scores.map(|score| score.to_string());
    table.row(["**solved**".into(), own, String::new(), peer]);
    Ok(table.text())
}
