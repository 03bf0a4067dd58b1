//! Passing over text that is not read: to the end of an argument, an item, a statement or a block.

use super::tokens::Token::{self, Symbol};
use super::tokens::{Parsed, Tokens};
use crate::error::format::Position;

/// The words that open and close a block of statements.
pub(super) const BLOCKS: &str =
    "for while if elif else repeat function procedure def class with try except";
const NESTED_BLOCKS: &str = "for while if repeat function procedure";
const BLOCK_ENDS: &str = "od fi end until";

pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

/// How a statement begins, which helps to find the next one if this has lost a bracket.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub(super) position: Position,
    pub(super) column: u64,
    pub(super) token: Token,
    pub(super) prompted: bool,
}

/// A name that was passed over.
pub(super) enum Mention<'a> {
    Used(&'a str),
    /// It stands before `:=`, or before `=` if the flag is false.
    Assigned(&'a str, bool),
}

/// Consumes `token`, and returns it if it is a name. Faults are of no interest here.
fn consume(tokens: &mut Tokens<'_>, token: Token) -> Option<String> {
    match token {
        Token::Name => return tokens.name().ok(),
        Token::Text => _ = tokens.text(),
        Token::LineEnd => tokens.next_line(),
        Token::End => {}
        Symbol(quote @ (b'"' | b'\'')) if tokens.quote != Some(quote) => _ = tokens.text(),
        Token::Number | Symbol(_) => tokens.source.advance(1),
    }
    match token {
        Symbol(b'(' | b'[' | b'{') => tokens.depth += 1,
        Symbol(b')' | b']' | b'}') => tokens.depth = tokens.depth.saturating_sub(1),
        _ => {}
    }
    None
}

/// Skips to the comma or the `close` that ends an argument.
pub(super) fn skip_argument(tokens: &mut Tokens<'_>, close: u8) -> Parsed<()> {
    let depth = tokens.depth;
    loop {
        match tokens.peek() {
            Symbol(byte) if tokens.depth == depth && (byte == b',' || byte == close) => {
                return Ok(());
            }
            Token::End | Token::LineEnd => return Err(tokens.unexpected("the end of the call")),
            _ if tokens.depth < depth => return Err(tokens.unexpected("the end of the call")),
            token => _ = consume(tokens, token),
        }
    }
}

/// Skips to the end of an item of the outermost list, and tells whether the list goes on.
pub(super) fn skip_item(tokens: &mut Tokens<'_>) -> bool {
    loop {
        match tokens.peek() {
            Symbol(b',' | b']') if tokens.depth == 1 => return true,
            Token::End => return false,
            _ if tokens.depth == 0 => return false,
            token => _ = consume(tokens, token),
        }
    }
}

/// Skips the rest of the statement that has this `start`, or of the `block` that it opens.
/// Returns false if it ran into the end of the file.
pub(super) fn skip_statement(
    tokens: &mut Tokens<'_>,
    start: Start,
    block: bool,
    mut visit: impl FnMut(Mention<'_>),
) -> bool {
    let is_element = matches!(start.token, Symbol(b'(' | b'['));
    // Python's blocks end with their indentation, and those of the others with a word.
    let (mut blocks, mut indented) = (usize::from(block), false);
    let (mut last, mut subject) = (Token::LineEnd, String::new());
    let mut fresh = tokens.source.position() != start.position && tokens.source.starts_line();
    loop {
        let token = tokens.in_line();
        let (outside, column) = (tokens.depth == 0, tokens.source.column());
        if fresh && token != Token::LineEnd {
            let goes_on = matches!(last, Symbol(b',' | b'[' | b'(')) && start.token != Symbol(b'(');
            let is_next = match blocks {
                0 => tokens.by_line && token == start.token && !goes_on,
                _ => indented && outside && !start.prompted,
            };
            if is_next && column <= start.column || tokens.is_at_prompt() {
                return true;
            }
            fresh = false;
        }
        match token {
            Token::End => return outside && (blocks == 0 || indented || start.prompted),
            Token::LineEnd => {
                if outside && blocks == 0 && tokens.by_line && last != Symbol(b',') {
                    return true;
                }
                indented |= outside && last == Symbol(b':');
                fresh = true;
                tokens.next_line();
                continue;
            }
            Symbol(b';')
                if blocks == 0 && (outside || !tokens.by_line || start.token == Symbol(b'(')) =>
            {
                return true;
            }
            Symbol(b',') if outside && is_element => return true,
            Symbol(b'=') if outside && !tokens.eat_any(&["=="]) => {
                visit(Mention::Assigned(&subject, last == Symbol(b':')));
            }
            Symbol(b'=') if outside => continue,
            _ => {}
        }
        let after_end = subject == "end" && last == Token::Name;
        if let Some(name) = consume(tokens, token) {
            visit(Mention::Used(&name));
            if outside && blocks > 0 && !indented && !after_end {
                blocks += usize::from(is_among(&name, NESTED_BLOCKS));
                blocks -= usize::from(is_among(&name, BLOCK_ENDS));
            }
            if outside {
                subject = name;
            }
        }
        last = token;
    }
}
