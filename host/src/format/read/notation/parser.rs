//! The grammar of one expression, by recursive descent to a bounded depth.

use super::constructors::{self, Constructor};
use super::language::{Habit, not_evident};
use super::number::Number;
use super::scope::{Purpose, Scope};
use super::tokens::Token::{self, Symbol};
use super::tokens::{Parsed, Tokens, starts_name};
use super::value::{Item, Value};
use crate::error::format::{Cause, Position};
use crate::format::bounds::MAX_NUMBER_BITS;
use crate::format::entries::Domain;
use crate::format::read::notes::Notes;
use crate::format::read::options::Options;
use crate::format::read::source::{Source, is_blank};

pub(super) struct Parser<'a> {
    pub(super) tokens: Tokens<'a>,
    pub(super) scope: Scope,
    pub(super) options: Options,
    pub(super) notes: Notes,
    /// The field that the text has named for the rows that follow.
    pub(super) field: Option<Domain>,
    pub(super) purpose: Purpose,
    /// Whether nobody waits for an answer before the file ends.
    pub(super) patient: bool,
    /// Whether the current statement has called for a group.
    pub(super) makes_group: bool,
    /// Whether Sage has sorted the generators of some group, and whether it was told not to.
    pub(super) sorted: bool,
    pub(super) unsorted: bool,
    /// The line and the indentation of cycles that were answered, though they might have gone on.
    pub(super) unfinished: Option<(Position, usize)>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(source: Source<'a>, options: Options) -> Self {
        Self {
            tokens: Tokens::new(source),
            scope: Scope::default(),
            options,
            notes: Notes::default(),
            field: None,
            purpose: Purpose::Stream,
            patient: false,
            sorted: false,
            unsorted: false,
            unfinished: None,
            makes_group: false,
        }
    }

    #[inline]
    pub(super) fn position(&self) -> Position {
        self.tokens.source.position()
    }

    #[inline]
    pub(super) fn here<T>(&self, result: Result<T, Cause>) -> Parsed<T> {
        result.map_err(|cause| self.tokens.here(cause))
    }

    /// Counts a new value against the limit on memory.
    #[inline]
    pub(super) fn made(&mut self, value: Result<Value, Cause>) -> Parsed<Value> {
        let value = self.here(value)?;
        self.charge(value.bytes())?;
        Ok(value)
    }

    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) -> Parsed<()> {
        let result = self.scope.charge(bytes);
        self.here(result)
    }

    /// Reads an expression.
    #[inline]
    pub(super) fn item(&mut self) -> Parsed<Item> {
        let first = self.operand()?;
        self.expression_from(first)
    }

    /// Reads the rest of an expression whose `first` operand is known.
    #[inline]
    pub(super) fn expression_from(&mut self, first: Item) -> Parsed<Item> {
        if !matches!(
            self.tokens.following(),
            Symbol(b'+' | b'-' | b'*' | b'/' | b'^' | b'!' | b'.')
        ) {
            return Ok(first);
        }
        let mut sum = self.conjugate_from(first.value)?;
        while let Symbol(sign @ (b'+' | b'-')) = self.tokens.following() {
            let source = &mut self.tokens.source;
            // In `[1 -1]` there are two entries, but GAP breaks a long sum before such a term as `-2*E(4)`.
            if matches!((sign, &sum), (b'-', Value::Number(x)) if x.as_fraction().is_some())
                && source.byte_behind().is_some_and(is_blank)
                && source.byte_ahead(1).is_some_and(|x| x.is_ascii_digit())
                && (1..)
                    .map_while(|at| source.byte_ahead(at))
                    .find(|x| !matches!(x, b'0'..=b'9' | b'/'))
                    != Some(b'*')
            {
                break;
            }
            // A minus sign is left for the operand to take.
            source.advance(usize::from(sign == b'+'));
            let first = self.operand()?;
            let term = self.product_from(first.value)?.0;
            sum = self.here(sum.add(term))?;
        }
        Ok(Item::new(first.position, sum))
    }

    /// Reads a product, and the conjugations that Python does after it.
    #[inline]
    fn conjugate_from(&mut self, first: Value) -> Parsed<Value> {
        let (mut value, mut is_compound) = self.product_from(first)?;
        while self.is_at_loose_caret(&value) {
            self.tokens.source.advance(1);
            let first = self.operand()?;
            let (right, is_product) = self.product_from(first.value)?;
            let is_known = self
                .tokens
                .language
                .reading(|rules| rules.loose_caret)
                .is_some();
            if !is_known && (is_compound || is_product && right.is_element()) {
                let readings = "^ binds less tightly than * in Python, and more tightly in Sage";
                return Err(self.tokens.here(not_evident(readings)));
            }
            (value, is_compound) = (self.made(value.power(right, &self.options))?, true);
        }
        Ok(value)
    }

    /// Tells whether a `^` follows that may be Python's, which conjugates `base` by a permutation.
    #[inline]
    fn is_at_loose_caret(&mut self, base: &Value) -> bool {
        if !base.is_element()
            || self.tokens.following() != Symbol(b'^')
            || self.tokens.language.reading(|rules| rules.loose_caret) == Some(false)
        {
            return false;
        }
        let mut rest = self.tokens.source.line_ahead(1).iter();
        let next = rest.find(|byte| !b" \t(~".contains(byte));
        next.is_some_and(|&byte| starts_name(byte))
    }

    /// Reads a product, and tells whether it has several factors.
    fn product_from(&mut self, first: Value) -> Parsed<(Value, bool)> {
        let (mut product, mut has_several) = (self.power_from(first)?, false);
        // Maple multiplies with a dot.
        while let divides = self.eat_division()
            && (divides
                || self.tokens.eat_following(b'*')
                || product.is_element()
                    && self.tokens.language.has(Habit::Compares)
                    && !self.tokens.is_at(".\n")
                    && self.tokens.eat_following(b'.'))
        {
            let first = self.operand()?;
            let mut factor = self.power_from(first.value)?;
            if self.tokens.language.has(Habit::Composes) && factor.kind() == "a permutation" {
                std::mem::swap(&mut product, &mut factor);
            }
            (product, has_several) = (
                self.here(if divides {
                    product.divide(factor)
                } else {
                    product.multiply(factor, &self.options)
                })?,
                true,
            );
        }
        Ok((product, has_several))
    }

    pub(super) fn power_from(&mut self, base: Value) -> Parsed<Value> {
        let coerces = match self.tokens.following() {
            Symbol(b'!') => self.tokens.source.eat(b'!'),
            Symbol(b'^') if self.is_at_loose_caret(&base) => return Ok(base),
            Symbol(b'^' | b'*') if self.tokens.eat_any(&["^", "**"]) => false,
            _ => return Ok(base),
        };
        let negative = self.tokens.eat(b'-');
        let mut right = self.primary()?.value;
        if negative {
            right = self.here(right.negate())?;
        }
        self.made(if coerces {
            constructors::coerce(&base, right)
        } else {
            base.power(right, &self.options)
        })
    }

    /// Reads a primary. A minus sign or Python's `~` binds less tightly than a power.
    #[inline]
    pub(super) fn operand(&mut self) -> Parsed<Item> {
        let Symbol(sign @ (b'-' | b'~')) = self.tokens.peek() else {
            return self.primary();
        };
        self.tokens.source.advance(1);
        let base = self.primary()?;
        let value = self.power_from(base.value)?;
        let value = match sign {
            b'-' => value.negate(),
            _ => value.invert(&self.options),
        };
        Ok(Item::new(base.position, self.here(value)?))
    }

    /// Two strokes are Mathematica's call of a function.
    fn eat_division(&mut self) -> bool {
        self.tokens.following() == Symbol(b'/') && !self.tokens.is_at("//") && self.tokens.eat(b'/')
    }

    /// Reads a natural number of any length.
    #[inline]
    pub(super) fn natural(&mut self) -> Parsed<Number> {
        // A digit is more than three bits, so a number that is cut short here is beyond the limit.
        match self.tokens.source.long_digits(MAX_NUMBER_BITS / 3) {
            Some(digits) => self.here(Number::long(digits)),
            None => self.tokens.source.natural().map(Number::Integer),
        }
    }

    #[inline]
    pub(super) fn primary(&mut self) -> Parsed<Item> {
        let token = self.tokens.peek();
        let position = self.position();
        let value = match token {
            Token::Number => Value::Number(self.natural()?),
            Token::Name => {
                let name = self.tokens.name()?;
                return self.named(name, position);
            }
            Token::Text => {
                let text = self.tokens.text()?;
                self.made(Ok(Value::Text(text)))?
            }
            Symbol(b'(' | b'[') if self.is_at_side_by_side() => self.side_by_side()?,
            Symbol(b'(') => self.parentheses()?,
            Symbol(b'[') => self.list(b']')?,
            Symbol(b'{') => self.braces()?,
            // Magma writes a literal sequence as `\[ ... ]`.
            Symbol(b'\\') if self.tokens.is_at("\\[") => {
                self.tokens.source.advance(1);
                self.list(b']')?
            }
            Symbol(quote @ (b'"' | b'\'')) if self.tokens.quote.is_none() => self.quoted(quote)?,
            Symbol(b'<') if self.tokens.is_at("<<") => self.angle_matrix()?,
            Symbol(b'<') => self.call(
                "<",
                Constructor::Group(constructors::Generators::Any),
                b'>',
                None,
            )?,
            _ => {
                return Err(self
                    .tokens
                    .unexpected("a matrix, a permutation, a list or a number"));
            }
        };
        Ok(Item::new(position, value))
    }
}
