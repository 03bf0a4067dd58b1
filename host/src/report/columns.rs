//! Tables of text.

/// Returns the rows as lines, with their cells lined up.
pub(super) fn columns(rows: &[Vec<String>]) -> Vec<String> {
    let mut widths = vec![0; rows.iter().map(Vec::len).fold(0, usize::max)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = cell.chars().count().max(widths[column]);
    }
    let line = |row: &Vec<String>| {
        let padded = |(cell, width): (&String, &usize)| {
            cell.clone() + &" ".repeat(width + 2 - cell.chars().count())
        };
        let line: String = row.iter().zip(&widths).map(padded).collect();
        line.trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
