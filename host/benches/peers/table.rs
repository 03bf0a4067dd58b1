//! Markdown tables, and their places in the manual.

use crate::Result;
use crate::tool::ROOT;

pub struct Table(String);

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl ToString>) -> Self {
        let headings: Vec<_> = headings.into_iter().map(|x| x.to_string()).collect();
        let rule = "--:|".repeat(headings.len() - 1);
        let table = format!("| {} |\n|---|{rule}\n", headings.join(" | "));
        print!("{table}");
        Self(table)
    }

    /// Adds a row, and shows it at once, since a table takes minutes.
    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        let row = format!(
            "| {} |\n",
            cells.into_iter().collect::<Vec<_>>().join(" | ")
        );
        print!("{row}");
        self.0 += &row;
    }

    pub fn text(self) -> String {
        self.0
    }
}

/// Replaces what stands between `<!-- name -->` and `<!-- end -->` in a page of the manual.
pub fn publish(page: &str, name: &str, text: &str) -> Result<()> {
    let path = format!("{ROOT}/docs/{page}");
    let (old, mark) = (
        std::fs::read_to_string(&path)?,
        format!("<!-- {name} -->\n"),
    );
    let (before, rest) = old
        .split_once(&mark)
        .ok_or_else(|| format!("{page} has no {mark}"))?;
    let (_, after) = rest
        .split_once("<!-- end -->")
        .ok_or("a table has no end")?;
    Ok(std::fs::write(
        path,
        format!("{before}{mark}\n{text}\n<!-- end -->{after}"),
    )?)
}

/// Writes a number to three significant digits, or whole with commas.
pub fn number(x: f64) -> String {
    if x < 99.95 {
        return format!("{x:.*}", if x < 9.995 { 2 } else { 1 });
    }
    let mut digits = format!("{x:.0}");
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    digits
}

pub fn time(ns: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (scale, unit) = units
        .into_iter()
        .find(|unit| ns >= unit.0)
        .unwrap_or((1.0, "ns"));
    format!("{} {unit}", number(ns / scale))
}

/// Writes our time and how many times the peer's is longer.
pub fn beside(ours_ns: f64, peer_ns: f64) -> String {
    format!("{} ({}×)", time(ours_ns), number(peer_ns / ours_ns))
}
