//! Reading words such as `U*R^-1*(U*"turn left")^2`, one to a line.

use super::program::Line;
use crate::error::format::{Cause, quote};
use crate::format::bounds::MAX_NESTING;
use crate::format::names::{Names, STATUSES, bare_length};

/// Tells whether a line that begins so is a word, or stands in place of one, rather than ATLAS text.
pub(super) fn is_word(line: &[u8], names: &Names) -> bool {
    let line = String::from_utf8_lossy(line);
    let (name, rest) = line.trim_start().split_at(bare_length(line.trim_start()));
    let is_named = names.all().iter().any(|own| own == name);
    match rest.trim_start().chars().next() {
        _ if is_status(&line) => true,
        Some('*' | '^') => !name.is_empty(),
        Some('"' | '(') => name.is_empty(),
        None | Some('#' | ';') => is_named,
        _ => false,
    }
}

fn is_status(line: &str) -> bool {
    STATUSES.contains(&line.split('#').next().unwrap_or_default().trim())
}

/// Returns the lines that compute the word and its value, or `None` for an answer that has no word.
pub(super) fn parse(text: &str, names: &Names) -> Result<Option<(Vec<Line>, usize)>, Cause> {
    if is_status(text) {
        return Ok(None);
    }
    let mut parser = Parser {
        rest: text,
        names,
        lines: Vec::new(),
    };
    let value = parser.product(0)?;
    parser.eat(';');
    match parser.rest.trim().is_empty() || parser.eat('#') {
        true => Ok(Some((parser.lines, value))),
        false => Err(parser.unexpected("`*` or the end of the word")),
    }
}

struct Parser<'a> {
    rest: &'a str,
    names: &'a Names,
    lines: Vec<Line>,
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

    fn push(&mut self, line: Line) -> usize {
        self.lines.push(line);
        self.names.all().len() + self.lines.len() - 1
    }

    fn product(&mut self, depth: usize) -> Result<usize, Cause> {
        let mut product = self.factor(depth)?;
        while self.eat('*') {
            let factor = self.factor(depth)?;
            product = self.push(Line::Multiply(product, factor));
        }
        Ok(product)
    }

    fn factor(&mut self, depth: usize) -> Result<usize, Cause> {
        let base = match self.eat('(') {
            true if depth == MAX_NESTING => return Err(Cause::limit("the nesting", MAX_NESTING)),
            true => {
                let inner = self.product(depth + 1)?;
                self.eat(')')
                    .then_some(inner)
                    .ok_or_else(|| self.unexpected("`)`"))?
            }
            false => self.generator()?,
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
        Ok(self.push(Line::Power(base, exponent)))
    }

    fn generator(&mut self) -> Result<usize, Cause> {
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
            .iter()
            .position(|own| *own == name)
            .ok_or_else(|| {
                let known: Vec<_> = self
                    .names
                    .all()
                    .iter()
                    .take(8)
                    .map(|x| quote(x.as_bytes()))
                    .collect();
                Cause::invalid(format!(
                    "no generator is called {}: the names begin {}, and --names gives others",
                    quote(name.as_bytes()),
                    known.join(", ")
                ))
            })
    }
}
