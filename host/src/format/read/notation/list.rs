//! A list in the course of being read.

use super::number::Number;
use super::value::{Item, Value};
use crate::error::format::{Cause, Position};

pub(super) struct List {
    pub(super) position: Position,
    pub(super) numbers: Vec<Number>,
    pub(super) items: Vec<Item>,
    pub(super) begun: bool,
    /// Whether commas stand between the items, or only blanks as NumPy and Julia have it. A list
    /// with both has lost a comma.
    pub(super) commas: Option<bool>,
    /// Whether a semicolon has ended a row, as in Julia's `[1 0; 0 1]`.
    pub(super) has_rows: bool,
}

impl List {
    pub(super) fn new(position: Position) -> Self {
        Self {
            position,
            numbers: Vec::new(),
            items: Vec::new(),
            begun: false,
            commas: None,
            has_rows: false,
        }
    }

    #[inline]
    pub(super) fn push(&mut self, item: Item) -> Result<(), Cause> {
        let of_numbers = !self.numbers.is_empty() || self.has_rows;
        match item.value {
            Value::Number(number) if of_numbers || !self.begun => self.numbers.push(number),
            Value::Number(_) => return Err(Cause::syntax("an element or a list", "a number")),
            value if of_numbers => return Err(Cause::syntax("a number", value.kind())),
            _ => self.items.push(item),
        }
        self.begun = true;
        Ok(())
    }

    pub(super) fn end_row(&mut self) {
        let row = Value::Row(std::mem::take(&mut self.numbers));
        self.items.push(Item::new(self.position, row));
        self.has_rows = true;
    }

    pub(super) fn finish(mut self) -> Result<Value, Cause> {
        if self.has_rows && !self.numbers.is_empty() {
            self.end_row();
        }
        if self.numbers.is_empty() {
            Value::list(self.items)
        } else {
            Ok(Value::Row(self.numbers))
        }
    }
}
