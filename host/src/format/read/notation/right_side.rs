//! The value of a statement: an expression, the start of a list, or a plain row.

use super::list::List;
use super::number::quoted_number;
use super::state::{OpenList, Statements};
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::{Item, Value};
use crate::error::format::{Cause, Position};
use crate::format::entries::Domain;
use crate::format::read::source::is_blank;

impl Statements<'_> {
    /// Tells whether a value at `position` may be a row of a table: no `=` stands before it.
    fn is_cell(&self, position: Position) -> bool {
        let target = self.target.as_ref();
        self.ledger.parser.tokens.by_line
            && target.is_none_or(|x| x.is_label || x.position != position)
    }

    /// Reads a value. After `=` or a label, that may be left to the next line.
    pub(super) fn right_side(&mut self) -> Parsed<()> {
        let token = self.tokens().following();
        let (position, by_line) = (self.source().position(), self.tokens().by_line);
        let is_cell = self.is_cell(position);
        let first = match token {
            Token::LineEnd | Token::End if by_line => return Ok(()),
            Symbol(b'[') if !self.ledger.parser.is_at_side_by_side() => {
                self.tokens().open()?;
                self.open = Some(OpenList {
                    list: List::new(position),
                    padded: self
                        .source()
                        .peek()
                        .is_some_and(|byte| byte.is_ascii_whitespace()),
                    released: None,
                    of_elements: false,
                });
                return Ok(());
            }
            Symbol(b'.' | b'#') if is_cell => return self.row(Vec::new(), position),
            Token::Number if is_cell && (self.table.is_some() || !self.ledger.is_reply()) => {
                let field = self.field();
                self.in_row = true;
                match self.ledger.parser.packed_row(field)? {
                    Some(row) => return self.row(row, position),
                    None => self.ledger.parser.operand()?,
                }
            }
            Token::Text if is_cell => match self.tokens().text()? {
                // R quotes the numbers of its rows, and not the entries.
                text if quoted_number(&text).is_some() && self.tokens().is_at(" 0") => {
                    return self.right_side();
                }
                text if quoted_number(&text).is_some() => {
                    return self.row(Vec::from_iter(quoted_number(&text)), position);
                }
                text if self.eat_cell_border(&text)? => return self.right_side(),
                text => Item::new(position, Value::Text(text)),
            },
            _ => self.ledger.parser.operand()?,
        };
        self.rest_from(first)
    }

    /// Reads the rest of a statement, of which `first` is the first operand.
    pub(super) fn rest_from(&mut self, mut first: Item) -> Parsed<()> {
        let parser = &mut self.ledger.parser;
        if matches!(first.value, Value::Number(_)) && parser.tokens.by_line {
            first = first.try_map(|base| parser.power_from(base))?;
            first = first.try_map(|value| parser.fraction_from(value))?;
            let token = parser.tokens.in_line();
            let source = &mut parser.tokens.source;
            let apart = source.byte_behind().is_some_and(is_blank);
            let is_labelled = self.target.as_ref().is_some_and(|x| x.is_label);
            let goes_on = match source.line_ahead(0) {
                _ if self.named_row => true,
                [border @ (b',' | b';'), rest @ ..] if *border == b',' || is_labelled => {
                    matches!(rest.trim_ascii_start(), [b'0'..=b'9', ..])
                }
                [b'-', next, ..] => apart && next.is_ascii_digit(),
                _ => matches!(token, Token::Number | Symbol(b'.')),
            };
            let is_alone = self
                .target
                .as_ref()
                .is_none_or(|x| x.position != first.position);
            if let Value::Number(number) = &first.value
                && (goes_on || is_alone && !matches!(token, Symbol(b'*' | b'+')))
            {
                return self.row(vec![number.clone()], first.position);
            }
        }
        self.in_row = false;
        let item = parser.expression_from(first)?;
        let token = parser.tokens.following();
        match (&item.value, token) {
            // Magma prints `MatrixGroup(2, GF(3)) of order 2^4 * 3` above the generators.
            (&Value::Space(Some(shape)), _)
                if shape.ring().is_some() && parser.makes_group && self.target.is_none() =>
            {
                parser.field = Domain::of(shape);
                parser.tokens.source.skip_line();
                return Ok(());
            }
            (_, Token::End | Token::LineEnd | Symbol(b';' | b',')) => {}
            (_, Token::Name)
                if self.target.is_none() && parser.tokens.eat_any(&["in ", "in\t"]) =>
            {
                return self.question(item);
            }
            // An assignment with `:=` has lost its semicolon, and the next statement is found.
            (_, Token::Name | Symbol(b'(' | b'[')) if parser.tokens.source.starts_line() => {}
            (_, Symbol(b'.' | b'=' | b'/' | b'%' | b'@')) if !parser.tokens.is_at("/0") => {
                return Err(parser.tokens.here(Cause::Program));
            }
            _ => return Err(parser.tokens.unexpected("`;`, `,` or the end of the line")),
        }
        self.conclude(item)
    }

    pub(super) fn conclude(&mut self, item: Item) -> Parsed<()> {
        if let Value::Row(row) = &item.value
            && self.is_cell(item.position)
            && self.field().is_some()
        {
            return self.add_row(row.clone(), item.position);
        }
        self.close_table()?;
        if item.value.is_incidental()
            && self.target.as_ref().is_some_and(|x| x.is_label)
            && !self.started
        {
            return self.drop_target();
        }
        self.started |= !item.value.is_incidental();
        self.after_matrix = false;
        self.ledger.conclude(item, self.target.take())
    }
}
