//! Reading words, one to a line: products such as `U*R^-1*(U*"turn left")^2*[U,R]`, and moves such as
//! `U R' (U F)2 [R: U]`.

use crate::error::format::{Cause, quote};
use crate::format::bounds::MAX_NESTING;
use crate::format::names::{Names, STATUSES, bare_length};
use crate::program::lines::{Append, Program, Value};

/// The signs for an inverse after a move: the typewriter's, and what editors make of it.
const PRIMES: [char; 3] = ['\'', '’', '′'];

/// Tells whether a line that begins so is a word, or stands in place of one, rather than ATLAS text.
pub(super) fn is_word(line: &[u8], names: &Names) -> bool {
    let line = String::from_utf8_lossy(line);
    let (name, rest) = line.trim_start().split_at(bare_length(line.trim_start()));
    let is_named = names.all().contains(name);
    match rest.trim_start().chars().next() {
        _ if is_status(&line) => true,
        Some('*' | '^') => !name.is_empty(),
        Some('"' | '(' | '[') if name.is_empty() => true,
        None | Some('#' | ';') if is_named => true,
        _ => !INSTRUCTIONS.contains(&name) && begins_with_move(&line, names),
    }
}

const INSTRUCTIONS: [&str; 11] = [
    "inp", "mu", "iv", "pwr", "cp", "cj", "cjr", "com", "echo", "oup", "op",
];

/// Tells whether the first thing in `text`, after any opening brackets, is a generator or a power of one.
pub(in crate::format::read) fn begins_with_move(text: &str, names: &Names) -> bool {
    let mut parser = Parser::new(text.trim_start_matches(['(', '[', ' ', '\t']), names, true);
    parser.generator().is_ok()
}

/// Tells whether the line is an answer that has no word.
pub(super) fn is_status(line: &str) -> bool {
    STATUSES.contains(&line.split('#').next().unwrap_or_default().trim())
}

/// Returns the program of a word: a product if it can be read as one, and else moves.
pub(crate) fn parse_word(text: &str, names: &Names) -> Result<Program, Cause> {
    let product = Parser::new(text, names, false).whole();
    let has_signs = text.contains(['*', '^']);
    if product.is_ok() || has_signs && text.contains('[') {
        // The two notations differ about commutators, so they may not be mixed there.
        return product;
    }
    parse_moves(text, names)
}

/// The same as a puzzle's notation has it, in which `[x, y]` is x y x⁻¹ y⁻¹ and `[x: y]` is x y x⁻¹.
pub(in crate::format::read) fn parse_moves(text: &str, names: &Names) -> Result<Program, Cause> {
    Parser::new(text, names, true).whole()
}

struct Parser<'a> {
    rest: &'a str,
    names: &'a Names,
    program: Program,
    /// Whether the text is in the notation of moves.
    has_moves: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, names: &'a Names, has_moves: bool) -> Self {
        Self {
            rest: text,
            names,
            program: Program::new(names.all().len()),
            has_moves,
        }
    }

    fn whole(mut self) -> Result<Program, Cause> {
        let value = self.product(0)?;
        self.program.set_output(value);
        self.eat(';');
        match self.rest.trim().is_empty() || self.eat('#') || self.rest.starts_with("//") {
            true => Ok(self.program),
            false => Err(self.unexpected("`*` or the end of the word")),
        }
    }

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
        while self.eat('*') || self.has_moves && self.rest.starts_with(|c| !")],:;#/".contains(c)) {
            let factor = self.factor(depth)?;
            product = self.program.multiply(product, factor);
        }
        Ok(product)
    }

    /// Reads a product inside brackets, and returns it with the one of the `marks` that ends it.
    fn until(&mut self, marks: &[char], depth: usize) -> Result<(Value, char), Cause> {
        if depth == MAX_NESTING {
            return Err(Cause::limit("the nesting", MAX_NESTING));
        }
        let inner = self.product(depth + 1)?;
        match marks.iter().find(|&&mark| self.eat(mark)) {
            Some(&mark) => Ok((inner, mark)),
            None => Err(self.unexpected(&format!("`{}`", marks[0]))),
        }
    }

    fn factor(&mut self, depth: usize) -> Result<Value, Cause> {
        let base = if self.eat('(') {
            let (inner, _) = self.until(&[')'], depth)?;
            self.repeated(inner)?
        } else if self.eat('[') {
            let inner = self.bracket(depth)?;
            self.repeated(inner)?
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

    /// Reads the rest of a commutator or a conjugate.
    fn bracket(&mut self, depth: usize) -> Result<Value, Cause> {
        let (x, mark) = self.until(&[',', ':'][..=usize::from(self.has_moves)], depth)?;
        let (y, _) = self.until(&[']'], depth)?;
        if !self.has_moves {
            return Ok(self.program.commutator(x, y));
        }
        let x = self.program.invert(x);
        Ok(if mark == ':' {
            self.program.conjugate(y, x)
        } else {
            let y = self.program.invert(y);
            self.program.commutator(x, y)
        })
    }

    /// Reads the count and the prime that may follow a move.
    fn repeated(&mut self, base: Value) -> Result<Value, Cause> {
        if !self.has_moves {
            return Ok(base);
        }
        let rest = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let count: i128 = match &self.rest[..self.rest.len() - rest.len()] {
            "" => 1,
            digits => digits
                .parse()
                .map_err(|_| self.unexpected("a smaller count"))?,
        };
        self.rest = rest.strip_prefix(PRIMES).unwrap_or(rest);
        let sign = if self.rest.len() < rest.len() { -1 } else { 1 };
        Ok(self.program.power(base, sign * count))
    }

    /// Returns the length of the name that the next move begins with. A count cannot follow a digit.
    fn move_length(&self) -> usize {
        let ends = |c: char| c.is_whitespace() || "()[],:;#*^\"".contains(c);
        let whole = self.rest.split(ends).next().unwrap_or_default();
        let unprimed = whole.strip_suffix(PRIMES).unwrap_or(whole);
        let uncounted = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
        let mut readings = [whole, unprimed, uncounted].into_iter();
        (readings.find(|&name| self.names.all().contains(name))).map_or(whole.len(), str::len)
    }

    fn generator(&mut self) -> Result<Value, Cause> {
        let length = if self.has_moves {
            self.move_length()
        } else {
            bare_length(self.rest)
        };
        let (name, length) = match length {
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
        let index = self.names.index(&name).map_err(Cause::invalid)?;
        self.repeated(Some(index as u32))
    }
}
