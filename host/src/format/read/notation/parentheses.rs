//! The grammar of cycles, and of the parentheses that look like them.

use super::cycles::Cycles;
use super::language::{Habit, not_evident};
use super::list::List;
use super::number::Number;
use super::parser::Parser;
use super::scope::Purpose;
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::{Item, Value, commutator};
use super::wrap::{NextLine, Wrap, indent};
use crate::element::MAX_DEGREE;
use crate::error::format::{Cause, Position};
use crate::format::read::notes::Guess;

impl Parser<'_> {
    /// Reads cycles, a tuple, or an expression in parentheses.
    pub(super) fn parentheses(&mut self) -> Parsed<Value> {
        let mut list = List::new(self.position());
        let wrap = Wrap::new(indent(self.tokens.source.line_behind()));
        self.tokens.open()?;
        let mut cycles = Cycles::default();
        let first = match self.tokens.peek() {
            Symbol(b')') => return self.cycles(cycles, wrap, list.position),
            Token::Number if self.tokens.source.is_at_long_digits() => {
                let number = self.natural()?;
                if matches!(self.tokens.peek(), Symbol(b',') | Token::Number) {
                    return Err(self.tokens.here(Cause::limit("a point", MAX_DEGREE)));
                }
                Item::new(list.position, Value::Number(number))
            }
            Token::Number => {
                let point = self.point()?;
                if !matches!(self.tokens.peek(), Symbol(b'+' | b'-' | b'*' | b'/' | b'^')) {
                    self.add_point(&mut cycles, point)?;
                    return self.cycles(cycles, wrap, list.position);
                }
                Item::new(list.position, Value::Number(Number::Integer(point)))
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
            return self.cycles(cycles, wrap, list.position);
        }
        let pushed = list.push(first);
        self.here(pushed)?;
        let list = self.rest_of_list(list, b')')?;
        match self.tokens.language.reading(|rules| rules.commutators) {
            Some(false) => Ok(list),
            Some(true) => self.made(commutator(
                list.items().iter().map(|x| &x.value),
                &self.options,
            )),
            None => Err(self.tokens.here(not_evident(
                "elements in parentheses are a commutator in Magma, and a list in Python",
            ))),
        }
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
    fn cycles(&mut self, mut cycles: Cycles, mut wrap: Wrap, position: Position) -> Parsed<Value> {
        let mut count = 1;
        self.rest_of_cycle(&mut cycles)?;
        while self.tokens.following() == Symbol(b'(') || self.is_wrapped(&mut wrap, &cycles)? {
            let source = &self.tokens.source;
            if source.byte_behind() == Some(b'\t') && !source.starts_line() {
                if self.purpose == Purpose::Generators
                    && self.tokens.depth == 0
                    && self.tokens.by_line
                    && !self.options.one_per_line
                {
                    return Err(one_or_two(
                        "cycles with a tab between them",
                        "put each on its own line",
                    )
                    .at(position));
                }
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
    fn is_wrapped(&mut self, wrap: &mut Wrap, cycles: &Cycles) -> Parsed<bool> {
        if self.options.one_per_line {
            return Ok(false);
        } else if self.tokens.language.has(Habit::Log) {
            // dreadnaut indents the rest of a generator.
            let source = &mut self.tokens.source;
            let goes_on = source.peek() == Some(b'\n') && {
                let next = source.line_ahead(1);
                indent(next) > wrap.margin && next.trim_ascii_start().starts_with(b"(")
            };
            return Ok(goes_on && self.tokens.peek() == Symbol(b'('));
        }
        let (position, generators) = (self.position(), self.purpose == Purpose::Generators);
        let next = wrap.next_line(&mut self.tokens.source, cycles, self.patient, generators);
        let (guess, text) = match next {
            NextLine::Another => return Ok(false),
            NextLine::Unseen => {
                self.unfinished = Some((position, wrap.margin));
                return Ok(false);
            }
            NextLine::Doubtful => {
                let mend = "end this line with a semicolon";
                return Err(
                    one_or_two("this line and the next, on other points,", mend).at(position)
                );
            }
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
        Ok(next == NextLine::Continuation && self.tokens.peek() == Symbol(b'('))
    }
}

fn one_or_two(what: &str, mend: &str) -> Cause {
    Cause::Ambiguous(format!(
        "{what} are one generator, or two: join them for one, or {mend} for two"
    ))
}
