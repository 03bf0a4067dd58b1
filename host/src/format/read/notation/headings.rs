//! The heading of a table, and the columns that name or number its rows.

use super::elements::are_images;
use super::number::{Number, quoted_number};
use super::skip::is_among;
use super::value::{self, Item, Value};
use crate::format::read::source::{LOOKAHEAD, Source};

/// What people call a column of names or of running numbers.
const MARGINS: &str = "name move index label row point generator unnamed:";

/// A line that names the columns of a table.
#[derive(Default)]
pub(super) struct Heading {
    /// How many columns name or number the rows.
    pub(super) margin: usize,
    /// The names of the others.
    names: Vec<String>,
}

impl Heading {
    /// Returns the heading that the line at the cursor is.
    pub(super) fn at(source: &mut Source<'_>) -> Option<Self> {
        let line = source.line_ahead(0).to_vec();
        let heading = cells(&line);
        let mut parsed = Self::parse(&heading)?;
        // A margin needs rows that fit it. Without them, the line is a title or the identity.
        if parsed.margin > 0 {
            let below = cells(source.line_ahead(line.len() + 1));
            let is_bare = below.iter().all(|cell| quoted_number(cell).is_some());
            if below.first() == heading.first()
                || is_bare && !below.is_empty() && below.len() != heading.len()
            {
                parsed = Self::default();
            }
        }
        Some(parsed)
    }

    pub(super) fn is_given(&self) -> bool {
        !self.names.is_empty()
    }

    fn parse(cells: &[&str]) -> Option<Self> {
        let is_word = |cell: &&str| {
            cell.starts_with(char::is_alphabetic)
                && !cell.contains(['(', '[', '='])
                && !is_among(&cell.to_lowercase(), "true false")
        };
        let are_words = cells.get(1..)?.iter().all(is_word);
        let is_margin = |(at, cell): &(usize, &&str)| {
            let cell = cell.to_lowercase();
            let is_named = |word| is_among(word, MARGINS);
            at + 1 < cells.len()
                && (*at == 0 && (cell.is_empty() || cell == "id" && are_words)
                    || cell == "unnamed: 0"
                    || cell.split([' ', '_']).all(is_named))
        };
        let margin = cells.iter().enumerate().take_while(is_margin).count();
        let names = &cells[margin..];
        let is_heading = names.iter().all(is_word)
            || margin > 0 && counts(names.iter().map(|name| name.parse().ok()));
        (is_heading && cells.len() > 1).then(|| Self {
            margin,
            names: names.iter().map(|&name| name.into()).collect(),
        })
    }

    /// Returns the permutations in a table whose rows are none: its columns, if this names them, or
    /// its rows without their numbers. What could be matrices that lack a field gives neither.
    pub(super) fn permutations(&self, items: &[Item]) -> Option<Vec<Item>> {
        let rows = value::rows(items)?;
        let (position, width) = (items[0].position, rows.last()?.len());
        let is_running = |row: &[Number]| counts(row.iter().map(|x| x.as_integer()));
        if rows.len() > 1 && rows.iter().all(|row| row.len() == self.names.len()) {
            let column = |(at, name): (usize, &String)| Item {
                position,
                name: Some(name.clone()),
                value: Value::Row(rows.iter().map(|row| row[at].clone()).collect()),
            };
            let columns: Vec<_> = self.names.iter().enumerate().map(column).collect();
            // A first column that runs may be the identity, or the points.
            if rows.len() != width && are_images(&columns) {
                return Some(columns).filter(|x| value::rows(x).is_some_and(|x| !is_running(x[0])));
            }
        }
        // pandas prints the numbers of the columns with nothing above those of the rows.
        let skip = usize::from(rows[0].len() + 1 == width && is_running(rows[0]));
        let (items, rows) = (&items[skip..], &rows[skip..]);
        let is_numbered = rows.iter().all(|row| row.len() == width && width > 2)
            && counts(rows.iter().map(|row| row[0].as_integer()))
            && (skip == 1 || rows.len() > 1 && !rows.len().is_multiple_of(width));
        let rest =
            |(x, row): (&Item, &&[Number])| Item::new(x.position, Value::Row(row[1..].into()));
        let rests = is_numbered.then(|| items.iter().zip(rows).map(rest).collect::<Vec<_>>());
        rests.filter(|rests| are_images(rests))
    }
}

fn cells(line: &[u8]) -> Vec<&str> {
    let line = str::from_utf8(line).unwrap_or_default();
    let cells = line
        .trim_end_matches([',', ';', '\t', ' '])
        .split_terminator([',', ';', '\t']);
    cells.map(|cell| cell.trim().trim_matches('"')).collect()
}

/// Tells whether the line that has been read, which counts up in `width` cells, is written unlike the
/// row below it: that counts from elsewhere, or has names, quotes or decimal points. Anything but a
/// row of that width says nothing.
pub(super) fn differs_from_row(
    source: &mut Source<'_>,
    width: usize,
    from_zero: bool,
) -> Option<bool> {
    let is_bare = |text: &[u8]| text.iter().all(|x| b"0123456789,;\t ".contains(x));
    let line = source.line_behind();
    let border = [',', ';', '\t']
        .into_iter()
        .find(|&x| line.contains(&(x as u8)))
        .unwrap_or(' ');
    let was_bare = is_bare(line);
    let start = (0..LOOKAHEAD).find(|&at| {
        !source
            .byte_ahead(at)
            .is_some_and(|x| x.is_ascii_whitespace())
    })?;
    let below = str::from_utf8(source.line_ahead(start))
        .ok()?
        .split('#')
        .next()?;
    // What stands in quotes is one cell.
    let plain = below.split('"').step_by(2).collect::<Vec<_>>().join("_");
    let cells = plain.split(border).filter(|cell| !cell.trim().is_empty());
    if cells.count() != width || plain.contains(['(', '[', '{', '=', ':']) {
        return None;
    }
    let mut numbers = below.split([border, '"']).filter_map(quoted_number);
    let has_zero = numbers.any(|number| number.as_integer() == Some(0));
    Some(from_zero && was_bare != is_bare(below.as_bytes()) || width > 2 && has_zero != from_zero)
}

/// Tells whether `numbers` count up from 0 or from 1.
pub(super) fn counts(numbers: impl Iterator<Item = Option<i64>> + Clone) -> bool {
    (0..2).any(|first| numbers.clone().zip(first..).all(|(x, y)| x == Some(y)))
}
