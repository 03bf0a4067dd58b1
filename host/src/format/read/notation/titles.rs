//! Lines that hold no element: titles, headings, and replies in words.

use super::lines::{self, SAGE_GROUP};
use super::scope::Claim;
use super::state::Statements;
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::{Item, Value};
use crate::error::format::{Cause, quote};
use crate::format::read::notes::Guess;
use crate::format::read::source::LOOKAHEAD;

impl Statements<'_> {
    /// Skips a title, or a reply in words, and tells whether there was one.
    pub(super) fn skip_prose(&mut self, token: Token) -> Parsed<bool> {
        let (is_reply, position) = (self.ledger.is_reply(), self.start.position);
        let is_word = matches!(token, Token::Name | Token::Text);
        if is_word && self.ledger.asked.is_some() && self.table.is_none() {
            let line = self.source().line_ahead(0).trim_ascii();
            if matches!(line, b"true" | b"false" | b"True" | b"False") {
                self.source().skip_line();
                return Ok(true);
            }
        }
        let is_free = !self.started || is_reply || self.after_matrix && is_word;
        if self.ledger.prompted
            || self.table.is_some()
            || matches!(token, Symbol(b'(' | b'[' | b'{'))
            || !(is_free || is_word && self.title.is_some())
        {
            return Ok(false);
        }
        let source = &mut self.ledger.parser.tokens.source;
        let line = source.line_ahead(0);
        let has = |word: &str| memchr::memmem::find(line, word.as_bytes()).is_some();
        let word = lines::first_word(line.strip_prefix(b"\"").unwrap_or(line)).0;
        if lines::is_symmetry_operator(line) {
            self.in_row = true;
            return Err(Cause::ring(
                "a symmetry operator, which is an affine map over the rationals,",
            )
            .at(position));
        } else if self.ledger.in_session && token == Symbol(b'<') {
            // GAP abbreviates large things in this way.
            if has("matrix") && !has("group") && self.ledger.command.shown().is_empty() {
                return Err(source.unexpected("an element in full, as `Print` shows it"));
            }
            source.skip_while(|byte| byte != b'>');
        } else if is_reply && !self.ledger.command.shown().is_empty() && has(SAGE_GROUP) {
            // Sage has sorted the generators that the command gave it.
        } else if !(is_free || self.title.as_deref() == Some(word)) || !lines::is_prose(line) {
            return Ok(false);
        } else if !is_reply {
            let (text, word) = (quote(line), word.to_owned());
            let error = Cause::Unrecognised(text.clone()).at(position);
            if line.len() == LOOKAHEAD || line.contains(&0) {
                return Err(error);
            }
            self.excuse.get_or_insert(error);
            self.title = Some(word);
            self.notes().add(
                Guess::Title,
                position,
                format_args!("{text} is skipped as a title"),
            );
        }
        self.source().skip_line();
        self.ledger.answer_in_words();
        Ok(true)
    }

    /// Gives up a name that stood alone on its line, and that no value has followed.
    pub(super) fn drop_target(&mut self) -> Parsed<()> {
        let Some(target) = self.target.take() else {
            return Ok(());
        };
        let (name, position) = (quote(target.name.as_bytes()), target.position);
        if !target.is_label && self.started {
            let fault = Cause::syntax(format!("a value for {name}"), "none").at(position);
            let item = Item::new(position, Value::Fault(fault));
            return self.ledger.hold(item, true, Claim::None);
        }
        let text = format_args!("{name} is skipped as a title");
        self.notes().add(Guess::Title, position, text);
        Ok(())
    }
}
