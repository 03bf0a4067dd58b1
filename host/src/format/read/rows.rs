//! Plain rows of integers, one to a line. The length of a matrix's first row says how many follow.

use super::located::Located;
use super::options::Options;
use super::source::{PROMPT, Source};
use crate::element::MAX_DEGREE;
use crate::error::format::{Cause, FormatError, Position};
use crate::format::entries::{self, Numbering};

/// Tells whether `byte` may stand between entries, as in spreadsheets and the display of Magma.
pub(super) fn is_separator(byte: u8) -> bool {
    matches!(byte, b',' | b';' | b'"' | b'[' | b']')
}

pub(super) fn next(
    source: &mut Source<'_>,
    options: &Options,
) -> Result<Option<Located>, FormatError> {
    let field = options.matrix_field();
    let packed = field.is_some_and(|field| entries::order(field) < 10);
    let mut row = Vec::new();
    let Some(position) = read_row(source, packed, &mut row)? else {
        return Ok(None);
    };
    let at_start = |cause: Cause| cause.at(position);
    let Some(field) = field else {
        let element = if options.wants_permutations() {
            entries::images(row.iter().copied())
        } else {
            Err(Cause::MissingField)
        };
        return Ok(Some(Located {
            element: element.map_err(at_start)?,
            position,
        }));
    };

    let columns = row.len() as u64;
    let n = entries::dimension(columns, columns).map_err(at_start)?;
    let mut values = entries::buffer(n * n);
    let mut line = position;
    for rows in 1..=columns {
        if row.len() != n {
            let expected = format!("a row of {n} entries, as at {position}");
            return Err(Cause::syntax(expected, format!("one of {}", row.len())).at(line));
        }
        for &number in &row {
            values.push(
                Numbering::Plain
                    .entry(field, number)
                    .map_err(|cause| cause.at(line))?,
            );
        }
        if rows < columns {
            let next = read_row(source, packed, &mut row)?;
            line = next.ok_or_else(|| at_start(Cause::NotSquare { rows, columns }))?;
        }
    }
    let element = entries::matrix(field, n, &values).map_err(at_start)?;
    Ok(Some(Located { element, position }))
}

/// Reads the next line that has entries, and returns its position. If `packed`, a line of digits
/// with nothing between them has one entry for each.
fn read_row(
    source: &mut Source<'_>,
    packed: bool,
    row: &mut Vec<i64>,
) -> Result<Option<Position>, FormatError> {
    row.clear();
    while source.skip_space().is_some() {
        let position = source.position();
        let line = source.line_ahead(0).trim_ascii_end();
        if line.starts_with(PROMPT) {
            source.skip_line();
            continue;
        }
        if packed && line.iter().all(u8::is_ascii_digit) {
            row.extend(line.iter().map(|digit| i64::from(digit - b'0')));
            source.advance(row.len());
        }
        // Commas and semicolons since the last entry. At the start of a line even one is too many.
        let mut gaps = 1;
        while let Some(byte) = source.skip_blanks().filter(|&byte| byte != b'\n') {
            if is_separator(byte) {
                gaps += usize::from(matches!(byte, b',' | b';'));
                source.advance(1);
            } else if gaps > 1 {
                return Err(Cause::syntax("an entry", "an empty cell").at(position));
            } else if row.len() == MAX_DEGREE {
                return Err(Cause::limit("the length of the row", MAX_DEGREE).at(position));
            } else {
                // GAP displays zero as a dot.
                let dot = byte == b'.'
                    && source
                        .byte_ahead(1)
                        .is_none_or(|byte| byte.is_ascii_whitespace());
                row.push(if dot && source.eat(b'.') {
                    0
                } else {
                    source.integer()?
                });
                gaps = 0;
            }
        }
        if !row.is_empty() {
            return Ok(Some(position));
        }
    }
    Ok(None)
}
