//! The grammar of names: variables, and calls with their arguments.

use super::constructors::{self, Constructor, IDLE_KEYWORDS};
use super::cycles::Cycles;
use super::lines::first_word;
use super::number::Number;
use super::parser::Parser;
use super::polynomial::Polynomial;
use super::skip::{is_among, skip_argument};
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::{self, Item, Value};
use crate::algebra::units::UnitLogarithms;
use crate::error::format::{Cause, Position};
use crate::format::entries::Numbering;
use crate::format::read::notes::Guess;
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
        } else if name == "Integers" && close.is_none() {
            let modulus = self.tokens.eat_any(&["mod "]);
            let modulus = modulus
                .then(|| self.tokens.peek())
                .map(|_| self.tokens.source.natural());
            let ring = constructors::residues(modulus.transpose()?.map(i64::unsigned_abs));
            return Ok(Item::new(position, self.here(ring)?));
        }
        let unknown = || constructors::unknown(&name, close.is_some()).at(position);
        let (owner, last) = match name.bytes().rposition(|byte| byte == b'.') {
            Some(dot) => (&name[..dot], &name[dot + 1..]),
            None => ("", &*name),
        };
        let is_free = self.tokens.is_at("(") && !self.scope.is_defined(&name);
        let for_numbers = || Constructor::for_numbers(last).filter(|_| is_free);
        let function =
            close.and_then(|close| Some((Constructor::named(last).or_else(for_numbers)?, close)));
        let mut value = if let (Some((function, close)), "") = (function, owner) {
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
            self.applied(value, "")?
        } else if let Some(owner) = self.variable(owner)? {
            match function {
                Some((function, close)) => self.call(&name, function, close, Some(owner))?,
                None => self.part(&owner, last).ok_or_else(unknown)??,
            }
        } else if let Some((function, close)) = function {
            // The owner is a module, as in `np.array`.
            self.call(&name, function, close, None)?
        } else if let (Some(field), "1") = (self.field, last) {
            Value::Field(field, None).generator(0).ok_or_else(unknown)?
        } else if (self.tokens.language.candidates()).any(|x| is_among(&name, x.indeterminates))
            && close.is_none()
        {
            Value::Polynomial(Polynomial::indeterminate(Number::Integer(1)))
        } else {
            return Err(unknown());
        };
        // A method may follow a call, as in `GF(3).extension(f)`.
        while self.tokens.is_at(".")
            && let (method, [b'(', ..]) = first_word(self.tokens.source.line_ahead(1))
            && let Some(function) = Constructor::named(method)
        {
            let method = format!(".{method}");
            self.tokens.source.advance(method.len());
            value = self.call(&method, function, b')', Some(value))?;
        }
        Ok(Item::new(position, value))
    }

    fn variable(&mut self, name: &str) -> Parsed<Option<Value>> {
        match self.scope.get(name).transpose()?.cloned() {
            Some(value) => self.made(Ok(value)).map(Some),
            None => Ok(constructors::constant(name).or_else(|| constructors::number(name))),
        }
    }

    /// Evaluates Magma's `G.1` and SymPy's `G.generators`.
    fn part(&mut self, owner: &Value, part: &str) -> Option<Parsed<Value>> {
        let value = match (owner, part) {
            (Value::Group(items), "generators") => Value::List(items.clone()),
            (Value::Space(None), "1") => Value::Field(self.field?, None).generator(0)?,
            (Value::Field(..) | Value::Polynomial(_), "0" | "1") => owner.generator(0)?,
            (Value::Group(_) | Value::List(_), _) => {
                return Some(self.numbered(owner, part.parse().ok()?));
            }
            _ => return None,
        };
        Some(self.made(Ok(value)))
    }

    /// Reads the brackets after a variable, or after a call of `function`. They make a member of
    /// the value, or choose one.
    fn applied(&mut self, parent: Value, function: &str) -> Parsed<Value> {
        // Elsewhere, to use one item of a list would pass for using them all.
        let may_index = self.makes_group || !function.is_empty();
        let argument = match (&parent, self.tokens.following()) {
            (&Value::Field(field, _), Symbol(b'[')) => match self.list(b']')? {
                rows @ Value::List(_) if rows.has_integers() => {
                    let matrix = value::matrix(&rows, field, None, Numbering::Residue);
                    return self.made(matrix.map(Value::matrix));
                }
                matrix @ Value::Element(..) => return Ok(matrix),
                names => names,
            },
            // OSCAR's `sub` returns the subgroup and its embedding.
            (Value::Group(_), Symbol(b'['))
                if function == "sub" && self.tokens.eat_any(&["[1]"]) =>
            {
                return Ok(parent);
            }
            (Value::List(items), Symbol(b'['))
                if may_index
                    && items.iter().all(|x| x.value.is_element())
                    && self.tokens.is_at("[0]") =>
            {
                self.tokens.source.advance(1);
                let number = self.tokens.source.natural()?;
                self.tokens.source.eat(b']');
                return self.numbered(&parent, usize::try_from(number).unwrap_or(usize::MAX));
            }
            (Value::Field(..) | Value::Group(_) | Value::Space(_), Symbol(b'(')) => {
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
            // Magma's `ExtensionField<F, x | x^2 + 1>` names its own indeterminate.
            if name == "ExtensionField"
                && close == b'>'
                && arguments.len() == 1
                && self.tokens.peek() == Token::Name
            {
                let x = Value::Polynomial(Polynomial::indeterminate(Number::Integer(1)));
                self.scope.define(&self.tokens.name()?, position, x);
                self.tokens.eat(b'|');
            }
            let argument = self.argument(matches!(function, Constructor::Collection), close);
            arguments.extend(argument.map_err(|error| match error.cause() {
                Cause::Limit { .. } if is_among(name, "Z GF FiniteField") => {
                    Cause::large_field().at(position)
                }
                _ => error,
            })?);
            self.charge(size_of::<Item>())?;
            if !matches!(self.tokens.peek(), Symbol(b',' | b'|' | b':')) {
                self.tokens.expect_close(close)?;
                break;
            }
            // Before Magma's bar, a set holds the points.
            if self.tokens.is_at("|") && matches!(function, Constructor::Group(_)) {
                arguments.retain(|argument| !matches!(argument.value, Value::Row(_)));
            }
            self.tokens.source.advance(1);
        }
        let value = self.evaluate(name, function, arguments, position)?;
        if !matches!(self.tokens.source.peek(), Some(b'(' | b'[')) {
            return Ok(value);
        }
        let Value::Element(_, counting @ Counting::Cycles { from_zero: true }) = value else {
            return self.applied(value, name);
        };
        // SymPy's `Permutation(0, 1)(2, 3)` is a product.
        let mut cycles = Cycles::default();
        while self.tokens.source.peek() == Some(b'(') {
            self.tokens.open()?;
            self.rest_of_cycle(&mut cycles)?;
        }
        let rest = Value::Element(self.here(cycles.product())?, counting);
        self.made(value.multiply(rest, &self.options))
    }

    /// Calls `function` at `position`, and adds what depends on the file's language.
    fn evaluate(
        &mut self,
        name: &str,
        function: Constructor,
        mut arguments: Vec<Item>,
        position: Position,
    ) -> Parsed<Value> {
        if let [
            Item {
                value: group @ Value::Group(items),
                ..
            },
            rest @ ..,
        ] = &arguments[..]
        {
            match (name.rsplit('.').next(), rest) {
                (Some("gens"), []) => {
                    let order = self.order_of(group)?.into_iter();
                    return self.made(Ok(Value::List(order.map(|at| items[at].clone()).collect())));
                }
                (
                    Some("gen"),
                    [
                        Item {
                            value: Value::Number(Number::Integer(number @ 0..)),
                            ..
                        },
                    ],
                ) => {
                    return self.numbered(group, *number as usize);
                }
                _ => {}
            }
        }
        let mut keyword = |key| {
            let at = arguments
                .iter()
                .position(|x| x.name.as_deref() == Some(key));
            let at = at.filter(|_| matches!(function, Constructor::Group(_)))?;
            Some(arguments.remove(at).value)
        };
        let (domain, canonicalize) = (keyword("domain="), keyword("canonicalize="));
        let value = function.call(name, arguments, &self.options);
        let value = self.made(Ok(value.map_err(|cause| cause.at(position))?))?;
        match &value {
            Value::Group(items) => {
                let checked = domain.map_or(Ok(()), |domain| check_domain(&domain, items));
                checked.map_err(|cause| cause.at(position))?;
                let keep = matches!(canonicalize, Some(Value::Number(Number::Integer(0))));
                self.note_sorting(items, keep);
            }
            &Value::Field(
                _,
                Some(Number::Scalar {
                    ring: field,
                    value: root,
                }),
            ) if root != field.primitive_power(1) => {
                let (order, exponent) = (
                    field.order(),
                    UnitLogarithms::new(field).of(root).unwrap_or(0),
                );
                let text =
                    format_args!("the root of this polynomial is read as Z({order})^{exponent}");
                self.notes.add(Guess::OwnField, position, text);
            }
            _ => {}
        }
        Ok(value)
    }

    /// Reads an argument, unless its keyword says that it does not matter. In a `record`, any
    /// keyword is the name of its value.
    fn argument(&mut self, record: bool, close: u8) -> Parsed<Option<Item>> {
        // Python spreads a list over the arguments with a star.
        self.tokens.eat(b'*');
        // Julia and PARI mark the name of a variable, as `:x` and `'x`.
        self.tokens.peek();
        let ends = self.tokens.is_at("'") && self.tokens.source.byte_ahead(2) == Some(b')');
        if ends || self.tokens.is_at(":") && !self.tokens.is_at(":=") && self.tokens.by_line {
            self.tokens.source.advance(1);
            return self.tokens.name().map(|_| None);
        }
        if self.tokens.peek() != Token::Name {
            return self.item().map(Some);
        }
        let (position, name) = (self.position(), self.tokens.name()?);
        if !(matches!(self.tokens.peek(), Symbol(b':' | b'=')) && self.tokens.eat_any(&[":=", "="]))
        {
            let first = self.named(name, position)?;
            return self.expression_from(first).map(Some);
        }
        if record || is_among(&name, "gens modulus domain canonicalize") {
            // The sign keeps a keyword apart from a variable of the same name.
            let name = Some(if record || name == "gens" {
                name
            } else {
                name + "="
            });
            let item = self.item()?;
            if name.as_deref() == Some("modulus=")
                && matches!(&item.value, Value::Text(x) if x != "conway")
            {
                let text = "the `modulus` is not written out: give the polynomial";
                return Err(Cause::invalid(text).at(position));
            }
            return Ok(Some(Item { name, ..item }));
        } else if !is_among(&name, IDLE_KEYWORDS) {
            return Err(
                Cause::Invalid(format!("the keyword `{name}` is not supported")).at(position),
            );
        }
        skip_argument(&mut self.tokens, close).map(|()| None)
    }
}

/// Checks that Sage's `domain` leaves the points of the `generators` as they were read.
fn check_domain(domain: &Value, generators: &[Item]) -> Result<(), Cause> {
    let is_ascending = match domain {
        Value::Row(points) => points.is_sorted_by_key(|x| x.as_integer()),
        Value::Tuple(points) => points.points().is_sorted(),
        _ => return Err(Cause::syntax("a domain of whole numbers", domain.kind())),
    };
    let has_images = |x: &Item| matches!(x.value, Value::Element(_, Counting::Images { .. }));
    if generators.iter().any(has_images) && !is_ascending {
        return Err(Cause::invalid(
            "lists of images need a domain in ascending order: write cycles",
        ));
    }
    Ok(())
}
