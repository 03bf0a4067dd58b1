//! The grammar of one expression, by recursive descent to a bounded depth.

use super::functions::{self, Function};
use super::number::Number;
use super::scope::Scope;
use super::value::{Item, List, Value};
use crate::error::format::{Cause, FormatError};
use crate::format::bounds::MAX_NESTING;
use crate::format::read::source::{PROMPT, Source, is_in_name};

/// The longest name.
const MAX_NAME: usize = 1023;

pub(super) type Parsed<T = Value> = Result<T, FormatError>;

pub(super) struct Parser<'s, 'a> {
    pub(super) source: &'s mut Source<'a>,
    pub(super) scope: &'s mut Scope,
    /// How many brackets are open.
    pub(super) depth: usize,
    /// Whether the statement assigns nothing. Then a line end outside brackets ends it, so that a
    /// file may have one element on each line.
    pub(super) bare: bool,
}

impl Parser<'_, '_> {
    /// Moves to the next token, past the continuation prompts of GAP and Magma.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            let byte = self.source.skip_space()?;
            if byte != b'>' || self.source.column() > 0 || !self.is_prompt() {
                return Some(byte);
            }
            self.source.advance(1);
        }
    }

    /// Tells a `>` that begins a line from one that closes a Magma constructor.
    fn is_prompt(&mut self) -> bool {
        let rest = &self.source.line_ahead(0)[1..];
        self.depth == 0 || rest.trim_ascii().first().is_some_and(|&byte| byte != b';')
    }

    /// Moves to the token that may continue a complete value.
    #[inline]
    pub(super) fn following(&mut self) -> Option<u8> {
        if self.bare && self.depth == 0 {
            self.source.skip_blanks()
        } else {
            self.peek()
        }
    }

    #[inline]
    pub(super) fn eat(&mut self, symbol: u8) -> bool {
        self.peek() == Some(symbol) && self.source.eat(symbol)
    }

    pub(super) fn expect(&mut self, symbol: u8, expected: &str) -> Parsed<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.source.unexpected(expected))
        }
    }

    #[inline]
    pub(super) fn here<T>(&self, result: Result<T, Cause>) -> Parsed<T> {
        result.map_err(|cause| cause.at(self.source.blame()))
    }

    /// Counts a new value against the limit on memory.
    #[inline]
    fn made(&mut self, value: Result<Value, Cause>) -> Parsed {
        let value = self.here(value)?;
        self.charge(value.bytes())?;
        Ok(value)
    }

    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) -> Parsed<()> {
        let result = self.scope.charge(bytes);
        self.here(result)
    }

    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return self.here(Err(Cause::limit("the depth of nesting", MAX_NESTING)));
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    /// Reads a name, if one comes next.
    pub(super) fn name(&mut self) -> Parsed<Option<String>> {
        if !self
            .peek()
            .is_some_and(|byte| byte.is_ascii_alphabetic() || byte == b'_')
        {
            return Ok(None);
        }
        let mut name = String::new();
        while let Some(byte) = self.source.next_if(is_in_name) {
            name.push(byte.into());
            if name.len() > MAX_NAME {
                return self.here(Err(Cause::limit("the length of a name", MAX_NAME)));
            }
        }
        Ok(Some(name))
    }

    pub(super) fn eat_prompt(&mut self) -> bool {
        let found = self.peek() == Some(PROMPT[0]) && self.source.line_ahead(0).starts_with(PROMPT);
        self.source.advance(if found { PROMPT.len() } else { 0 });
        found
    }

    /// Reads an expression and notes where it begins.
    #[inline]
    pub(super) fn item(&mut self) -> Parsed<Item> {
        self.peek();
        let position = self.source.position();
        let first = self.operand()?;
        Ok(Item {
            position,
            value: self.expression_from(first)?,
        })
    }

    /// Reads the rest of an expression whose `first` operand is known.
    #[inline]
    pub(super) fn expression_from(&mut self, first: Value) -> Parsed {
        if matches!(self.following(), Some(b',' | b']')) {
            return Ok(first);
        }
        let mut sum = self.product_from(first)?;
        while let Some(sign @ (b'+' | b'-')) = self.following() {
            // A minus sign is left for the operand to take.
            self.source.advance(usize::from(sign == b'+'));
            let first = self.operand()?;
            let term = self.product_from(first)?;
            sum = self.here(sum.add(term))?;
        }
        Ok(sum)
    }

    fn product_from(&mut self, first: Value) -> Parsed {
        let mut product = self.power_from(first)?;
        while self.following() == Some(b'*') {
            self.source.advance(1);
            let first = self.operand()?;
            let factor = self.power_from(first)?;
            product = self.here(product.multiply(factor))?;
        }
        Ok(product)
    }

    fn power_from(&mut self, base: Value) -> Parsed {
        let Some(operator @ (b'^' | b'!')) = self.following() else {
            return Ok(base);
        };
        self.source.advance(1);
        let right = self.nested_operand()?;
        self.made(if operator == b'^' {
            base.power(right)
        } else {
            functions::coerce(&base, right)
        })
    }

    /// Reads the right side of `^` or `!`, which is at the same depth as far as line ends go.
    fn nested_operand(&mut self) -> Parsed {
        let negative = self.eat(b'-');
        let value = self.primary()?;
        if negative {
            self.here(value.negate())
        } else {
            Ok(value)
        }
    }

    /// Reads a primary. A minus sign binds less tightly than a power, so it takes that too.
    #[inline]
    fn operand(&mut self) -> Parsed {
        if !self.eat(b'-') {
            return self.primary();
        }
        let base = self.primary()?;
        let value = self.power_from(base)?;
        self.here(value.negate())
    }

    #[inline]
    fn primary(&mut self) -> Parsed {
        match self.peek() {
            Some(b'0'..=b'9') => {
                let number = self.source.natural()?;
                self.here(Number::integer(number)).map(Value::Number)
            }
            Some(b'(') => self.cycles_or_parentheses(),
            Some(b'[' | b'\\') => {
                // Magma writes a literal sequence as \[ ... ].
                self.source.eat(b'\\');
                self.expect(b'[', "a list")?;
                self.nested(Self::list)
            }
            Some(b'"') => self.string(),
            _ => match self.name()? {
                Some(name) => self.named(&name),
                None => Err(self
                    .source
                    .unexpected("a matrix, a permutation, a list or a number")),
            },
        }
    }

    fn list(&mut self) -> Parsed {
        let mut list = List::default();
        while self.list_item(&mut list)? {}
        self.here(list.finish())
    }

    /// Adds the next item of an open list to `list`, or closes it and returns false.
    #[inline]
    pub(super) fn list_item(&mut self, list: &mut List) -> Parsed<bool> {
        if list.is_begun() && !self.eat(b',') {
            self.expect(b']', "`,` or `]`")?;
            return Ok(false);
        }
        if self.eat(b']') {
            return Ok(false);
        }
        let item = self.item()?;
        let is_number = matches!(item.value, Value::Number(_));
        self.charge(if is_number {
            size_of::<Number>()
        } else {
            size_of::<Item>()
        })?;
        let result = list.push(item);
        self.here(result).map(|()| true)
    }

    pub(super) fn string(&mut self) -> Parsed {
        self.source.advance(1);
        loop {
            match self.source.next_if(|_| true) {
                Some(b'"') => return Ok(Value::Other),
                Some(b'\\') => _ = self.source.next_if(|_| true),
                Some(_) => {}
                None => return Err(self.source.unexpected("the `\"` that ends a string")),
            }
        }
    }

    /// Reads what follows `name`: the arguments of a call, or nothing for a variable.
    pub(super) fn named(&mut self, name: &str) -> Parsed {
        let position = self.source.position();
        let unknown = || Cause::UnknownName(name.to_owned()).at(position);
        let close = match self.following() {
            Some(b'(') => b')',
            Some(b'<') => b'>',
            _ => {
                let value = self.scope.get(name).ok_or_else(unknown)?;
                return self.made(Ok(value));
            }
        };
        let function = Function::named(name).ok_or_else(unknown)?;
        self.source.advance(1);
        let arguments = self.nested(|parser| parser.arguments(close))?;
        self.made(Ok(
            function.call(name, arguments, |cause| cause.at(position))?
        ))
    }

    fn arguments(&mut self, close: u8) -> Parsed<Vec<Item>> {
        let mut arguments = Vec::new();
        if self.eat(close) {
            return Ok(arguments);
        }
        loop {
            arguments.push(self.argument()?);
            self.charge(size_of::<Item>())?;
            if !self.eat(b',') && !self.eat(b'|') {
                self.expect(
                    close,
                    if close == b')' {
                        "`,` or `)`"
                    } else {
                        "`,` or `>`"
                    },
                )?;
                return Ok(arguments);
            }
        }
    }

    /// Reads an argument, or the value of a record's component.
    fn argument(&mut self) -> Parsed<Item> {
        let Some(name) = self.name()? else {
            return self.item();
        };
        if self.eat_assignment()? {
            return self.item();
        }
        let position = self.source.position();
        let first = self.named(&name)?;
        Ok(Item {
            position,
            value: self.expression_from(first)?,
        })
    }

    pub(super) fn eat_assignment(&mut self) -> Parsed<bool> {
        let found = self.following() == Some(b':');
        if found {
            self.source.advance(1);
            self.expect(b'=', "the `=` of `:=`")?;
        }
        Ok(found)
    }
}
