//! Groups over other rings beside recog, or beside GAP's `Size` where recog takes no such ring.

use groupsift::element::Ring;
use groupsift::format;

use crate::Result;
use crate::any_group::{TIME_OUT, listed, ours, proved_order, theirs, title};
use crate::gap::in_gap;
use crate::table::{Table, beside, number, time};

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
            Some(Ring::Field(_)) => ("recog", theirs("ByRecog", &stem, TIME_OUT)?.map(Vec::from)),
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
