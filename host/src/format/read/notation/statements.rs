//! Cutting a text into statements, and reading what begins one: a prompt, a label or a name.

use super::constructors::{Constructor, constant};
use super::headings::Heading;
use super::language::{Habit, Language};
use super::ledger::Target;
use super::lines::{self, IDLE, SAGE_GROUP, SHOWS};
use super::rows::OTHER_COLUMNS;
use super::scope::Purpose;
use super::session::Command;
use super::skip::{BLOCKS, Start, is_among, skip_statement};
use super::state::{Next, Statements};
use super::tokens::Parsed;
use super::tokens::Token::{self, Symbol};
use super::value::Item;
use crate::error::format::{Cause, Position};
use crate::format::read::recognise::is_meataxe;
use crate::format::read::source::LOOKAHEAD;

/// How far into a stream its lines are weighed as signs of a language.
const EVIDENCE: u64 = 4 << 10;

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
        if matches!(token, Token::Name | Token::Number | Symbol(b'[')) && self.display()? {
            return Ok(());
        }
        // A phrase has a letter, so it need not be looked for in a row of numbers.
        let is_phrase = token == Token::Name
            || token == Token::Number
                && (self.table.is_none() && !self.started
                    || self.ledger.parser.purpose == Purpose::Generators);
        if (self.heading.margin > 0 || is_phrase)
            && self.source().starts_line()
            && self.eat_margin()?
        {
            return self.right_side();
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

    /// Settles the language from the start of a file. A stream shows it one line at a time.
    fn weigh_evidence(&mut self) {
        let parser = &mut self.ledger.parser;
        let (source, language) = (&mut parser.tokens.source, &mut parser.tokens.language);
        if parser.patient && source.offset() == 0 {
            let text = source.ahead(LOOKAHEAD);
            language.weigh(&text[..text.len().min(LOOKAHEAD)]);
        } else if !language.is_settled()
            && (source.offset() < EVIDENCE
                || parser.purpose == Purpose::Generators && *language == Language::UNKNOWN)
            && source
                .byte_ahead(0)
                .is_some_and(|byte| byte.is_ascii_alphabetic() || b">?%".contains(&byte))
        {
            language.weigh(source.line_ahead(0));
        }
        self.ledger.ready.language = *language;
    }

    /// Keeps the heading of a table. One with no margin is left to be skipped as a title.
    fn eat_heading(&mut self) {
        let may_begin = |x: u8| x.is_ascii_alphabetic() || b",;\t\"".contains(&x);
        if (!self.started || self.heading.margin > 0)
            && self.source().byte_ahead(0).is_some_and(may_begin)
            && let Some(heading) = Heading::at(self.source())
            && (!self.started || heading.margin > 0)
        {
            if heading.margin > 0 {
                self.source().skip_line();
            }
            self.heading = heading;
        }
    }

    /// Moves past separators and a prompt to the first token of a statement, if there is one.
    fn begin(&mut self) -> Parsed<Option<Token>> {
        let parser = &mut self.ledger.parser;
        (parser.scope.current, parser.makes_group) = (0, false);
        parser.scope.uses.clear();
        (parser.tokens.depth, parser.tokens.by_line) = (0, true);
        // A row called `generators` has no name in the scope, and may hold several.
        let last = parser.scope.assignments.last();
        let after_named_row = self.named_row && last.is_some_and(|x| x.item.name.is_some());
        (self.in_row, self.named_row, self.after_cell) = (false, false, false);
        self.head.clear();
        let (mut line_ends, mut empty_cell) = (0_usize, false);
        let token = loop {
            if self.source().column() == 0 {
                self.weigh_evidence();
                self.eat_heading();
            }
            match self.tokens().in_line() {
                Token::LineEnd => {
                    self.source().advance_lines(1, 1);
                    (line_ends, empty_cell, self.after_cell) = (line_ends + 1, false, false);
                }
                Symbol(b',' | b';') => {
                    empty_cell |= self.source().starts_line();
                    self.after_cell = self.started;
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
        if self.skip_statistics()? {
            return Ok(None);
        }
        if line_ends > 0 || self.source().starts_line() {
            self.ledger.prompted = false;
            if matches!(token, Token::Name | Symbol(b'>' | b'?' | b'%' | b'('))
                && (token != Symbol(b'(') || self.tokens().is_at("(0:"))
                && self.tokens().eat_prompt()
            {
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
        if let Some((Position::Line(line), margin)) = self.ledger.parser.unfinished.take()
            && token == Symbol(b'(')
            && self.start.position == Position::Line(line + 1)
            && self.start.column > margin as u64
            && self.source().starts_line()
        {
            let text = "this indented line goes on with one that has been answered, or is another permutation: \
                        join the two or read them from a file, or else pass the option `one_per_line`";
            return Err(self.tokens().here(Cause::Ambiguous(text.into())));
        }
        let is_cell = self.heading.margin > 0 || matches!(token, Symbol(b'(' | b'[' | b'"'));
        if after_named_row && self.after_cell && is_cell {
            self.in_row = true;
            return Err(self.tokens().here(Cause::invalid(OTHER_COLUMNS)));
        } else if empty_cell && token == Token::Number {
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
        let is_known = parser.scope.index(&name).is_some() && !self.has_named_rows
            || Constructor::named(&name).is_some()
            || constant(&name).is_some()
            || name == "@perm";
        let is_word = |words| !is_known && is_among(&name, words);
        // Maple loads a package with what opens a block in Python.
        let is_idle = is_word(IDLE) || name == "with" && parser.tokens.is_at("(");
        let is_keyword = ["return", IDLE, SHOWS, BLOCKS].into_iter().any(is_word);
        if !is_known && !is_keyword && self.eat_cell_border(&name)? {
            return self.right_side();
        }
        let generators = self.generator_names(&name)?;
        let is_comparison = self.tokens().language.has(Habit::Compares)
            && self.ledger.parser.scope.is_defined(&name)
            && name != "z";
        let tokens = self.tokens();
        tokens.in_line();
        tokens.by_line = !tokens.eat_any(&[":="]);
        if !tokens.by_line || !is_comparison && !tokens.is_at("==") && tokens.eat_any(&["=", "<-"])
        {
            // Maple's replies have no semicolon.
            let is_echo = self.ledger.is_reply() && self.tokens().language.has(Habit::NamedReplies);
            self.tokens().by_line |= is_echo;
            self.set_target(name.trim_end_matches('.').into(), generators, false)?;
            return self.right_side();
        } else if !generators.is_empty() {
            return Err(tokens.unexpected("`:=` after the names of generators"));
        }
        if (name == "Print" || is_word(SHOWS))
            && self.ledger.parser.purpose != Purpose::Generators
            && lines::has_question(self.source().line_ahead(0))
        {
            return self.printed_question();
        } else if name == "return" || is_word(SHOWS) && self.ledger.prompted {
            self.tokens().peek();
            self.head = name;
            return self.right_side();
        } else if is_idle || is_word(SHOWS) || name == "Print" && self.prints_a_product() {
            skip_statement(&mut self.ledger.parser.tokens, self.start, false, |_| {});
            return Ok(());
        }

        self.head.clone_from(&name);
        let first = self.ledger.parser.named(name, self.start.position)?;
        self.rest_from(first)
    }

    /// Tells whether a file of generators goes on to print a product of them, which is no list of them.
    fn prints_a_product(&mut self) -> bool {
        let is_for_generators = self.ledger.parser.purpose == Purpose::Generators;
        let line = self.source().line_ahead(0);
        let arguments = line.split(|&byte| byte == b';').next().unwrap_or_default();
        let is_product = arguments.iter().any(|byte| b"*^".contains(byte));
        is_for_generators && is_product && !arguments.contains(&b'[')
    }

    /// Reads Magma's `<x, y>` or OSCAR's `, x` after `name` on the left of an assignment.
    fn generator_names(&mut self, name: &str) -> Parsed<Vec<String>> {
        let (parser, mut names) = (&mut self.ledger.parser, Vec::new());
        if parser.tokens.language.has(Habit::Pairs)
            && parser.tokens.is_at(",")
            && parser.tokens.source.line_ahead(0).contains(&b'=')
        {
            parser.tokens.source.advance(1);
            parser.tokens.in_line();
            names.push(parser.tokens.name()?);
        } else if Constructor::named(name).is_none()
            && parser.tokens.following() == Symbol(b'<')
            && !parser.tokens.is_at("<-")
        {
            parser.tokens.source.advance(1);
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
