//! The grammar of cycles, and of the parentheses that look like them.

use super::cycles::Cycles;
use super::list::List;
use super::number::Number;
use super::parser::Parser;
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::{Item, Value};
use super::wrap::{NextLine, Wrap};
use crate::error::format::{Cause, Position};
use crate::format::read::notes::Guess;

impl Parser<'_> {
    /// Reads cycles, a tuple, or an expression in parentheses.
    pub(super) fn parentheses(&mut self) -> Parsed<Value> {
        let mut list = List::new(self.position());
        self.tokens.open()?;
        let mut cycles = Cycles::default();
        let first = match self.tokens.peek() {
            Symbol(b')') => return self.cycles(cycles, list.position),
            Token::Number => {
                let point = self.point()?;
                if !matches!(self.tokens.peek(), Symbol(b'+' | b'-' | b'*' | b'^')) {
                    self.add_point(&mut cycles, point)?;
                    return self.cycles(cycles, list.position);
                }
                Item::new(
                    list.position,
                    Value::Number(self.here(Number::integer(point))?),
                )
            }
            _ => self.operand()?,
        };
        let first = self.expression_from(first)?;
        if self.tokens.close(b')') {
            return Ok(first.value);
        } else if let Value::Number(number) = first.value {
            let point = number
                .as_integer()
                .ok_or_else(|| Cause::syntax("a point", "a vector"));
            self.add_point(&mut cycles, self.here(point)?)?;
            return self.cycles(cycles, list.position);
        }
        let pushed = list.push(first);
        self.here(pushed)?;
        self.rest_of_list(list, b')')
    }

    fn point(&mut self) -> Parsed<i64> {
        let source = &mut self.tokens.source;
        let alone = source.byte_behind() == Some(b'(');
        let padded =
            source.peek() == Some(b'0') && source.byte_ahead(1).is_some_and(|x| x.is_ascii_digit());
        let point = source.natural()?;
        if alone && padded && source.peek() == Some(b')') {
            return Err(self
                .tokens
                .unexpected("commas between the points of a cycle"));
        }
        Ok(point)
    }

    #[inline]
    fn add_point(&mut self, cycles: &mut Cycles, point: i64) -> Parsed<()> {
        let bytes = self.here(cycles.push(point))?;
        self.charge(bytes)
    }

    /// Reads the rest of a permutation, whose first cycle is open.
    fn cycles(&mut self, mut cycles: Cycles, position: Position) -> Parsed<Value> {
        let (mut wrap, mut count) = (Wrap::default(), 1);
        self.rest_of_cycle(&mut cycles)?;
        while self.tokens.following() == Symbol(b'(') || self.is_wrapped(&mut wrap, &cycles) {
            let source = &self.tokens.source;
            if source.byte_behind() == Some(b'\t') && !source.starts_line() {
                let text = "cycles with a tab between them are read as one permutation";
                self.notes.add(Guess::Tab, position, text);
            }
            self.tokens.open()?;
            self.rest_of_cycle(&mut cycles)?;
            count += 1;
        }
        if count == 1 && cycles.count() == 1 {
            return Ok(Value::Tuple(Box::new(cycles)));
        }
        let permutation = cycles.plain().map_err(|cause| cause.at(position));
        permutation.map(Value::permutation)
    }

    /// Reads points, with commas or blanks between them, and the closing parenthesis.
    pub(super) fn rest_of_cycle(&mut self, cycles: &mut Cycles) -> Parsed<()> {
        while !self.tokens.close(b')') {
            let comma = cycles.open_length() > 0 && self.tokens.eat(b',');
            cycles.commas |= comma;
            match self.tokens.peek() {
                Token::Number => {
                    let point = self.point()?;
                    self.add_point(cycles, point)?;
                }
                // Python writes a tuple of one as `(3,)`.
                Symbol(b')') if comma && cycles.open_length() == 1 => {}
                _ => {
                    return Err(self.tokens.unexpected(if comma {
                        "a point"
                    } else {
                        "`,` or `)`"
                    }));
                }
            }
        }
        cycles.close();
        Ok(())
    }

    /// Moves to the next line if that goes on with `cycles`.
    fn is_wrapped(&mut self, wrap: &mut Wrap, cycles: &Cycles) -> bool {
        if self.options.one_per_line {
            return false;
        }
        let position = self.position();
        let next = wrap.next_line(&mut self.tokens.source, cycles, self.patient);
        let (guess, text) = match next {
            NextLine::Another => return false,
            NextLine::Disjoint => (
                Guess::SeparateLines,
                "the next line is read as another permutation; if it is not, join the two",
            ),
            NextLine::Continuation => (
                Guess::JoinedLines,
                "the next line is read as more cycles of this permutation; \
                 if it is not, pass the option `one_per_line`",
            ),
        };
        self.notes.add(guess, position, text);
        next == NextLine::Continuation && self.tokens.peek() == Symbol(b'(')
    }
}
