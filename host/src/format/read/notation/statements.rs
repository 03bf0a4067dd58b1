//! Cutting a text into statements, and reading what begins one: a prompt, a label or a name.

use super::constructors::{Constructor, constant};
use super::ledger::{Purpose, Target};
use super::lines::{self, IDLE, SAGE_GROUP, SHOWS};
use super::session::Command;
use super::skip::{BLOCKS, Start, is_among, skip_statement};
use super::state::{Next, Statements};
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::Item;
use crate::error::format::Cause;
use crate::format::read::recognise::is_meataxe;

impl Statements<'_> {
    pub(in crate::format::read) fn next(&mut self) -> Parsed<Next> {
        loop {
            if let Some(found) = self.ledger.ready.queue.pop_front() {
                (self.given, self.started) = (true, true);
                return found.map(Next::Element);
            }
            match self.end {
                Some(Next::MeatAxe) => return Ok(Next::MeatAxe),
                Some(_) => {
                    return self
                        .excuse
                        .take()
                        .filter(|_| !self.given)
                        .map_or(Ok(Next::End), Err);
                }
                None => self.skip_rest(),
            }
            let step = match self.open {
                Some(_) => self.list_item(),
                None => self.statement(),
            };
            if let Err(error) = step {
                self.fault(error);
            }
        }
    }

    /// Reads a statement, or the start of one that is a list.
    fn statement(&mut self) -> Parsed<()> {
        let Some(token) = self.begin()? else {
            return Ok(());
        };
        if !self.started && self.table.is_none() && matches!(token, Token::Number | Token::Name) {
            let options = self.ledger.parser.options;
            if is_meataxe(self.source(), &options) {
                self.end = Some(Next::MeatAxe);
                return Ok(());
            }
        }
        if self.skip_prose(token)? {
            return Ok(());
        }
        if matches!(token, Token::Name | Token::Text | Token::Number) {
            let label = match self.tokens().eat_any(&[SAGE_GROUP]) {
                true => Some("generators".into()),
                false => lines::label(self.source()),
            };
            if let Some(label) = label {
                self.set_target(label, Vec::new(), true)?;
                return self.right_side();
            }
        }
        if token == Token::Number
            && let Some(number) = lines::row_number(self.source())
        {
            self.name_row(&number)?;
            return self.right_side();
        }
        match token {
            Token::Name => self.after_name(),
            _ => self.right_side(),
        }
    }

    /// Moves past separators and a prompt to the first token of a statement, if there is one.
    fn begin(&mut self) -> Parsed<Option<Token>> {
        let parser = &mut self.ledger.parser;
        (parser.scope.current, parser.makes_group) = (0, false);
        parser.scope.uses.clear();
        (parser.tokens.depth, parser.tokens.by_line) = (0, true);
        (self.in_row, self.named_row) = (false, false);
        self.head.clear();
        let (mut line_ends, mut empty_cell) = (0_usize, false);
        let token = loop {
            match self.tokens().in_line() {
                Token::LineEnd => {
                    self.source().advance_lines(1, 1);
                    (line_ends, empty_cell) = (line_ends + 1, false);
                }
                Symbol(b',' | b';') => {
                    empty_cell |= self.source().starts_line();
                    self.source().advance(1);
                }
                Token::Text if self.tokens().skip_docstring()? => {}
                Token::Text if self.tokens().is_at("\"\"") => {
                    empty_cell |= self.source().starts_line();
                    self.source().advance(2);
                }
                token => break token,
            }
        };
        let is_row = matches!(
            token,
            Token::Number | Token::Text | Symbol(b'[' | b'-' | b'.')
        );
        let keep_going = self.keep_going;
        if let Some((table, _)) = &mut self.table
            && (token == Token::End
                || table.field.is_none() && !is_row
                || keep_going && table.is_cut_off(line_ends.saturating_sub(1)))
        {
            self.close_table()?;
        }
        if token == Token::End {
            self.drop_target()?;
            self.ledger.finish();
            self.end = Some(Next::End);
            return Ok(None);
        }
        if line_ends > 0 || self.source().starts_line() {
            self.ledger.prompted = false;
            self.ledger.ready.in_gap |= self.tokens().is_at("gap>");
            if matches!(token, Token::Name | Symbol(b'>')) && self.tokens().eat_prompt() {
                (self.ledger.prompted, self.ledger.in_session) = (true, true);
                self.ledger.command = Command::None;
            }
        }
        let token = self.tokens().in_line();
        self.start = Start {
            position: self.source().position(),
            column: self.source().column(),
            token,
            prompted: self.ledger.prompted,
        };
        if empty_cell && token == Token::Number {
            self.in_row = true;
            return Err(self
                .tokens()
                .here(Cause::syntax("an entry", "an empty cell")));
        }
        Ok(Some(token).filter(|token| !matches!(token, Token::LineEnd | Token::End)))
    }

    pub(super) fn set_target(
        &mut self,
        name: String,
        generators: Vec<String>,
        is_label: bool,
    ) -> Parsed<()> {
        self.close_table()?;
        self.drop_target()?;
        self.target = Some(Target {
            name,
            position: self.start.position,
            generators,
            is_label,
        });
        Ok(())
    }

    /// Reads a statement that begins with a name.
    fn after_name(&mut self) -> Parsed<()> {
        let name = self.tokens().name()?;
        let parser = &mut self.ledger.parser;
        let is_known = parser.scope.index(&name).is_some()
            || Constructor::named(&name).is_some()
            || constant(&name).is_some()
            || name == "@perm";
        let is_word = |words| !is_known && is_among(&name, words);
        let is_keyword = ["return", IDLE, SHOWS, BLOCKS].into_iter().any(is_word);
        if !is_known && !is_keyword && self.eat_cell_border(&name)? {
            return self.right_side();
        }
        let generators = self.generator_names(&name)?;
        let is_comparison =
            self.ledger.ready.in_gap && self.ledger.parser.scope.is_defined(&name) && name != "z";
        let tokens = self.tokens();
        tokens.in_line();
        tokens.by_line = !tokens.eat_any(&[":="]);
        if !tokens.by_line || !is_comparison && !tokens.is_at("==") && tokens.eat_any(&["="]) {
            self.ledger.ready.in_gap |= !self.tokens().by_line;
            self.set_target(name.trim_end_matches('.').into(), generators, false)?;
            return self.right_side();
        } else if !generators.is_empty() {
            return Err(tokens.unexpected("`:=` after the names of generators"));
        }
        if (name == "Print" || is_word(SHOWS))
            && self.ledger.purpose != Purpose::Generators
            && lines::has_question(self.source().line_ahead(0))
        {
            return self.printed_question();
        } else if name == "return" || is_word(SHOWS) && self.ledger.prompted {
            self.tokens().peek();
            self.head = name;
            return self.right_side();
        } else if is_word(IDLE) || is_word(SHOWS) {
            skip_statement(&mut self.ledger.parser.tokens, self.start, false, |_| {});
            return Ok(());
        }

        self.head.clone_from(&name);
        let first = self.ledger.parser.named(name, self.start.position)?;
        self.rest_from(first)
    }

    /// Reads the `<x, y>` after `name` on the left of an assignment.
    fn generator_names(&mut self, name: &str) -> Parsed<Vec<String>> {
        let (parser, mut names) = (&mut self.ledger.parser, Vec::new());
        if Constructor::named(name).is_none() && parser.tokens.eat_following(b'<') {
            while parser.tokens.peek() == Token::Name {
                names.push(parser.tokens.name()?);
                parser.charge(size_of::<Item>())?;
                parser.tokens.eat(b',');
            }
            if !parser.tokens.source.eat(b'>') {
                return Err(parser
                    .tokens
                    .unexpected("the names of generators, then `> :=`"));
            }
        }
        Ok(names)
    }
}
