//! Statements that are plain rows: each is a permutation, or a row of the open table.

use super::elements::other_columns;
use super::headings::{self, counts};
use super::lines;
use super::number::{Number, quoted_number};
use super::scope::Purpose;
use super::state::Statements;
use super::table::Table;
use super::tokens::Parsed;
use super::tokens::Token::Symbol;
use super::value::{self, Item, Value};
use crate::error::format::{Cause, Position, is_marker, quote};
use crate::format::entries::Domain;
use crate::format::read::notes::Guess;
use crate::format::read::source::LOOKAHEAD;

pub(super) const OTHER_COLUMNS: &str = "more follows the element in this row: give each its own row, and delete the columns of other data";

impl Statements<'_> {
    /// Takes `name` for a label if it is the first cell of a row. Only permutations have such names.
    pub(super) fn eat_cell_border(&mut self, name: &str) -> Parsed<bool> {
        if !lines::eat_cell_border(self.source()) {
            return Ok(false);
        }
        let (position, cell) = (self.start.position, quote(name.as_bytes()));
        if self.named_row || self.field().is_some() || is_marker(name.as_bytes()) && name != "e" {
            self.in_row = true;
            return Err(Cause::syntax("a number", cell).at(position));
        }
        self.name_row(name).map(|()| true)
    }

    /// Consumes the cells in the margin of a table, or else a phrase such as `turn left` before a
    /// permutation. The last that is no number names the row.
    pub(super) fn eat_margin(&mut self) -> Parsed<bool> {
        let (has_field, parser) = (self.field().is_some(), &mut self.ledger.parser);
        let (mut name, mut count) = (None, self.heading.margin);
        if count == 0 && !has_field {
            let line = parser.tokens.source.line_ahead(0);
            let word = lines::first_word(line).0;
            let is_variable = parser.scope.is_defined(word) && !self.has_named_rows;
            count = usize::from(!is_variable && lines::begins_with_phrase(line));
        }
        for at in 0..count {
            let source = &mut parser.tokens.source;
            let Some((cell, length)) = lines::first_cell(source.line_ahead(0)) else {
                count = at;
                break;
            };
            if quoted_number(cell).is_none() && !cell.is_empty() && !has_field {
                name = Some(cell.to_owned());
            }
            source.advance(length);
        }
        name.map_or(Ok(()), |name| self.name_row(&name))?;
        Ok(count > 0)
    }

    pub(super) fn name_row(&mut self, name: &str) -> Parsed<()> {
        let (position, cell) = (self.start.position, quote(name.as_bytes()));
        let text = format_args!("{cell} is read as the name of the permutation after it");
        if self.heading.margin == 0 {
            self.notes().add(Guess::NameCell, position, text);
        }
        (self.named_row, self.has_named_rows) = (true, true);
        self.set_target(name.into(), Vec::new(), true)
    }

    /// Reads the rest of a row without brackets.
    pub(super) fn row(&mut self, first: Vec<Number>, position: Position) -> Parsed<()> {
        self.in_row = true;
        let row = self.ledger.parser.rest_of_row(first)?;
        let (ledger, degree) = (&self.ledger, self.ledger.parser.options.degree());
        let is_stray = self.after_cell && self.start.token != Symbol(b'[') && !ledger.in_session;
        if is_stray && self.target.is_none() && self.table.is_none() {
            return Err(Cause::invalid(OTHER_COLUMNS).at(position));
        }
        if let ([number], None) = (&row[..], &self.table) {
            if ledger.prompted || ledger.is_reply() {
                return self.conclude(Item::new(position, Value::Number(number.clone())));
            } else if self.field().is_none() && degree.is_some_and(|degree| degree > 1) {
                return Err(Cause::syntax("a permutation", "one number").at(position));
            }
        }
        if self.named_row && degree.is_some_and(|degree| degree != row.len()) {
            let expected = "a number, or a name and then an image for each point";
            return Err(
                Cause::syntax(expected, format!("a word and {} images", row.len())).at(position),
            );
        }
        if self.named_row {
            value::images(&row)
                .map_err(|cause| other_columns(&[&row]).unwrap_or(cause).at(position))?;
        }
        let is_first = !self.started && counts(row.iter().map(|number| number.as_integer()));
        if is_first && self.target.is_none() && self.numbers_columns(&row, position)? {
            let text = "this row is skipped as the numbers of the columns";
            self.notes().add(Guess::Heading, position, text);
            self.started = true;
            return Ok(());
        } else if is_first && row.len() > 2 && self.field().is_none() {
            let text = "this row is read as the identity; if it numbers the columns, delete it";
            self.notes().add(Guess::Identity, position, text);
        }
        self.add_row(row, position)
    }

    /// Tells whether a first `row` that counts up is a heading, and not the identity.
    fn numbers_columns(&mut self, row: &[Number], position: Position) -> Parsed<bool> {
        let of_generators = self.ledger.parser.purpose == Purpose::Generators;
        if let Some(field) = self.field() {
            return Ok(row.len() > 1 && self.is_spare_row(row, field));
        } else if !(of_generators || self.is_csv) || self.heading.is_given() {
            return Ok(false);
        }
        let (from_zero, source) = (row[0].as_integer() == Some(0), self.source());
        let has_commas = source.line_behind().contains(&b',');
        match headings::differs_from_row(source, row.len(), from_zero) {
            Some(true) => Ok(true),
            // pandas writes such a heading unless it is told not to.
            Some(false) if from_zero && row.len() > 2 => {
                if self.is_csv || !of_generators || !has_commas {
                    return Ok(self.is_csv && (of_generators || self.after_heading));
                }
                let text = "this row is the numbers of the columns, as pandas writes them, or the \
                            identity: delete it, or put it in square brackets";
                Err(Cause::Ambiguous(text.into()).at(position))
            }
            _ => Ok(false),
        }
    }

    /// Tells whether a first `row` that counts from 0, as pandas heads a table, is in no matrix: it
    /// leaves the `field`, or the rest of the file is one square, or in a CSV file several.
    fn is_spare_row(&mut self, row: &[Number], field: Domain) -> bool {
        let parser = &mut self.ledger.parser;
        let source = &mut parser.tokens.source;
        row[0].as_integer() == Some(0)
            && source.line_behind().contains(&b',')
            && (row.len() as u64 > field.bound()
                || (parser.patient || self.is_csv) && {
                    let rest = source.ahead(LOOKAHEAD);
                    let lines = rest.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
                    let mut lines = lines.filter(|line| !line.is_empty());
                    let count = lines.clone().count();
                    rest.len() < LOOKAHEAD
                        && (count == row.len() || self.is_csv && count.is_multiple_of(row.len()))
                        && lines.all(|line| matches!(line[0], b'0'..=b'9' | b'-'))
                })
    }

    pub(super) fn add_row(&mut self, row: Vec<Number>, position: Position) -> Parsed<()> {
        let (field, options) = (self.field(), self.ledger.parser.options);
        if field.is_none() && options.wants_permutations() {
            return self.conclude(Item::new(position, Value::Row(row)));
        }
        (self.started, self.in_row) = (true, true);
        if field.is_none() {
            self.ledger.parser.scope.held += size_of::<Item>() + size_of_val(&row[..]);
            self.ledger.parser.charge(0)?;
        }
        let fresh = || (Table::new(position, field, row.len()), self.target.take());
        let (table, _) = self.table.get_or_insert_with(fresh);
        table.add(row, position, &options)?;
        if table.is_complete() {
            self.close_table()?;
        }
        Ok(())
    }

    pub(super) fn close_table(&mut self) -> Parsed<()> {
        let Some((table, target)) = self.table.take() else {
            return Ok(());
        };
        self.after_matrix = table.field.is_some();
        match table.finish(&self.heading) {
            Some(item) => self.ledger.conclude(item, target),
            None => Ok(()),
        }
    }
}
