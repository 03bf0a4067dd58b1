//! Groups over other rings beside recog, or beside GAP's `Size` where recog takes no such ring.

use std::time::Instant;

use groupsift::element::{Element, Ring};
use groupsift::{Group, format};

use crate::Result;
use crate::any_group::{TIME_OUT, in_gap, listed, ours, theirs, title};
use crate::table::{Table, beside, number, time};
use crate::tool::least;

/// Returns the least time in which the order is found and proved.
fn proved_order(generators: &[Element]) -> Result<f64> {
    least(3, || {
        let start = Instant::now();
        Group::new(generators.to_vec())?.order()?;
        Ok(start.elapsed().as_nanos() as f64)
    })
}

pub fn table() -> Result<String> {
    let mut table = Table::new([
        "group",
        "method",
        "proved order",
        "peer",
        "one element",
        "lines",
    ]);
    for (stem, _) in listed("rings")? {
        let path = format!("{stem}.gens");
        let generators = format::read_generators(&[&path], Default::default())?;
        let (([setup, one, lines], method), mut own) =
            (ours(path.as_ref(), 10)?, proved_order(&generators)?);
        // A new process has the tables of its field to make as well.
        own = own.max(setup);
        let (peer, figures) = match generators[0].shape().ring() {
            Some(Ring::Field(_)) => ("recog", theirs("ByRecog", &stem)?.map(Vec::from)),
            _ => (
                "`Size`",
                in_gap("TimeSize();", [generators, Vec::new()], TIME_OUT)?,
            ),
        };
        let own = figures.map_or(time(own) + " (–)", |figures| beside(own, figures[0]));
        table.row([
            title(&stem),
            method,
            own,
            peer.into(),
            time(one),
            number(lines),
        ]);
    }
    Ok(table.text())
}
