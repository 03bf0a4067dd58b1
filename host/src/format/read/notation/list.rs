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
    /// How many numbers stand before each line end that may end a row.
    pub(super) breaks: Vec<usize>,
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
            breaks: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn push(&mut self, item: Item) -> Result<(), Cause> {
        let of_numbers = !self.numbers.is_empty() || self.has_rows;
        match item.value {
            Value::Number(number) if of_numbers || !self.begun => self.numbers.push(number),
            Value::Polynomial(_) => return Err(Cause::ring("a ring of polynomials")),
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
        self.breaks.clear();
    }

    pub(super) fn cut_into_rows(&mut self) {
        let (numbers, mut start) = (std::mem::take(&mut self.numbers), 0);
        for end in std::mem::take(&mut self.breaks) {
            self.numbers = numbers[start..end].to_vec();
            self.end_row();
            start = end;
        }
        self.numbers = numbers[start..].to_vec();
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
