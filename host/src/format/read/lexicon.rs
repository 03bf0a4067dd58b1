//! Elements that are given as words in the generators.

use std::borrow::Cow;

use super::located::Located;
use super::recognise::looks_like_data;
use super::script::{begins_with_move, parse_moves, parse_word};
use super::source::{LOOKAHEAD, Source};
use crate::element::{Ambient, Compacting, Element};
use crate::error::format::{Cause, FormatError};
use crate::format::names::Names;
use crate::program::lines::Program;
use crate::program::substitution::narrowed;

/// A line of bare names is a title if one of so many lines after it holds data.
const TITLE_LINES: usize = 16;

/// What the names in a word stand for.
pub(crate) struct Lexicon<'a> {
    pub(super) names: Names,
    /// The generators, and then any other moves of a puzzle.
    pub(super) values: Cow<'a, [Element]>,
    pub(super) generators: usize,
    /// Whether a word with no `*` or `^` is always in the notation of moves.
    pub(super) prefers_moves: bool,
}

fn is_remark(line: &[u8]) -> bool {
    matches!(line.trim_ascii_start(), [] | [b'#', ..] | [b'/', b'/', ..])
}

impl Lexicon<'_> {
    fn parse(&self, text: &str) -> Result<Program, Cause> {
        match self.prefers_moves && !text.contains(['*', '^']) {
            true => parse_moves(text, &self.names),
            false => parse_word(text, &self.names),
        }
    }

    /// Returns the value of a word, and its program if it needs only the generators.
    pub(super) fn read(&self, text: &str) -> Result<(Element, Option<Program>), Cause> {
        let program = self.parse(text)?;
        let shape = self.values.first().ok_or(Cause::Empty)?.shape();
        let ambient = Ambient::new(shape).map_err(|error| Cause::invalid(error.to_string()))?;
        let value = program.value(&Compacting(&ambient), &self.values);
        Ok((value, narrowed(&program, self.generators)))
    }

    /// Tells whether a line is meant as a word, though it may have faults.
    fn is_meant(&self, line: &str) -> bool {
        let code = line.split('#').next().unwrap_or_default();
        let is_plain = || !code.contains(['=', ':']) && !looks_like_data(code.as_bytes());
        let is_word = || line.len() == LOOKAHEAD || self.parse(line).is_ok() || is_plain();
        code.contains(char::is_alphabetic) && begins_with_move(line, &self.names) && is_word()
    }

    /// Tells whether the next thing in a `source` is a word. Nothing is consumed.
    pub(super) fn comes_next(&self, source: &mut Source<'_>) -> bool {
        let mut skip = 0;
        while skip < LOOKAHEAD
            && source.byte_ahead(skip).is_some()
            && is_remark(source.line_ahead(skip))
        {
            skip += source.line_ahead(skip).len() + 1;
        }
        let line = String::from_utf8_lossy(source.line_ahead(skip)).into_owned();
        let is_first = source.offset() == 0;
        let is_sure = || line.contains(['*', '^', '\'']) && self.parse(&line).is_ok();
        // Only what has arrived is looked at, since someone may be waiting for the answer.
        let later = source.buffered().get(skip..).unwrap_or_default();
        let mut later = later.split(|&byte| byte == b'\n').skip(1).take(TITLE_LINES);
        let is_data =
            |line: &[u8]| looks_like_data(line) && !self.is_meant(&String::from_utf8_lossy(line));
        match is_first {
            true => self.is_meant(&line) && (is_sure() || !later.any(is_data)),
            // After a word, only a line of data begins another notation.
            false => !line.is_empty() && !is_data(line.as_bytes()),
        }
    }

    /// Reads the word that comes next.
    pub(super) fn next(&self, source: &mut Source<'_>) -> Result<Located, FormatError> {
        while is_remark(source.line_ahead(0)) && source.byte_ahead(0).is_some() {
            source.skip_line();
            source.eat(b'\n');
        }
        let (position, line) = (source.position(), source.whole_line()?);
        let read = self.read(&String::from_utf8_lossy(&line));
        let (element, word) = read.map_err(|cause| cause.at(position))?;
        Ok(Located {
            word: word.map(Box::new),
            ..Located::new(element, position)
        })
    }
}
