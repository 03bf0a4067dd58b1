//! A list that is a whole statement. It may be too long to hold, so its items go as they come.

use super::elements::is_plain_element;
use super::number::Number;
use super::scope::{Purpose, WINDOW};
use super::state::{OpenList, Statements};
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::{self, Item, Value};
use crate::error::format::Cause;
use crate::format::read::notes::Guess;
use crate::format::read::source::{LOOKAHEAD, Source, is_blank};

impl Statements<'_> {
    /// Reads one item of the open list, or its end.
    pub(super) fn list_item(&mut self) -> Parsed<()> {
        let Some(open) = &mut self.open else {
            return Ok(());
        };
        let ledger = &mut self.ledger;
        let (tokens, options) = (&mut ledger.parser.tokens, ledger.parser.options);
        if !open.list.begun {
            open.of_elements = match tokens.peek() {
                Symbol(b'[') => options.wants_permutations() || tokens.is_at("[["),
                token => matches!(token, Symbol(b'(' | b'{')),
            };
        }
        if !ledger.parser.list_item(&mut open.list, b']')? {
            return self
                .open
                .take()
                .map_or(Ok(()), |open| self.close_list(open));
        }
        let Some(last) = open
            .list
            .items
            .last()
            .filter(|_| ledger.parser.purpose == Purpose::Stream)
        else {
            return Ok(());
        };
        // Elements go at once, unless they may be named or repeated later, or be cycles of one
        // permutation. Integers are held as long as can be, since a scalar may follow the list.
        let is_plain = is_plain_element(&last.value, &options) && !open.list.has_rows;
        let pair = &open.list.items[open.list.items.len().saturating_sub(2)..];
        let is_cycle = open.released.is_none()
            && value::tuples(pair).is_some_and(|cycles| cycles.are_disjoint())
            && !ends_line(&mut ledger.parser.tokens.source);
        let at_once = self.target.is_none() && !ledger.in_session && !is_cycle;
        let overdue = open.released.is_some() || ledger.parser.scope.current > WINDOW;
        let is_tuples = value::tuples(last.value.items()).is_some_and(|x| x.count() > 0);
        if (last.value.is_element() || is_tuples) && (at_once || overdue) || is_plain && overdue {
            open.released = Some(is_plain || open.released == Some(true));
            self.release_items()?;
        }
        Ok(())
    }

    /// Hands out the items that the open list holds, after what came before it.
    pub(super) fn release_items(&mut self) -> Parsed<()> {
        self.close_table()?;
        let items = self
            .open
            .as_mut()
            .map(|open| std::mem::take(&mut open.list.items));
        self.ledger.release_items(items.unwrap_or_default());
        Ok(())
    }

    fn close_list(&mut self, mut open: OpenList) -> Parsed<()> {
        let (position, parser) = (open.list.position, &mut self.ledger.parser);
        let field = parser.options.matrix_field();
        if let Some(plain) = open.released {
            self.ledger.release_items(open.list.items);
            let one = Item::new(position, Value::Number(Number::Integer(1)));
            let factor = self.ledger.parser.expression_from(one)?.value;
            self.target = None;
            if matches!(factor, Value::Number(number) if number.is_one_of(field.filter(|_| plain)))
            {
                return Ok(());
            }
            let message = "this changes a list whose elements have already been read: \
                           apply it to each element, inside the list";
            return Err(self.tokens().here(Cause::invalid(message)));
        }
        if !open.list.begun && self.target.as_ref().is_none_or(|x| x.is_label) {
            let text = "an empty list is read as no element; the identity is `()`";
            parser.notes.add(Guess::EmptyList, position, text);
        }
        let has_commas = open.list.commas != Some(false);
        // MATLAB's lines are rows, and NumPy's are not. Only one of the two can be an element.
        if !has_commas
            && self.target.is_some()
            && !open.list.breaks.is_empty()
            && (field.is_some() || value::images(&open.list.numbers).is_err())
        {
            open.list.cut_into_rows();
        }
        let mut value = open.list.finish().map_err(|cause| cause.at(position))?;
        let is_gap = open.padded || parser.tokens.following() == Symbol(b';');
        if let Value::List(items) = &mut value
            && is_gap
            && self.target.is_none()
            && !parser.options.one_per_line
        {
            items.iter_mut().for_each(Item::settle_cycle);
        }
        // Integers that fill several lines, or have no field, may find their scalar on the next.
        if value.has_integers()
            && has_commas
            && !parser.options.wants_permutations()
            && (field.is_none() || parser.position() != position)
            && parser.tokens.following() == Token::LineEnd
            && parser.tokens.source.skip_space() != Some(b'*')
        {
            return self.conclude(Item::new(position, value));
        }
        match value {
            Value::Row(row) if !has_commas && self.target.is_none() && self.field().is_none() => {
                match self.tokens().in_line() {
                    Symbol(b',' | b';') => self.add_row(row, position),
                    _ => self.row(row, position),
                }
            }
            value => self.rest_from(Item::new(position, value)),
        }
    }
}

/// Tells whether the line has nothing more than a comma.
fn ends_line(source: &mut Source<'_>) -> bool {
    let mut bytes = (0..LOOKAHEAD).map(|at| source.byte_ahead(at));
    let next = bytes.find(|byte| !byte.is_some_and(|byte| byte == b',' || is_blank(byte)));
    matches!(next, Some(None | Some(b'\n' | b'#')))
}
