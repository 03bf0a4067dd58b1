//! Plain rows, one to a line. The length of a matrix's first row says how many follow.

use super::elements::{are_images, no_field};
use super::headings::Heading;
use super::language::Habit;
use super::number::{Entries, Number, quoted_number};
use super::parser::Parser;
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::{self, Item, Value};
use crate::element::MAX_DEGREE;
use crate::error::format::{Cause, Position, quote};
use crate::format::entries::{self, Domain};
use crate::format::read::options::Options;
use crate::format::read::source::is_blank;

/// The rows that have been read of one matrix, or all of them if no field says what they are.
pub(super) struct Table {
    position: Position,
    pub(super) field: Option<Domain>,
    width: usize,
    count: usize,
    entries: Option<Entries>,
    rows: Vec<Item>,
    /// Whether a fault has been reported, after which the other rows are only counted.
    spoiled: bool,
    /// How many blank lines stand between the first two rows.
    spacing: usize,
}

impl Table {
    pub(super) fn new(position: Position, field: Option<Domain>, width: usize) -> Self {
        Self {
            position,
            field,
            width,
            count: 0,
            entries: field.map(Entries::new),
            rows: Vec::new(),
            spoiled: false,
            spacing: 0,
        }
    }

    /// Tells whether so many `blank_lines` before the next row suggest that a row is missing.
    pub(super) fn is_cut_off(&mut self, blank_lines: usize) -> bool {
        if self.count == 1 && self.width > 2 {
            self.spacing = blank_lines;
        }
        self.field.is_some() && blank_lines > self.spacing && self.width > 2
    }

    /// Adds a row. The generators' dimension tells which row is at fault if the first two differ.
    pub(super) fn add(
        &mut self,
        row: Vec<Number>,
        position: Position,
        options: &Options,
    ) -> Parsed<()> {
        let Some(all) = &mut self.entries else {
            self.rows.push(Item::new(position, Value::Row(row)));
            return Ok(());
        };
        entries::dimension(row.len() as u64, row.len() as u64)
            .map_err(|cause| cause.at(position))?;
        if row.len() != self.width {
            let expected = format!("a row of {} entries, as at {}", self.width, self.position);
            if self.count == 1 && options.dimension() == Some(row.len()) {
                self.width = row.len();
            }
            return Err(Cause::syntax(expected, format!("one of {}", row.len())).at(position));
        }
        for number in row {
            (all.push(&number, options.integers)).map_err(|cause| cause.at(position))?;
        }
        self.count += 1;
        Ok(())
    }

    /// Counts a row that has a fault, and tells whether that is the first.
    pub(super) fn spoil(&mut self) -> bool {
        self.count += 1;
        !std::mem::replace(&mut self.spoiled, true)
    }

    pub(super) fn is_complete(&self) -> bool {
        self.field.is_some() && self.count >= self.width
    }

    fn has_scalars(&self) -> bool {
        let mut numbers = value::rows(&self.rows).into_iter().flatten().flatten();
        numbers.any(|number| matches!(number, Number::Scalar { .. }))
    }

    /// Returns what the rows stand for, unless their fault has been reported.
    pub(super) fn finish(mut self, heading: &Heading) -> Option<Item> {
        let (rows, columns) = (self.count as u64, self.width as u64);
        let value = match self.entries.take() {
            _ if self.spoiled => return None,
            Some(_) if rows < columns => Err(Cause::NotSquare { rows, columns }),
            Some(entries) => entries.finish().map(Value::matrix),
            None if self.has_scalars() => Value::list(self.rows),
            None if !are_images(&self.rows) => {
                match (heading.permutations(&self.rows), no_field(&self.rows)) {
                    (Some(permutations), _) => Ok(Value::Group(permutations)),
                    // They may yet prove to be of characteristic 0.
                    (None, Cause::MissingField) => {
                        let square =
                            |rows: &[Item]| Item::new(rows[0].position, Value::List(rows.to_vec()));
                        Ok(Value::Group(
                            self.rows.chunks(self.width).map(square).collect(),
                        ))
                    }
                    (None, cause) => Err(cause),
                }
            }
            None if self.rows.len() == 1 && self.width > 1 => return self.rows.pop(),
            None => Ok(Value::List(self.rows)),
        };
        let value = value.unwrap_or_else(|cause| Value::Fault(cause.at(self.position)));
        Some(Item::new(self.position, value))
    }
}

impl Parser<'_> {
    /// Reads a line of digits with nothing between them, if it is one, as a row over a small field.
    pub(super) fn packed_row(&mut self, field: Option<Domain>) -> Parsed<Option<Vec<Number>>> {
        let line = self.tokens.source.line_ahead(0).trim_ascii_end();
        if line.len() < 2 || !line.iter().all(u8::is_ascii_digit) {
            return Ok(None);
        }
        let row: Vec<_> = line
            .iter()
            .map(|x| Number::Integer((x - b'0').into()))
            .collect();
        match field {
            None if !self.options.wants_permutations() => self.here(Err(Cause::MissingField)),
            Some(field) if field.bound() < 10 => {
                self.tokens.source.advance(row.len());
                Ok(Some(row))
            }
            _ => Ok(None),
        }
    }

    /// Reads the cells that follow those of `row`, with blanks, commas or semicolons between them.
    pub(super) fn rest_of_row(&mut self, mut row: Vec<Number>) -> Parsed<Vec<Number>> {
        // Commas and semicolons since the last entry. At the start of a line even one is too many.
        let mut gaps = usize::from(row.is_empty());
        loop {
            let token = self.tokens.in_line();
            let apart = gaps > 0 || self.tokens.source.byte_behind().is_none_or(is_blank);
            let cell = match token {
                // dreadnaut indents the rest of a long list of images.
                Token::LineEnd
                    if self.tokens.language.has(Habit::Log) && self.tokens.is_at("\n    0") =>
                {
                    self.tokens.next_line();
                    continue;
                }
                Token::End | Token::LineEnd => return Ok(row),
                Symbol(b',' | b';') => {
                    self.tokens.source.advance(1);
                    gaps += 1;
                    continue;
                }
                _ if gaps > 1 => Err(Cause::syntax("an entry", "an empty cell")),
                _ if row.len() == MAX_DEGREE => {
                    Err(Cause::limit("the length of the row", MAX_DEGREE))
                }
                Token::Number | Symbol(b'-') if apart => {
                    let sign = if self.tokens.source.eat(b'-') { -1 } else { 1 };
                    let number = Value::Number(self.natural()?);
                    match self.fraction_from(number)? {
                        Value::Number(number) => number.multiply(&Number::Integer(sign)),
                        other => Err(Cause::syntax("a number", other.kind())),
                    }
                }
                // GAP displays zero as a dot.
                Symbol(b'.') if apart && !self.tokens.is_at("..") => {
                    self.tokens.source.advance(1);
                    Ok(Number::Integer(0))
                }
                Token::Text => match self.tokens.text()? {
                    text if text.is_empty() => continue,
                    text => quoted_number(&text)
                        .ok_or_else(|| Cause::syntax("a number", quote(text.as_bytes()))),
                },
                Token::Name if apart => self.named_cell()?,
                _ => return Err(self.tokens.unexpected("a number")),
            };
            row.push(self.here(cell)?);
            gaps = 0;
        }
    }

    /// Reads the denominator of a cell, if one follows its `numerator`.
    #[inline]
    pub(super) fn fraction_from(&mut self, numerator: Value) -> Parsed<Value> {
        if self.tokens.source.peek() != Some(b'/') || !self.tokens.is_at("/0") {
            return Ok(numerator);
        }
        self.tokens.source.advance(1);
        let denominator = Value::Number(self.natural()?);
        self.made(numerator.divide(denominator))
    }

    /// Reads a cell such as `True`, or GAP's `z^2`.
    fn named_cell(&mut self) -> Parsed<Result<Number, Cause>> {
        let base = match self.operand() {
            Ok(base) => base.value,
            Err(error) => match error.cause() {
                Cause::UnknownName(name) => {
                    return Ok(Err(Cause::syntax("a number", quote(name.as_bytes()))));
                }
                _ => return Err(error),
            },
        };
        Ok(match self.power_from(base)? {
            Value::Number(number) => Ok(number),
            value => Err(Cause::syntax("a number", value.kind())),
        })
    }
}
