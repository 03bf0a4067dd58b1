//! The grammar of names: variables, and calls with their arguments.

use super::constructors::{self, Constructor, IDLE_KEYWORDS};
use super::cycles::Cycles;
use super::parser::Parser;
use super::skip::{is_among, skip_argument};
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::{Item, Value};
use crate::error::format::{Cause, Position};
use crate::format::read::points::Counting;

impl Parser<'_> {
    /// Reads what follows `name`: the arguments of a call, or nothing for a variable.
    pub(super) fn named(&mut self, name: String, position: Position) -> Parsed<Item> {
        let close = match self.tokens.following() {
            Symbol(b'(') => Some(b')'),
            Symbol(b'<') => Some(b'>'),
            Symbol(b'[') => Some(b']'),
            _ => None,
        };
        // OSCAR's macro stands before plain cycles.
        if name == "@perm" && close == Some(b')') {
            return self.primary();
        }
        let unknown = || Cause::UnknownName(name.clone()).at(position);
        let (owner, last) = match name.bytes().rposition(|byte| byte == b'.') {
            Some(dot) => (&name[..dot], &name[dot + 1..]),
            None => ("", &*name),
        };
        let function = close.and_then(|close| Some((Constructor::named(last)?, close)));
        let value = if let (Some((function, close)), "") = (function, owner) {
            self.call(&name, function, close, None)?
        } else if let Some(value) = self.variable(&name)? {
            if close.is_none() {
                let name = Some(name);
                return Ok(Item {
                    position,
                    name,
                    value,
                });
            }
            self.applied(value)?
        } else if let Some(owner) = self.variable(owner)? {
            match function {
                Some((function, close)) => self.call(&name, function, close, Some(owner))?,
                None => self.part(&owner, last).ok_or_else(unknown)??,
            }
        } else if let Some((function, close)) = function {
            // The owner is a module, as in `np.array`.
            self.call(&name, function, close, None)?
        } else if let (Some(field), "1") = (self.field, last) {
            Value::Field(field).generator(0).ok_or_else(unknown)?
        } else {
            return Err(unknown());
        };
        Ok(Item::new(position, value))
    }

    fn variable(&mut self, name: &str) -> Parsed<Option<Value>> {
        match self.scope.get(name).transpose()?.cloned() {
            Some(value) => self.made(Ok(value)).map(Some),
            None => Ok(constructors::constant(name)),
        }
    }

    /// Evaluates Magma's `G.1` and SymPy's `G.generators`.
    fn part(&mut self, owner: &Value, part: &str) -> Option<Parsed<Value>> {
        let value = match (owner, part) {
            (Value::Group(items), "generators") => Value::List(items.clone()),
            (Value::Space(None), "1") => Value::Field(self.field?).generator(0)?,
            _ => owner.generator(part.parse::<usize>().ok()?.checked_sub(1)?)?,
        };
        Some(self.made(Ok(value)))
    }

    /// Reads the brackets after a value, which make a member of it.
    fn applied(&mut self, parent: Value) -> Parsed<Value> {
        let argument = match (&parent, self.tokens.following()) {
            (Value::Field(_), Symbol(b'[')) => self.list(b']')?,
            (Value::Field(_) | Value::Group(_) | Value::Space(_), Symbol(b'(')) => {
                self.tokens.open()?;
                let argument = self.item()?.value;
                self.tokens.expect_close(b')')?;
                argument
            }
            _ => return Err(self.tokens.here(Cause::Program)),
        };
        self.made(constructors::coerce(&parent, argument))
    }

    /// Reads the arguments of `function`, of which the `owner` of a method is the first.
    pub(super) fn call(
        &mut self,
        name: &str,
        function: Constructor,
        close: u8,
        owner: Option<Value>,
    ) -> Parsed<Value> {
        let position = self.position();
        self.makes_group |= matches!(function, Constructor::Group(_));
        let mut arguments = Vec::from_iter(owner.map(|owner| Item::new(position, owner)));
        self.tokens.open()?;
        while !self.tokens.close(close) {
            arguments.extend(self.argument(matches!(function, Constructor::Collection), close)?);
            self.charge(size_of::<Item>())?;
            if !matches!(self.tokens.peek(), Symbol(b',' | b'|' | b':')) {
                self.tokens.expect_close(close)?;
                break;
            }
            self.tokens.source.advance(1);
        }
        let value = function.call(name, arguments, &self.options);
        let value = self.made(Ok(value.map_err(|cause| cause.at(position))?))?;
        if self.tokens.source.peek() != Some(b'(') {
            return Ok(value);
        }
        let Value::Element(_, counting @ Counting::Cycles { from_zero: true }) = value else {
            return self.applied(value);
        };
        // SymPy's `Permutation(0, 1)(2, 3)` is a product.
        let mut cycles = Cycles::default();
        while self.tokens.source.peek() == Some(b'(') {
            self.tokens.open()?;
            self.rest_of_cycle(&mut cycles)?;
        }
        let rest = Value::Element(self.here(cycles.product())?, counting);
        self.made(value.multiply(rest))
    }

    /// Reads an argument, unless its keyword says that it does not matter. In a `record`, any
    /// keyword is the name of its value.
    fn argument(&mut self, record: bool, close: u8) -> Parsed<Option<Item>> {
        // Python spreads a list over the arguments with a star.
        self.tokens.eat(b'*');
        if self.tokens.peek() != Token::Name {
            return self.item().map(Some);
        }
        let (position, name) = (self.position(), self.tokens.name()?);
        if !(matches!(self.tokens.peek(), Symbol(b':' | b'=')) && self.tokens.eat_any(&[":=", "="]))
        {
            let first = self.named(name, position)?;
            return self.expression_from(first).map(Some);
        }
        if record || name == "gens" {
            let name = Some(name);
            return Ok(Some(Item {
                name,
                ..self.item()?
            }));
        } else if !is_among(&name, IDLE_KEYWORDS) {
            return Err(
                Cause::Invalid(format!("the keyword `{name}` is not supported")).at(position),
            );
        }
        skip_argument(&mut self.tokens, close).map(|()| None)
    }
}
