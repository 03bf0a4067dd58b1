//! Statements that are plain rows: each is a permutation, or a row of the open table.

use super::lines;
use super::number::Number;
use super::state::Statements;
use super::table::Table;
use super::tokens::Parsed;
use super::value::{self, Item, Value};
use crate::error::format::{Cause, Position, is_marker, quote};
use crate::format::read::notes::Guess;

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

    pub(super) fn name_row(&mut self, name: &str) -> Parsed<()> {
        let (position, cell) = (self.start.position, quote(name.as_bytes()));
        let text = format_args!("{cell} is read as the name of the permutation after it");
        self.notes().add(Guess::NameCell, position, text);
        self.named_row = true;
        self.set_target(name.into(), Vec::new(), true)
    }

    /// Reads the rest of a row without brackets.
    pub(super) fn row(&mut self, first: Vec<Number>, position: Position) -> Parsed<()> {
        self.in_row = true;
        let row = self.ledger.parser.rest_of_row(first)?;
        let (ledger, degree) = (&self.ledger, self.ledger.parser.options.degree());
        if let ([number], None) = (&row[..], &self.table) {
            if ledger.prompted || ledger.is_reply() {
                return self.conclude(Item::new(position, Value::Number(*number)));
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
            value::images(&row).map_err(|cause| cause.at(position))?;
        }
        let numbers = || row.iter().map(|number| number.as_integer());
        let counts_from = |first| numbers().zip(first..).all(|(x, y)| x == Some(y));
        if !self.started && row.len() > 2 && self.field().is_none() && (0..2).any(counts_from) {
            let text = "this row is read as the identity; if it numbers the columns, delete it";
            self.notes().add(Guess::Heading, position, text);
        }
        self.add_row(row, position)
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
        table.add(row, position, options.dimension())?;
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
        match table.finish() {
            Some(item) => self.ledger.conclude(item, target),
            None => Ok(()),
        }
    }
}
