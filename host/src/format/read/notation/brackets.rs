//! The grammar of lists and dictionaries.

use super::constructors::coerce_all;
use super::language::Habit;
use super::list::List;
use super::number::Number;
use super::parser::Parser;
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::{self, Item, Value};
use crate::error::format::Cause;
use crate::format::entries;
use crate::format::read::notes::Guess;
use crate::format::read::source::LOOKAHEAD;

impl Parser<'_> {
    /// Reads an element or a row in quotes.
    pub(super) fn quoted(&mut self, quote: u8) -> Parsed<Value> {
        self.tokens.quote = Some(quote);
        let value = self.list(quote);
        self.tokens.quote = None;
        Ok(match value? {
            Value::List(mut items) if items.len() == 1 => items.remove(0).value,
            value => value,
        })
    }

    pub(super) fn list(&mut self, close: u8) -> Parsed<Value> {
        let list = List::new(self.position());
        self.tokens.open()?;
        self.rest_of_list(list, close)
    }

    pub(super) fn rest_of_list(&mut self, mut list: List, close: u8) -> Parsed<Value> {
        while self.list_item(&mut list, close)? {}
        self.here(list.finish())
    }

    /// Adds the next item of an open list to `list`, or closes it and returns false.
    #[inline]
    pub(super) fn list_item(&mut self, list: &mut List, close: u8) -> Parsed<bool> {
        let of_numbers = !list.numbers.is_empty();
        if list.begun {
            let commas = match self.tokens.peek() {
                Symbol(b',') => Some(true),
                Symbol(b';') if of_numbers => {
                    list.end_row();
                    self.tokens.source.advance(1);
                    list.commas
                }
                Symbol(b'.') if self.tokens.is_at("..") && !self.tokens.is_at("...") => {
                    return self.range(list, close);
                }
                Token::Number | Token::Name | Symbol(b'-') if of_numbers => {
                    let starts_line = self.tokens.starts_line();
                    if starts_line && self.tokens.language.has(Habit::RowsByLine) {
                        list.end_row();
                        list.commas
                    } else {
                        list.breaks
                            .extend(starts_line.then_some(list.numbers.len()));
                        Some(false)
                    }
                }
                Symbol(b'[') if !of_numbers => Some(false),
                _ => return self.tokens.expect_close(close).map(|()| false),
            };
            let is_mixed = list.commas.is_some() && list.commas != commas;
            let expected = "commas between all the items, or between none";
            let fault = is_mixed.then(|| self.tokens.unexpected(expected));
            // The fault costs the next item, after which the list goes on with commas.
            list.commas = list.commas.max(commas);
            self.tokens.source.eat(b',');
            fault.map_or(Ok(()), Err)?;
        }
        if self.tokens.close(close) {
            return Ok(false);
        } else if of_numbers && self.tokens.peek() == Symbol(b'[') {
            return Err(self.tokens.unexpected("a number"));
        }
        let mut item = self.item()?;
        if !self.tokens.by_line {
            // Neither GAP nor Magma has tuples.
            item.settle_cycle();
        }
        self.charge(match item.value {
            Value::Number(ref number) => size_of::<Number>() + number.bytes(),
            _ => size_of::<Item>(),
        })?;
        let result = list.push(item);
        self.here(result).map(|()| true)
    }

    /// Tells whether the bracket at the cursor ends its line, above rows as Sage prints them.
    #[inline]
    pub(super) fn is_at_side_by_side(&mut self) -> bool {
        let source = &mut self.tokens.source;
        if source.byte_ahead(1) != Some(b'\n') || source.byte_ahead(2) != Some(b'[') {
            return false;
        }
        let mut ahead = (3..LOOKAHEAD).map_while(|at| source.byte_ahead(at));
        ahead.find(|byte| b"[],;(\n".contains(byte)) == Some(b']')
            && (source.peek() == Some(b'(')
                || self.options.matrix_field().is_some()
                || source.line_ahead(2).windows(4).any(|gap| gap == b"]  ["))
    }

    /// Reads a list of matrices of which each line shows one row.
    pub(super) fn side_by_side(&mut self) -> Parsed<Value> {
        let close = if self.tokens.is_at("(") { b')' } else { b']' };
        self.tokens.open()?;
        let (mut matrices, mut complete, mut at) = (Vec::<Vec<Item>>::new(), 0, 0);
        let is_square =
            |rows: &Vec<Item>| matches!(&rows[0].value, Value::Row(row) if row.len() <= rows.len());
        while !self.tokens.close(close) {
            if self.tokens.source.starts_line() {
                complete += matrices[complete..]
                    .iter()
                    .take_while(|x| is_square(x))
                    .count();
                at = complete;
            }
            matrices.resize(matrices.len().max(at + 1), Vec::new());
            matrices[at].push(self.primary()?);
            self.charge(size_of::<Item>())?;
            at += 1;
            self.tokens.eat(b',');
        }
        let matrix = |rows: Vec<Item>| {
            let position = rows[0].position;
            let value = Value::list(rows).map_err(|cause| cause.at(position))?;
            Ok(Item::new(position, value))
        };
        let matrices: Vec<_> = matrices.into_iter().map(matrix).collect::<Parsed<_>>()?;
        // A matrix of integers lies over the field of those beside it.
        let mut shapes = matrices.iter().filter_map(|item| match &item.value {
            Value::Element(matrix, _) => Some(Value::Space(Some(matrix.shape()))),
            _ => None,
        });
        match shapes.next() {
            Some(space) => self.here(coerce_all(&space, &matrices)).map(Value::List),
            None => Ok(Value::List(matrices)),
        }
    }

    /// Reads Maple's `<<1,0>|<2,1>>`, whose vectors are columns, or `<<1|2>,<0|1>>`, whose are rows.
    pub(super) fn angle_matrix(&mut self) -> Parsed<Value> {
        let (position, mut vectors) = (self.position(), Vec::new());
        self.tokens.open()?;
        let of_columns = {
            let mut line = self.tokens.source.line_ahead(0).iter();
            line.find(|byte| b",|".contains(byte)) == Some(&b',')
        };
        let (inner, outer) = if of_columns {
            (b',', b'|')
        } else {
            (b'|', b',')
        };
        while vectors.is_empty() || self.tokens.eat(outer) {
            if self.tokens.peek() != Symbol(b'<') {
                return Err(self.tokens.unexpected("`<`"));
            }
            self.tokens.open()?;
            let mut vector = Vec::new();
            while vector.is_empty() || self.tokens.eat(inner) {
                match self.item()?.value {
                    Value::Number(number) => vector.push(number),
                    other => return self.here(Err(Cause::syntax("a number", other.kind()))),
                }
                self.charge(size_of::<Number>())?;
            }
            self.tokens.expect_close(b'>')?;
            vectors.push(vector);
        }
        self.tokens.expect_close(b'>')?;
        let n = self.here(value::square(
            &vectors.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        ))?;
        let entry = |i: usize, j: usize| {
            if of_columns {
                vectors[j][i].clone()
            } else {
                vectors[i][j].clone()
            }
        };
        let row = |i| Item::new(position, Value::Row((0..n).map(|j| entry(i, j)).collect()));
        self.made(Value::list((0..n).map(row).collect()))
    }

    /// Reads the rest of `[1 .. 4]`.
    fn range(&mut self, list: &mut List, close: u8) -> Parsed<bool> {
        self.tokens.source.advance(2);
        let last = self.item()?.value;
        let (&[Number::Integer(first)], Value::Number(Number::Integer(last))) =
            (&list.numbers[..], last)
        else {
            return Err(self.tokens.here(Cause::Program));
        };
        let length = self.here(entries::degree(
            last.saturating_sub(first).saturating_add(1).max(0) as u64,
        ))?;
        self.charge(length * size_of::<Number>())?;
        list.numbers = (first..=last).map(Number::Integer).collect();
        self.tokens.expect_close(close).map(|()| false)
    }

    /// Reads a dictionary, a set, or a list of Mathematica.
    pub(super) fn braces(&mut self) -> Parsed<Value> {
        let mut list = List::new(self.position());
        self.tokens.open()?;
        let Some(mut key) = self.key(&mut list)? else {
            return self.rest_of_list(list, b'}');
        };
        let (mut entries, mut name) = (Vec::new(), None);
        loop {
            let mut item = self.item()?;
            self.charge(size_of::<Item>() + key.len())?;
            match item.value {
                Value::Text(text) if key == "name" => name = Some(text),
                Value::Number(_) if key.bytes().all(|byte| byte.is_ascii_digit()) => {
                    let text = "this dictionary maps points to points: write its images as a list";
                    return Err(Cause::invalid(text).at(item.position));
                }
                _ if item.value.is_incidental() => {
                    let text = "the entries of a dictionary that hold no element are ignored";
                    self.notes.add(Guess::Ignored, item.position, text);
                }
                _ => {
                    item.name = Some(key);
                    entries.push(item);
                }
            }
            if !self.tokens.eat(b',') || self.tokens.peek() == Symbol(b'}') {
                self.tokens.expect_close(b'}')?;
                break;
            }
            let next = self.key(&mut list)?;
            key = next.ok_or_else(|| self.tokens.unexpected("a name and `:`"))?;
        }
        // `{"name": "U", "images": [..]}` is one move.
        if let [entry] = &mut entries[..] {
            entry.name = name.or(entry.name.take());
        }
        self.here(Value::List(entries).within_depth())
    }

    /// Reads a key and its colon. If no colon follows, what was read begins an item of `list`.
    fn key(&mut self, list: &mut List) -> Parsed<Option<String>> {
        let (token, position) = (self.tokens.peek(), self.position());
        let key = match token {
            Token::Name => self.tokens.name()?,
            Token::Text => self.tokens.text()?,
            Token::Number if self.tokens.is_at("0:") => self.tokens.source.natural()?.to_string(),
            _ => return Ok(None),
        };
        if self.tokens.eat(b':') {
            return Ok(Some(key));
        }
        let first = match token {
            Token::Name => self.named(key, position)?,
            _ => Item::new(position, Value::Text(key)),
        };
        let pushed = list.push(self.expression_from(first)?);
        self.here(pushed).map(|()| None)
    }
}
