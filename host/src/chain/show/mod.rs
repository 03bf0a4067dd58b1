//! Prints and draws a chain.

/// Returns the rows as lines, with their cells lined up.
pub(super) fn columns(rows: &[Vec<String>]) -> Vec<String> {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let line = |row: &Vec<String>| {
        let padded = |(column, cell)| format!("{cell:0$}  ", width(column));
        let line: String = row.iter().enumerate().map(padded).collect();
        line.trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
