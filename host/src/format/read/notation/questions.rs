//! Statements that ask `x in G`.

use super::ledger::Ledger;
use super::scope::Purpose;
use super::session::Command;
use super::skip::{Mention, skip_statement};
use super::state::Statements;
use super::tokens::Token::{self, Symbol};
use super::tokens::{Parsed, is_in_name};
use super::value::Item;
use crate::error::format::Cause;
use crate::format::read::notes::Guess;

impl Ledger<'_> {
    /// Hands out the `x` of `x in group`. A file of generators has no use for it.
    fn ask(&mut self, item: Item, group: &[String]) {
        self.parser.scope.commit_uses();
        if self.prompted {
            self.command = Command::Evaluated(Vec::new());
        }
        if self.parser.purpose == Purpose::Generators {
            let text = "ignored, like every question in a file of generators";
            self.parser.notes.add(Guess::Ignored, item.position, text);
        } else {
            let first = self.asked.get_or_insert_with(|| group.concat());
            if group != std::slice::from_ref(first) {
                let text = "every `in` is answered for the group of the generators";
                self.parser.notes.add(Guess::Question, item.position, text);
            }
            self.hand_out(item);
        }
    }
}

impl Statements<'_> {
    /// Reads the rest of `print("x: ", x in G)`.
    pub(super) fn printed_question(&mut self) -> Parsed<()> {
        let tokens = self.tokens();
        let is_call = tokens.source.byte_behind().is_some_and(is_in_name);
        if is_call && tokens.in_line() == Symbol(b'(') {
            tokens.open()?;
        }
        while tokens.peek() == Token::Text {
            tokens.text()?;
            tokens.eat(b',');
        }
        let first = self.ledger.parser.operand()?;
        self.rest_from(first)
    }

    /// Reads the rest of a statement after `item in`.
    pub(super) fn question(&mut self, item: Item) -> Parsed<()> {
        let (parser, mut names) = (&mut self.ledger.parser, Vec::new());
        let mut asks_more = false;
        skip_statement(&mut parser.tokens, self.start, false, |mention| {
            if let Mention::Used(name) = mention {
                _ = parser.scope.get(name);
                asks_more |= name == "in";
                names.truncate(1);
                names.push(name.to_owned());
            }
        });
        if asks_more {
            let text = "this asks several questions: give each a statement of its own";
            return Err(Cause::invalid(text).at(item.position));
        }
        self.close_table()?;
        self.started = true;
        self.ledger.ask(item, &names);
        Ok(())
    }
}
