//! Cutting a text into statements: titles, prompts, labels, assignments and expressions.

use super::constructors::{Constructor, constant};
use super::ledger::{Purpose, Target};
use super::lines::{self, IDLE, SAGE_GROUP, SHOWS};
use super::list::List;
use super::scope::Claim;
use super::session::Command;
use super::skip::{BLOCKS, Mention, Start, is_among, skip_statement};
use super::table::quoted_number;
use super::tokens::Token::{self, Symbol};
use super::tokens::{Parsed, is_in_name};
use super::value::{Item, Value};
use crate::element::Shape;
use crate::error::format::{Cause, is_marker, quote};
use crate::format::entries::{self};
use crate::format::read::notes::Guess;
use crate::format::read::recognise::is_meataxe;
use crate::format::read::source::{LOOKAHEAD, is_blank};

use super::state::{Next, OpenList, Statements};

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

    /// Skips a title, or a reply in words, and tells whether there was one.
    fn skip_prose(&mut self, token: Token) -> Parsed<bool> {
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
        if self.ledger.in_session && token == Symbol(b'<') {
            // GAP abbreviates large things in this way.
            if has("matrix") && !has("group") && !self.ledger.command.has_elements() {
                return Err(source.unexpected("an element in full, as `Print` shows it"));
            }
            source.skip_while(|byte| byte != b'>');
        } else if is_reply && self.ledger.command.has_elements() && has(SAGE_GROUP) {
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
        self.answer_in_words();
        Ok(true)
    }

    fn set_target(&mut self, name: String, generators: Vec<String>, is_label: bool) -> Parsed<()> {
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

    /// Gives up a name that stood alone on its line, and that no value has followed.
    fn drop_target(&mut self) -> Parsed<()> {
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

    /// Reads a statement that begins with a name.
    fn after_name(&mut self) -> Parsed<()> {
        let name = self.tokens().name()?;
        let parser = &mut self.ledger.parser;
        let is_known = parser.scope.index(&name).is_some()
            || Constructor::named(&name).is_some()
            || constant(&name).is_some();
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

    /// Reads the rest of `print("x: ", x in G)`.
    fn printed_question(&mut self) -> Parsed<()> {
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
    fn question(&mut self, item: Item) -> Parsed<()> {
        let (parser, mut names) = (&mut self.ledger.parser, Vec::new());
        skip_statement(&mut parser.tokens, self.start, false, |mention| {
            if let Mention::Used(name) = mention {
                _ = parser.scope.get(name);
                names.push(name.to_owned());
            }
        });
        if names.iter().any(|name| name == "in") {
            let text = "this asks several questions: give each a statement of its own";
            return Err(Cause::invalid(text).at(item.position));
        }
        self.close_table()?;
        self.started = true;
        self.ledger.ask(item, &names);
        Ok(())
    }

    /// Takes `name` for a label if it is the first cell of a row. Only permutations have such names.
    fn eat_cell_border(&mut self, name: &str) -> Parsed<bool> {
        if !lines::eat_cell_border(self.source()) {
            return Ok(false);
        }
        let (position, cell) = (self.start.position, quote(name.as_bytes()));
        if self.named_row || self.field().is_some() || is_marker(name.as_bytes()) && name != "e" {
            self.in_row = true;
            return Err(Cause::syntax("a number", cell).at(position));
        }
        self.name_row(name).map(|()| true)
    }

    fn name_row(&mut self, name: &str) -> Parsed<()> {
        let (position, cell) = (self.start.position, quote(name.as_bytes()));
        let text = format_args!("{cell} is read as the name of the permutation after it");
        self.notes().add(Guess::NameCell, position, text);
        self.named_row = true;
        self.set_target(name.into(), Vec::new(), true)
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

    /// Reads a value. After `=` or a label, that may be left to the next line.
    fn right_side(&mut self) -> Parsed<()> {
        let token = self.tokens().following();
        let (position, by_line) = (self.source().position(), self.tokens().by_line);
        let is_cell = by_line
            && self
                .target
                .as_ref()
                .is_none_or(|x| x.is_label || x.position != position);
        let first = match token {
            Token::LineEnd | Token::End if by_line => return Ok(()),
            Symbol(b'[') => {
                self.tokens().open()?;
                self.open = Some(OpenList {
                    list: List::new(position),
                    padded: self
                        .source()
                        .peek()
                        .is_some_and(|byte| byte.is_ascii_whitespace()),
                    released: None,
                    of_elements: false,
                });
                return Ok(());
            }
            Symbol(b'.' | b'#') if is_cell => return self.row(Vec::new(), position),
            Token::Number if is_cell && (self.table.is_some() || !self.ledger.is_reply()) => {
                let field = self.field();
                self.in_row = true;
                match self.ledger.parser.packed_row(field)? {
                    Some(row) => return self.row(row, position),
                    None => self.ledger.parser.operand()?,
                }
            }
            Token::Text if is_cell => match self.tokens().text()? {
                text if quoted_number(&text).is_some() => {
                    return self.row(Vec::from_iter(quoted_number(&text)), position);
                }
                text if self.eat_cell_border(&text)? => return self.right_side(),
                text => Item::new(position, Value::Text(text)),
            },
            _ => self.ledger.parser.operand()?,
        };
        self.rest_from(first)
    }

    /// Reads the rest of a statement, of which `first` is the first operand.
    pub(super) fn rest_from(&mut self, mut first: Item) -> Parsed<()> {
        let parser = &mut self.ledger.parser;
        if matches!(first.value, Value::Number(_)) && parser.tokens.by_line {
            first = first.try_map(|base| parser.power_from(base))?;
            let token = parser.tokens.in_line();
            let source = &mut parser.tokens.source;
            let apart = source.byte_behind().is_some_and(is_blank);
            let is_labelled = self.target.as_ref().is_some_and(|x| x.is_label);
            let goes_on = match source.line_ahead(0) {
                _ if self.named_row => true,
                [border @ (b',' | b';'), rest @ ..] if *border == b',' || is_labelled => {
                    matches!(rest.trim_ascii_start(), [b'0'..=b'9', ..])
                }
                [b'-', next, ..] => apart && next.is_ascii_digit(),
                _ => matches!(token, Token::Number | Symbol(b'.')),
            };
            let is_alone = self
                .target
                .as_ref()
                .is_none_or(|x| x.position != first.position);
            if let Value::Number(number) = first.value
                && (goes_on || is_alone && !matches!(token, Symbol(b'*' | b'+')))
            {
                return self.row(vec![number], first.position);
            }
        }
        self.in_row = false;
        let item = parser.expression_from(first)?;
        let token = parser.tokens.following();
        match (&item.value, token) {
            // Magma prints `MatrixGroup(2, GF(3)) of order 2^4 * 3` above the generators.
            (&Value::Space(Some(Shape::Matrix { field, .. })), _)
                if parser.makes_group && self.target.is_none() =>
            {
                parser.field = entries::field(field.into()).ok();
                parser.tokens.source.skip_line();
                return Ok(());
            }
            (_, Token::End | Token::LineEnd | Symbol(b';' | b',')) => {}
            (_, Token::Name)
                if self.target.is_none() && parser.tokens.eat_any(&["in ", "in\t"]) =>
            {
                return self.question(item);
            }
            // An assignment with `:=` has lost its semicolon, and the next statement is found.
            (_, Token::Name | Symbol(b'(' | b'[')) if parser.tokens.source.starts_line() => {}
            (_, Symbol(b'.' | b'=' | b'/' | b'%' | b'@')) => {
                return Err(parser.tokens.here(Cause::Program));
            }
            _ => return Err(parser.tokens.unexpected("`;`, `,` or the end of the line")),
        }
        self.conclude(item)
    }

    pub(super) fn conclude(&mut self, item: Item) -> Parsed<()> {
        let is_cell = self
            .target
            .as_ref()
            .is_none_or(|x| x.is_label || x.position != item.position);
        if let Value::Row(row) = &item.value
            && is_cell
            && self.tokens().by_line
            && self.field().is_some()
        {
            return self.add_row(row.clone(), item.position);
        }
        self.close_table()?;
        if item.value.is_incidental()
            && self.target.as_ref().is_some_and(|x| x.is_label)
            && !self.started
        {
            return self.drop_target();
        }
        self.started |= !item.value.is_incidental();
        self.after_matrix = false;
        self.ledger.conclude(item, self.target.take())
    }
}
