//! A cursor over a decoded stream that knows its line. It reads only when it has nothing left, so
//! an element that has arrived in full is parsed without waiting for the next.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::decode::Decoder;
use crate::error::format::{Cause, FormatError, Position, quote};
use crate::format::bounds::MAX_VALUE_BYTES;

/// How much of a line can be inspected before it is consumed.
pub(super) const LOOKAHEAD: usize = 64 << 10;

/// How much consumed text is kept, so that a message can show its line.
const HISTORY: usize = 4 << 10;

const INEXACT: &str = ": floating-point entries must be whole numbers, so write exact ones, such as 1/2, Sqrt(2)/2 or E(8)";

pub(super) struct Source<'a> {
    decoder: Decoder<'a>,
    text: Vec<u8>,
    cursor: usize,
    /// The offset of `text` in the stream.
    discarded: u64,
    line: u64,
    /// The offset of the current line in the stream.
    line_start: u64,
    finished: bool,
    /// A failure to read looks like the end of the stream until `check` reports it.
    failure: Option<FormatError>,
}

impl<'a> Source<'a> {
    pub(super) fn new(input: impl Read + 'a) -> Self {
        Self {
            decoder: Decoder::new(input),
            text: Vec::new(),
            cursor: 0,
            discarded: 0,
            line: 1,
            line_start: 0,
            finished: false,
            failure: None,
        }
    }

    pub(super) fn is_binary(&mut self) -> bool {
        self.ahead(1);
        self.decoder.is_binary()
    }

    /// Reports a failure to read, which overrides whatever was made of the text before it.
    #[inline]
    pub(super) fn check(&mut self) -> Result<(), FormatError> {
        self.failure.take().map_or(Ok(()), Err)
    }

    pub(super) fn offset(&self) -> u64 {
        self.discarded + self.cursor as u64
    }

    /// Returns how much of the current line has been consumed.
    pub(super) fn column(&self) -> u64 {
        self.offset() - self.line_start
    }

    #[inline]
    pub(super) fn position(&self) -> Position {
        Position::Line(self.line)
    }

    /// Returns the position to blame for an error: at the end of the file, that of its last line.
    pub(super) fn blame(&self) -> Position {
        let past_end = self.finished && self.buffered().is_empty() && self.column() == 0;
        Position::Line((self.line - u64::from(past_end)).max(1))
    }

    /// Returns what can be consumed without reading.
    #[inline]
    pub(super) fn buffered(&self) -> &[u8] {
        &self.text[self.cursor..]
    }

    /// Returns at least `count` bytes, unless the stream ends first.
    #[inline]
    pub(super) fn ahead(&mut self, count: usize) -> &[u8] {
        if self.text.len() - self.cursor < count {
            self.fill(count);
        }
        self.buffered()
    }

    #[cold]
    fn fill(&mut self, count: usize) {
        if self.cursor > 2 * HISTORY {
            self.text.drain(..self.cursor - HISTORY);
            self.discarded += (self.cursor - HISTORY) as u64;
            self.cursor = HISTORY;
        }
        while self.buffered().len() < count && !self.finished {
            self.finished = !self.decoder.read(&mut self.text).unwrap_or_else(|error| {
                self.failure = Some(FormatError::new("", None, Cause::Io(error)));
                false
            });
        }
    }

    /// Returns the text that was consumed last.
    fn behind(&self) -> &[u8] {
        &self.text[self.cursor.saturating_sub(HISTORY)..self.cursor]
    }

    pub(super) fn byte_behind(&self) -> Option<u8> {
        self.behind().last().copied()
    }

    /// Returns what has been consumed of the current line, or the end of that.
    pub(super) fn line_behind(&self) -> &[u8] {
        let behind = self.behind();
        &behind[behind.len().saturating_sub(self.column() as usize)..]
    }

    /// Tells whether only blanks of the current line have been consumed.
    pub(super) fn starts_line(&self) -> bool {
        self.line_behind().iter().rev().all(|&byte| is_blank(byte))
    }

    /// Adds to `error` the text of its line, unless that began too long ago.
    #[cold]
    pub(super) fn illustrate(&mut self, error: FormatError) -> FormatError {
        let Some(Position::Line(line)) = error.position() else {
            return error;
        };
        let back = self.line.saturating_sub(line) as usize;
        let at_start = self.offset() <= HISTORY as u64;
        let mut lines = self.behind().rsplit(|&byte| byte == b'\n').skip(back);
        let Some(text) = lines.next().filter(|_| at_start || lines.next().is_some()) else {
            return error;
        };
        let mut text = text.to_vec();
        if back == 0 {
            text.extend(self.line_ahead(0));
        }
        error.showing(&text)
    }

    /// Returns the rest of the line from `skip` bytes ahead, or `LOOKAHEAD` bytes of it.
    pub(super) fn line_ahead(&mut self, skip: usize) -> &[u8] {
        let (mut end, limit) = (skip, skip + LOOKAHEAD);
        while end < limit {
            let text = self.ahead(end + 1);
            let fresh = text.get(end..text.len().min(limit)).unwrap_or_default();
            let newline = memchr::memchr(b'\n', fresh);
            end += newline.unwrap_or(fresh.len());
            if newline.is_some() || fresh.is_empty() {
                break;
            }
        }
        self.buffered().get(skip..end).unwrap_or_default()
    }

    /// Consumes `count` buffered bytes, among which no line ends.
    #[inline]
    pub(super) fn advance(&mut self, count: usize) {
        self.cursor += count;
    }

    /// Consumes `count` buffered bytes that are exactly the rest of `lines` lines.
    #[inline]
    pub(super) fn advance_lines(&mut self, count: usize, lines: usize) {
        self.cursor += count;
        self.line += lines as u64;
        self.line_start = self.offset();
    }

    /// Returns the next byte. Lines that GAP broke with a backslash are joined.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        match self.text.get(self.cursor) {
            Some(&byte) if byte != b'\\' => Some(byte),
            _ => self.peek_slowly(),
        }
    }

    #[cold]
    fn peek_slowly(&mut self) -> Option<u8> {
        loop {
            let byte = *self.ahead(1).first()?;
            if byte != b'\\' {
                return Some(byte);
            }
            let mut length = 1;
            while length < LOOKAHEAD && self.byte_ahead(length).is_some_and(is_blank) {
                length += 1;
            }
            if self.byte_ahead(length) != Some(b'\n') {
                return Some(byte);
            }
            self.advance_lines(length + 1, 1);
        }
    }

    pub(super) fn byte_ahead(&mut self, skip: usize) -> Option<u8> {
        self.ahead(skip + 1).get(skip).copied()
    }

    /// Consumes and returns the next byte if it is `wanted`.
    #[inline]
    pub(super) fn next_if(&mut self, wanted: impl FnOnce(u8) -> bool) -> Option<u8> {
        let byte = self.peek().filter(|&byte| wanted(byte))?;
        if byte == b'\n' {
            self.advance_lines(1, 1);
        } else {
            self.advance(1);
        }
        Some(byte)
    }

    #[inline]
    pub(super) fn eat(&mut self, wanted: u8) -> bool {
        self.next_if(|byte| byte == wanted).is_some()
    }

    #[inline]
    pub(super) fn skip_while(&mut self, unwanted: impl Fn(u8) -> bool) {
        while self.next_if(&unwanted).is_some() {}
    }

    /// Takes the rest of the line, which may be longer than the source looks ahead, and leaves the line end.
    pub(super) fn whole_line(&mut self) -> Result<Vec<u8>, FormatError> {
        let (start, mut line) = (self.position(), Vec::new());
        while let Some(byte) = self.next_if(|byte| byte != b'\n') {
            line.push(byte);
            if line.len() > MAX_VALUE_BYTES {
                return Err(Cause::limit("the length of the line", MAX_VALUE_BYTES).at(start));
            }
        }
        Ok(line)
    }

    /// Skips to the end of the line, and leaves the line end.
    pub(super) fn skip_line(&mut self) {
        while self.byte_ahead(0).is_some_and(|byte| byte != b'\n') {
            self.advance(1);
        }
    }

    /// Skips blanks and comments within a line, and returns the byte that follows.
    #[inline]
    pub(super) fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            match self.peek()? {
                byte if is_blank(byte) => self.advance(1),
                // Markdown has three backticks in the fence of a block, and one around a line.
                b'`' if self.line_ahead(0).starts_with(b"```") => self.skip_line(),
                b'`' => self.advance(1),
                b'#' if !is_error_cell(self.line_ahead(0)) => self.skip_line(),
                b'/' if self.byte_ahead(1) == Some(b'/') && !self.is_postfix() => self.skip_line(),
                b'/' if self.skip_comment(b'/') => {}
                byte => return Some(byte),
            }
        }
    }

    /// Tells Mathematica's `{...} // Transpose`, which changes the value, from a comment.
    #[cold]
    fn is_postfix(&mut self) -> bool {
        let before = self.line_behind().trim_ascii_end();
        let follows_list = matches!(before, [.., b'}'] | [.., b'}', b']']);
        let rest = self.line_ahead(2).trim_ascii();
        let words = ["Transpose", "Inverse", "Reverse"];
        follows_list
            && !rest.contains(&b' ')
            && words.iter().any(|x| rest.starts_with(x.as_bytes()))
    }

    /// Skips blanks, comments and line ends, and returns the byte that follows.
    #[inline]
    pub(super) fn skip_space(&mut self) -> Option<u8> {
        loop {
            match self.skip_blanks()? {
                b'\n' => self.advance_lines(1, 1),
                byte => return Some(byte),
            }
        }
    }

    /// Skips a comment such as `/* */` or `(* *)`, whose last byte is `close`, if one begins here.
    pub(super) fn skip_comment(&mut self, close: u8) -> bool {
        if self.byte_ahead(1) != Some(b'*') {
            return false;
        }
        let start = self.position();
        self.advance(2);
        while !(self.next_if(|_| true) == Some(b'*') && self.eat(close)) {
            if self.peek().is_none() {
                let cause = Cause::invalid("the comment is never closed");
                self.failure.get_or_insert(cause.at(start));
                break;
            }
        }
        true
    }

    /// Reads a natural number.
    #[inline]
    pub(super) fn natural(&mut self) -> Result<i64, FormatError> {
        let mut value = None;
        while let Some(digit) = self.next_if(|byte| byte.is_ascii_digit()) {
            let tens = value.unwrap_or(0_i64).checked_mul(10);
            value = tens.and_then(|tens| tens.checked_add((digit - b'0').into()));
            if value.is_none() {
                let cause = Cause::Limit {
                    what: "a number".into(),
                    limit: i64::MAX as u64,
                };
                return Err(cause.at(self.position()));
            }
        }
        match (value, self.peek()) {
            (None, _) => Err(self.unexpected("a number")),
            // Two dots make a range.
            (Some(value), Some(b'.')) if self.byte_ahead(1) == Some(b'.') => Ok(value),
            (Some(value), Some(b'.' | b'e' | b'E')) => self.floating_point(value),
            (Some(value), _) => Ok(value),
        }
    }

    /// Tells whether the digits at the cursor are too many for [`natural`](Self::natural).
    #[inline]
    pub(super) fn is_at_long_digits(&mut self) -> bool {
        (0..=i64::MAX.ilog10() as usize)
            .all(|at| self.byte_ahead(at).is_some_and(|x| x.is_ascii_digit()))
    }

    /// Takes such digits, but no more than `most`.
    #[inline]
    pub(super) fn long_digits(&mut self, most: usize) -> Option<Vec<u8>> {
        self.is_at_long_digits().then(|| {
            std::iter::from_fn(|| self.next_if(|x| x.is_ascii_digit()))
                .take(most)
                .collect()
        })
    }

    /// Reads the rest of a number such as `1.0` or `1e+01`, after its first `digits`.
    #[cold]
    fn floating_point(&mut self, digits: i64) -> Result<i64, FormatError> {
        let mut text = digits.to_string().into_bytes();
        loop {
            let signed = matches!(text.last(), Some(b'e' | b'E'));
            let wanted = |byte| {
                matches!(byte, b'0'..=b'9' | b'.' | b'e' | b'E')
                    || signed && matches!(byte, b'+' | b'-')
            };
            match self.next_if(wanted) {
                Some(byte) if text.len() < LOOKAHEAD => text.push(byte),
                _ => break,
            }
        }
        whole_number(&text)
            .ok_or_else(|| Cause::syntax("an integer", quote(&text) + INEXACT).at(self.position()))
    }

    /// Reads a number after an optional minus sign.
    #[inline]
    pub(super) fn integer(&mut self) -> Result<i64, FormatError> {
        let sign = if self.eat(b'-') { -1 } else { 1 };
        Ok(sign * self.natural()?)
    }

    /// Reports that the text at the cursor is not what was `expected`.
    #[cold]
    pub(super) fn unexpected(&mut self, expected: &str) -> FormatError {
        let found = match self.peek() {
            None => "the end of the file".into(),
            Some(b'\n') => "the end of the line".into(),
            Some(_) => {
                let after_digit = self.byte_behind().is_some_and(|x| x.is_ascii_digit());
                let rest = self.line_ahead(0);
                let mend = match rest {
                    [b'j' | b'i', b',' | b']' | b')' | b' ', ..] if after_digit => INEXACT,
                    [b'#', ..] => ", which is a spreadsheet's error: mend that cell",
                    // These bytes are Julia's `…` and `⋮`.
                    [b'.', b'.', b'.', ..]
                    | [b'<', ..]
                    | [0xe2, 0x80, 0xa6, ..]
                    | [0xe2, 0x8b, 0xae, ..] => {
                        ", which stands for entries that are left out: print them in full"
                    }
                    _ => "",
                };
                quote(rest) + mend
            }
        };
        Cause::syntax(expected, found).at(self.blame())
    }
}

/// Tells whether `text` begins with what a spreadsheet shows for a failed formula, in any language:
/// `#N/A`, `#DIV/0!`, `#WERT!`, or `###` for want of room.
#[cold]
pub(super) fn is_error_cell(text: &[u8]) -> bool {
    let ends_cell = |byte: &u8| is_blank(*byte) || b",;\"])".contains(byte);
    let (cell, rest) = text.split_at(text.iter().position(ends_cell).unwrap_or(text.len()));
    let in_row = matches!(rest, [b',' | b';' | b'\t', b'0'..=b'9' | b'"', ..]);
    // A row or a cycle that has been commented out is none.
    let is_shouted = matches!(cell, [b'#', b'A'..=b'Z' | b'#' | 0x80.., _, ..])
        && !cell
            .iter()
            .any(|x| x.is_ascii_lowercase() || b"([=".contains(x));
    let names = ["#N/A", "#N/D", "#N/B", "#NV"];
    is_shouted && (in_row || matches!(cell, [.., b'!' | b'?']))
        || names
            .iter()
            .any(|x| cell.eq_ignore_ascii_case(x.as_bytes()))
}

/// Parses a natural number in floating point, as spreadsheets and NumPy write them.
pub(super) fn whole_number(text: &[u8]) -> Option<i64> {
    let number: f64 = str::from_utf8(text).ok()?.parse().ok()?;
    let is_whole = number.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&number);
    is_whole.then_some(number as i64)
}

#[inline]
pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0b' | b'\x0c')
}

/// Opens a file, or standard input for `-`. Returns it after the name that messages give it. A `path` that is
/// no file and looks like elements, such as `(1,2,3), (1,2)`, is the text itself.
pub(crate) fn open(path: &Path) -> Result<(String, Box<dyn Read>), FormatError> {
    let name = name_of(path);
    let input: Box<dyn Read> = match path.to_string_lossy() {
        text if text == "-" => Box::new(io::stdin()),
        text if is_inline(path) => Box::new(io::Cursor::new(text.into_owned())),
        _ => Box::new(
            File::open(path).map_err(|error| FormatError::new(&name, None, Cause::Io(error)))?,
        ),
    };
    Ok((name, input))
}

/// Returns what messages call that which [`open`] reads.
pub(crate) fn name_of(path: &Path) -> String {
    match path.to_string_lossy() {
        text if text == "-" => "standard input".into(),
        _ if is_inline(path) => "the argument".into(),
        text => text.into_owned(),
    }
}

fn is_inline(path: &Path) -> bool {
    let text = path.to_string_lossy();
    let text = text.trim();
    let is_list = text.contains(',') && text.ends_with([')', ']', '}', '>', ';']);
    (text.starts_with(['(', '[']) || is_list) && !path.exists()
}

/// Tells whether `path` is a file that is all there, unlike standard input or a pipe.
pub(crate) fn is_stored(path: &Path) -> bool {
    path != Path::new("-") && path.is_file()
}

pub(super) const PROMPT: &[u8] = b"gap>";
