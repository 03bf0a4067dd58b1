//! Telling lines apart by their cells: MeatAxe headers from rows, and data from words.

use super::meataxe::Header;
use super::options::Options;
use super::source::{LOOKAHEAD, Source, is_blank, whole_number};
use crate::error::format::is_marker;

/// Tells whether MeatAxe text begins with the current line.
pub(super) fn is_meataxe(source: &mut Source<'_>, options: &Options) -> bool {
    let line = source.line_ahead(0);
    let Some(header) = Header::parse(line) else {
        return Header::is_attempted(line);
    };
    let (field, length) = (options.matrix_field(), line.len());
    !(is_four_numbers(line)
        && (field.is_none() && header.could_be_images(options.wants_permutations())
            || header.could_be_row(field) && four_numbers_follow(source, length)))
}

/// Tells whether the first line that is not blank, from `skip` bytes ahead, holds four numbers.
fn four_numbers_follow(source: &mut Source<'_>, mut skip: usize) -> bool {
    while skip < LOOKAHEAD
        && source
            .byte_ahead(skip)
            .is_some_and(|byte| byte.is_ascii_whitespace())
    {
        skip += 1;
    }
    is_four_numbers(source.line_ahead(skip))
}

fn is_four_numbers(line: &[u8]) -> bool {
    cells(line).count() == 4 && cells(line).all(is_number)
}

fn cells(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let cells = line.split(|&byte| is_blank(byte) || b",;\"[]{}".contains(&byte));
    cells
        .filter(|cell| !cell.is_empty())
        .take_while(|cell| cell[0] != b'#')
}

/// Tells whether `cell` is an entry, or digits of which at most one in four is damaged.
fn is_number(cell: &[u8]) -> bool {
    let cell = cell.strip_prefix(b"-").unwrap_or(cell);
    let digits = cell.iter().filter(|byte| byte.is_ascii_digit()).count();
    // LibreOffice numbers its errors.
    let cell = cell.strip_prefix(b"Err:").unwrap_or(cell);
    cell == b"."
        || cell.eq_ignore_ascii_case(b"true")
        || cell.eq_ignore_ascii_case(b"false")
        || whole_number(cell).is_some()
        || digits > 0 && 4 * digits >= 3 * cell.len() && cell.iter().all(u8::is_ascii_alphanumeric)
}

/// Tells whether `text` has lost a bracket.
pub(super) fn is_torn(text: &[u8]) -> bool {
    let count = |bytes: &[u8]| text.iter().filter(|byte| bytes.contains(byte)).count();
    count(b"([{") != count(b")]}")
}

/// Tells whether `line` holds an element or a row, however damaged.
pub(super) fn looks_like_data(line: &[u8]) -> bool {
    let is_word = |cell: &[u8]| cell.iter().filter(|x| x.is_ascii_alphabetic()).count() > 2;
    let (mut numbers, mut words, mut others) = (0, 0, 0);
    for (place, cell) in cells(line).enumerate() {
        *match cell {
            // A later `e` or `id` is more likely the title of a column.
            _ if is_number(cell) || is_marker(cell) && (place == 0 || cell.len() > 2) => {
                &mut numbers
            }
            _ if is_word(cell) => &mut words,
            _ => &mut others,
        } += 1;
    }
    is_torn(line) && (words == 0 || line.iter().any(u8::is_ascii_digit))
        || has_sequence(line)
        || numbers > words + others
        || numbers > 2
            && cells(line)
                .skip_while(|cell| !is_number(cell))
                .all(is_number)
        || numbers > 0 && words == 0 && numbers == others
}

/// Tells whether `line` has numbers in brackets, other than those of a name such as `GL(2,3)`.
pub(super) fn has_sequence(line: &[u8]) -> bool {
    let is_inside = |byte: &&u8| byte.is_ascii_digit() || b", \t".contains(byte);
    let mut openings = (0..line.len()).filter(|&at| b"([{".contains(&line[at]));
    openings.any(|at| {
        let name = line[..at].iter().rev();
        let name = name.take_while(|byte| byte.is_ascii_alphanumeric());
        let length = line[at + 1..].iter().take_while(is_inside).count();
        name.count() < 2 && cells(&line[at + 1..][..length]).count() > 1
    })
}
