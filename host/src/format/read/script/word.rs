//! Reading words such as `U*R^-1*(U*"turn left")^2*[U,R]`, one to a line.

use crate::error::format::{Cause, quote};
use crate::format::bounds::MAX_NESTING;
use crate::format::names::{Names, STATUSES, bare_length};
use crate::program::lines::{Append, Program, Value};

/// Tells whether a line that begins so is a word, or stands in place of one, rather than ATLAS text.
pub(super) fn is_word(line: &[u8], names: &Names) -> bool {
    let line = String::from_utf8_lossy(line);
    let (name, rest) = line.trim_start().split_at(bare_length(line.trim_start()));
    let is_named = names.all().contains(name);
    match rest.trim_start().chars().next() {
        _ if is_status(&line) => true,
        Some('*' | '^') => !name.is_empty(),
        Some('"' | '(' | '[') => name.is_empty(),
        None | Some('#' | ';') => is_named,
        _ => false,
    }
}

/// Tells whether the line is an answer that has no word.
pub(super) fn is_status(line: &str) -> bool {
    STATUSES.contains(&line.split('#').next().unwrap_or_default().trim())
}

/// Returns the program of a word.
pub(crate) fn parse_word(text: &str, names: &Names) -> Result<Program, Cause> {
    let mut parser = Parser {
        rest: text,
        names,
        program: Program::new(names.all().len()),
    };
    let value = parser.product(0)?;
    parser.program.set_output(value);
    parser.eat(';');
    match parser.rest.trim().is_empty() || parser.eat('#') {
        true => Ok(parser.program),
        false => Err(parser.unexpected("`*` or the end of the word")),
    }
}

struct Parser<'a> {
    rest: &'a str,
    names: &'a Names,
    program: Program,
}

impl Parser<'_> {
    fn eat(&mut self, mark: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest
            .strip_prefix(mark)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn unexpected(&self, expected: &str) -> Cause {
        match self.rest.trim() {
            "" => Cause::syntax(expected, "the end of the line".to_owned()),
            rest => Cause::syntax(expected, quote(rest.as_bytes())),
        }
    }

    fn product(&mut self, depth: usize) -> Result<Value, Cause> {
        let mut product = self.factor(depth)?;
        while self.eat('*') {
            let factor = self.factor(depth)?;
            product = self.program.multiply(product, factor);
        }
        Ok(product)
    }

    /// Reads a product inside brackets, and the `mark` that ends it.
    fn until(&mut self, mark: char, depth: usize) -> Result<Value, Cause> {
        if depth == MAX_NESTING {
            return Err(Cause::limit("the nesting", MAX_NESTING));
        }
        let inner = self.product(depth + 1)?;
        (self.eat(mark).then_some(inner)).ok_or_else(|| self.unexpected(&format!("`{mark}`")))
    }

    fn factor(&mut self, depth: usize) -> Result<Value, Cause> {
        let base = if self.eat('(') {
            self.until(')', depth)?
        } else if self.eat('[') {
            let (x, y) = (self.until(',', depth)?, self.until(']', depth)?);
            self.program.commutator(x, y)
        } else {
            self.generator()?
        };
        if !self.eat('^') {
            return Ok(base);
        }
        let text = self.rest.trim_start();
        let end = text
            .find(|c: char| !c.is_ascii_digit() && c != '-')
            .unwrap_or(text.len());
        let exponent = text[..end]
            .parse()
            .map_err(|_| self.unexpected("an integer exponent"))?;
        self.rest = &text[end..];
        Ok(self.program.power(base, exponent))
    }

    fn generator(&mut self) -> Result<Value, Cause> {
        let (name, length) = match bare_length(self.rest) {
            0 => {
                let mut strings =
                    serde_json::Deserializer::from_str(self.rest).into_iter::<String>();
                let name = strings.next().and_then(Result::ok);
                (
                    name.ok_or_else(|| self.unexpected("a generator's name"))?,
                    strings.byte_offset(),
                )
            }
            length => (self.rest[..length].to_owned(), length),
        };
        self.rest = &self.rest[length..];
        self.names
            .all()
            .get_index_of(&name).map(|index| Some(index as u32))
            .ok_or_else(|| {
                let known: Vec<_> = self
                    .names
                    .all()
                    .iter()
                    .take(8)
                    .map(|x| quote(x.as_bytes()))
                    .collect();
                Cause::invalid(format!(
                    "no generator is called {}: the names begin {}, and the option `names` gives others",
                    quote(name.as_bytes()),
                    known.join(", ")
                ))
            })
    }
}
