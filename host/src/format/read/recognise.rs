//! Telling a file's format from its first line that is neither a comment nor a title.

use super::decode::GZIP;
use super::expression;
use super::meataxe::Header;
use super::options::Options;
use super::rows::is_separator;
use super::source::{LOOKAHEAD, PROMPT, Source, is_blank, whole_number};
use crate::error::format::{Cause, FormatError, quote};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    MeatAxe,
    Binary,
    Rows,
    /// GAP, Magma or JSON.
    Statements,
    /// Nothing but blanks and comments.
    Empty,
}

/// Returns the format, and leaves `source` where its reader must begin.
pub(super) fn recognise(source: &mut Source<'_>, options: &Options) -> Result<Kind, FormatError> {
    if source.is_binary() {
        if source.buffered().starts_with(GZIP) {
            let cause = Cause::invalid("the file is compressed: unpack it with gunzip");
            return Err(FormatError::new("", None, cause));
        }
        return Ok(Kind::Binary);
    }
    // The errors for the first title, and for the last if that may be a damaged row or header.
    let (mut first, mut damaged) = (None, None);
    while let Some(byte) = source.skip_space() {
        // The end of the line may be long in coming.
        if byte == b'(' {
            return Ok(Kind::Statements);
        }
        let position = source.position();
        let line = source.line_ahead(0).to_vec();
        let unrecognised = || Cause::Unrecognised(quote(&line)).at(position);
        match (kind_of(&line, source, options), damaged) {
            (Some(Kind::Rows), Some(error)) => return Err(error),
            (Some(kind), _) => {
                if kind != Kind::Statements && line.starts_with(PROMPT) {
                    source.advance(PROMPT.len());
                }
                return Ok(kind);
            }
            _ if line.len() == LOOKAHEAD || line.contains(&0) => return Err(unrecognised()),
            _ => source.skip_line(),
        }
        first.get_or_insert_with(unrecognised);
        let (numbers, others) = count_cells(&line);
        damaged = (numbers >= others).then(unrecognised);
    }
    first.map_or(Ok(Kind::Empty), Err)
}

/// Returns the format that begins with the current `line`, or `None` for a title.
fn kind_of(line: &[u8], source: &mut Source<'_>, options: &Options) -> Option<Kind> {
    let code = line.strip_prefix(PROMPT).unwrap_or(line);
    let code = code.split(|&byte| byte == b'#').next().unwrap_or_default();
    let field = options.matrix_field();
    let is_row = is_row(code, field.is_some());
    if let Some(header) = Header::parse(code) {
        let is_row = is_row
            && (header.could_be_images() && options.wants_permutations()
                || header.could_be_row(field) && four_numbers_follow(source, line.len()));
        Some(if is_row { Kind::Rows } else { Kind::MeatAxe })
    } else if Header::is_attempted(code) {
        Some(Kind::MeatAxe)
    } else if is_row {
        Some(Kind::Rows)
    } else if introduces_other_format(code) {
        None
    } else {
        (line.starts_with(PROMPT) || expression::is_code(code)).then_some(Kind::Statements)
    }
}

/// Tells whether `line` is GAP's or Magma's way to begin MeatAxe text or plain rows.
fn introduces_other_format(line: &[u8]) -> bool {
    let starts = ["Print(MeatAxeString(", "Display(", "MatrixGroup("];
    let line: Vec<_> = line
        .iter()
        .copied()
        .filter(|&byte| !is_blank(byte))
        .collect();
    starts
        .iter()
        .any(|start| line.starts_with(start.as_bytes()))
}

/// Returns how many cells of `line` are integers, and how many are not.
fn count_cells(line: &[u8]) -> (usize, usize) {
    let cells = line.split(|&byte| is_blank(byte) || is_separator(byte));
    let cells = cells
        .filter(|cell| !cell.is_empty())
        .take_while(|cell| cell[0] != b'#');
    let is_integer = |cell: &[u8]| {
        let cell = cell.strip_prefix(b"-").unwrap_or(cell);
        cell == b"." || cell.iter().all(u8::is_ascii_digit) || whole_number(cell).is_some()
    };
    let numbers = cells
        .clone()
        .filter(|cell| is_integer(cell) && cell != b"-")
        .count();
    (numbers, cells.count() - numbers)
}

/// Tells whether `line` is a row of integers. With commas in brackets it is a list instead, unless
/// a matrix is expected and the list is flat.
fn is_row(line: &[u8], matrix_expected: bool) -> bool {
    let count = |wanted| line.iter().filter(|&&byte| byte == wanted).count();
    let (numbers @ 1.., 0) = count_cells(line) else {
        return false;
    };
    match (count(b'['), count(b']'), count(b',')) {
        (0, 0, _) => true,
        (_, _, 0) => numbers > 1,
        (open, close, _) => matrix_expected && open == 1 && close == 1,
    }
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
    count_cells(source.line_ahead(skip)) == (4, 0)
}
