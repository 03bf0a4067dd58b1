//! The tokens that all notations share. Looking at one consumes only the blanks and comments before
//! it, so a message can quote the text from there, and no more is read than is needed.

use super::language::{Habit, Language};
use crate::error::format::{Cause, FormatError, Position};
use crate::format::bounds::MAX_NESTING;
use crate::format::read::source::{LOOKAHEAD, Source, is_blank};

pub(super) type Parsed<T> = Result<T, FormatError>;

/// The longest name.
const MAX_NAME: usize = 1023;

/// What begins a command in a pasted session. A `0` stands for a number.
const PROMPTS: [&str; 13] = [
    "gap>",
    "brk>",
    "sage:",
    "julia>",
    ">>>",
    ">>",
    ">",
    "? ",
    "gp >",
    "(0:0) gp >",
    "octave:0>",
    "In[0]:=",
    "In [0]:",
];

/// What begins a reply.
const REPLIES: [&str; 3] = ["Out[0]=", "Out[0]:", "%0 ="];

/// What goes on with a command. The last is IPython's.
const CONTINUATIONS: [&str; 4] = [">", "....:", "...", "   ...:"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token {
    End,
    LineEnd,
    Number,
    Name,
    /// A string. The quotes around an element, as a spreadsheet saves it, are symbols instead.
    Text,
    Symbol(u8),
}

pub(super) struct Tokens<'a> {
    pub(super) source: Source<'a>,
    pub(super) language: Language,
    /// How many brackets are open. After a fault, as many as were open there.
    pub(super) depth: usize,
    /// Whether a line end outside brackets ends the statement, as it does unless that has `:=`.
    pub(super) by_line: bool,
    /// The quote that is open around an element.
    pub(super) quote: Option<u8>,
    /// The last line that went on with the one before.
    joined: Option<Position>,
}

pub(super) fn starts_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || matches!(byte, b'_' | b'$' | b'@' | 0x80..)
}

pub(super) fn is_in_name(byte: u8) -> bool {
    starts_name(byte) || matches!(byte, b'0'..=b'9' | b'.' | b'\'')
}

impl<'a> Tokens<'a> {
    pub(super) fn new(source: Source<'a>) -> Self {
        Self {
            source,
            language: Language::UNKNOWN,
            depth: 0,
            by_line: true,
            quote: None,
            joined: None,
        }
    }

    /// Returns the next token of this line.
    #[inline]
    pub(super) fn in_line(&mut self) -> Token {
        loop {
            return match self.source.skip_blanks() {
                None => Token::End,
                Some(b'\n') => Token::LineEnd,
                Some(b'0'..=b'9') => Token::Number,
                Some(b'(') if self.skip_comment() => continue,
                Some(quote @ (b'"' | b'\'')) if self.is_text(quote) => Token::Text,
                Some(b'%' | b'\\' | b'.') if self.skip_line_comment() => continue,
                Some(b':') if self.ends_statement() => Token::Symbol(b';'),
                Some(byte) if starts_name(byte) => Token::Name,
                Some(byte) => Token::Symbol(byte),
            };
        }
    }

    /// Skips a comment of MATLAB or PARI, or the `...` with which MATLAB joins two lines.
    #[cold]
    fn skip_line_comment(&mut self) -> bool {
        let is_matlab = self.language.has(Habit::Percent);
        if is_matlab && self.depth > 0 && self.is_at("...") {
            if !self.source.line_ahead(3).trim_ascii().is_empty() {
                return false;
            }
            self.source.skip_line();
            self.source.eat(b'\n');
            self.joined = Some(self.source.position());
            return true;
        }
        let found = self.is_at(r"\\") || is_matlab && self.is_at("%");
        found.then(|| self.source.skip_line()).is_some()
    }

    /// Tells whether the cursor is at the start of a line that is not joined to the one before.
    pub(super) fn starts_line(&self) -> bool {
        self.source.starts_line() && self.joined != Some(self.source.position())
    }

    /// Tells whether the colon at the cursor is Maple's silent semicolon.
    #[cold]
    fn ends_statement(&mut self) -> bool {
        self.depth == 0 && self.language.has(Habit::Colons) && !self.is_at(":=")
    }

    /// Skips Mathematica's `(* *)`, which Python's `f(*list)` is not.
    fn skip_comment(&mut self) -> bool {
        self.source.byte_ahead(1) == Some(b'*')
            && !self.source.byte_behind().is_some_and(is_in_name)
            && self.source.skip_comment(b')')
    }

    /// Tells whether `quote` begins a string other than numbers in brackets or in a row.
    fn is_text(&mut self, quote: u8) -> bool {
        if self.quote.is_some() {
            return false;
        }
        let mut structured = false;
        for at in 1..LOOKAHEAD {
            match self.source.byte_ahead(at) {
                Some(b'0'..=b'9' | b'-' | b'.') => {}
                Some(b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',') => structured |= at > 1,
                Some(byte) if is_blank(byte) => structured |= self.is_between_digits(at),
                end => return !(structured && end == Some(quote)),
            }
        }
        !structured
    }

    fn is_between_digits(&mut self, at: usize) -> bool {
        let mut is_digit = |at| {
            self.source
                .byte_ahead(at)
                .is_some_and(|x| x.is_ascii_digit())
        };
        is_digit(at - 1) && is_digit(at + 1)
    }

    /// Returns the next token, past line ends and the prompts that go on with a command.
    #[inline]
    pub(super) fn peek(&mut self) -> Token {
        loop {
            match self.in_line() {
                Token::LineEnd if self.quote.is_none() => self.next_line(),
                token => return token,
            }
        }
    }

    pub(super) fn next_line(&mut self) {
        self.source.advance_lines(1, 1);
        // A `>` alone closes a Magma constructor.
        let closes = self.depth > 0
            && self.source.peek() == Some(b'>')
            && matches!(
                self.source.line_ahead(1).trim_ascii(),
                [] | [b';' | b'>', ..]
            );
        if !closes {
            self.eat_any(&CONTINUATIONS);
        }
    }

    /// Returns the token that may continue a complete value.
    #[inline]
    pub(super) fn following(&mut self) -> Token {
        if self.by_line && self.depth == 0 {
            self.in_line()
        } else {
            self.peek()
        }
    }

    #[inline]
    pub(super) fn eat(&mut self, symbol: u8) -> bool {
        self.peek() == Token::Symbol(symbol) && self.source.eat(symbol)
    }

    /// Consumes `symbol` if it may continue a complete value.
    #[inline]
    pub(super) fn eat_following(&mut self, symbol: u8) -> bool {
        self.following() == Token::Symbol(symbol) && self.source.eat(symbol)
    }

    /// Returns the length of the text at the cursor if it is `pattern`, where `0` is any number.
    fn length_of(&mut self, pattern: &str) -> Option<usize> {
        let mut length = 0;
        for wanted in pattern.bytes() {
            let fits = |byte: u8| byte == wanted || wanted == b'0' && byte.is_ascii_digit();
            self.source.byte_ahead(length).filter(|&byte| fits(byte))?;
            length += 1;
            while wanted == b'0' && length < 16 && self.source.byte_ahead(length).is_some_and(fits)
            {
                length += 1;
            }
        }
        Some(length)
    }

    pub(super) fn is_at(&mut self, pattern: &str) -> bool {
        self.length_of(pattern).is_some()
    }

    /// Consumes the first of `patterns` that stands at the cursor.
    pub(super) fn eat_any(&mut self, patterns: &[&str]) -> bool {
        let length = patterns.iter().find_map(|pattern| self.length_of(pattern));
        length
            .inspect(|&length| self.source.advance(length))
            .is_some()
    }

    /// Tells whether a new command begins at the cursor.
    pub(super) fn is_at_prompt(&mut self) -> bool {
        let mut commands = PROMPTS.iter().filter(|x| !CONTINUATIONS.contains(x));
        commands.any(|prompt| self.is_at(prompt))
    }

    /// Consumes a prompt, and tells whether it was one for a command.
    pub(super) fn eat_prompt(&mut self) -> bool {
        !self.eat_any(&REPLIES) && self.eat_any(&PROMPTS)
    }

    /// Consumes an opening bracket.
    pub(super) fn open(&mut self) -> Parsed<()> {
        if self.depth >= MAX_NESTING {
            return Err(self.here(Cause::limit("the depth of nesting", MAX_NESTING)));
        }
        self.source.advance(1);
        self.depth += 1;
        Ok(())
    }

    /// Consumes the closing `bracket`, if that comes next.
    #[inline]
    pub(super) fn close(&mut self, bracket: u8) -> bool {
        let found = self.eat(bracket);
        self.depth -= usize::from(found);
        found
    }

    /// Consumes the closing `bracket`, which is due unless a comma goes on with the items.
    pub(super) fn expect_close(&mut self, bracket: u8) -> Parsed<()> {
        if self.close(bracket) {
            return Ok(());
        }
        Err(self.unexpected(&format!("`,` or `{}`", char::from(bracket))))
    }

    pub(super) fn here(&self, cause: Cause) -> FormatError {
        cause.at(self.source.blame())
    }

    pub(super) fn unexpected(&mut self, expected: &str) -> FormatError {
        self.source.unexpected(expected)
    }

    /// Reads the name at the cursor.
    pub(super) fn name(&mut self) -> Parsed<String> {
        let mut name = Vec::new();
        // Maple's `a.b` is a product.
        let has_dots = !self.language.has(Habit::Colons);
        while let Some(byte) = self
            .source
            .next_if(|x| is_in_name(x) && (has_dots || x != b'.'))
        {
            name.push(byte);
            // This is how Maple names a function with its package.
            if name == b"GroupTheory" && self.eat_any(&[":-"]) {
                name.clear();
            }
            if name.len() > MAX_NAME {
                return Err(self.here(Cause::limit("the length of a name", MAX_NAME)));
            }
        }
        Ok(text_of(name))
    }

    /// Reads the string at the cursor, and returns its first `LOOKAHEAD` bytes.
    pub(super) fn text(&mut self) -> Parsed<String> {
        let quote = self.source.next_if(|_| true);
        let mut text = Vec::new();
        // Only Magma's strings, which stand in statements with `:=`, have line ends in them.
        let by_line = self.by_line;
        loop {
            let byte = match self.source.next_if(|byte| byte != b'\n' || !by_line) {
                byte if byte == quote => return Ok(text_of(text)),
                Some(b'\\') => self.escape(&mut text),
                Some(byte) => Some(byte),
                None => return Err(self.unexpected("the quote that ends a string")),
            };
            text.truncate(LOOKAHEAD);
            text.extend(byte);
        }
    }

    /// Skips a docstring of Python, unless the three quotes are a spreadsheet's around an element.
    pub(super) fn skip_docstring(&mut self) -> Parsed<bool> {
        let Some(quotes) = [r#"""""#, "'''"].into_iter().find(|x| self.is_at(x)) else {
            return Ok(false);
        };
        let is_words = |byte: u8| starts_name(byte) || byte.is_ascii_whitespace();
        if !self.source.byte_ahead(3).is_some_and(is_words) {
            return Ok(false);
        }
        let start = self.source.position();
        self.source.advance(3);
        while !self.eat_any(&[quotes]) {
            let unclosed = || Cause::invalid("the string is never closed").at(start);
            self.source.next_if(|_| true).ok_or_else(unclosed)?;
        }
        Ok(true)
    }

    /// Reads what follows a backslash. JSON's `\u00e9` is added to `text`, and a byte is returned.
    fn escape(&mut self, text: &mut Vec<u8>) -> Option<u8> {
        match self.source.next_if(|_| true)? {
            b'u' => {}
            b'n' => return Some(b'\n'),
            b'r' => return Some(b'\r'),
            b't' => return Some(b'\t'),
            byte => return Some(byte),
        }
        let digits = (0..4).map_while(|_| self.source.next_if(|byte| byte.is_ascii_hexdigit()));
        let code = u32::from_str_radix(&text_of(digits.collect()), 16).ok();
        let character = code.and_then(char::from_u32).unwrap_or('\u{fffd}');
        text.extend(character.encode_utf8(&mut [0; 4]).bytes());
        None
    }
}

#[inline]
fn text_of(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into())
}
