//! The grammar of lists and dictionaries.

use super::list::List;
use super::number::Number;
use super::parser::Parser;
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::{Item, Value};
use crate::error::format::Cause;
use crate::format::entries;
use crate::format::read::notes::Guess;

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
                Token::Number | Token::Name | Symbol(b'-') if of_numbers => Some(false),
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
            Value::Number(_) => size_of::<Number>(),
            _ => size_of::<Item>(),
        })?;
        let result = list.push(item);
        self.here(result).map(|()| true)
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
            (i64::from(last) - i64::from(first) + 1).max(0) as u64,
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
