//! From statements to a stream of elements: names, pasted sessions, and lists too long to hold.

use std::collections::VecDeque;

use super::functions::{self, Function};
use super::number::Number;
use super::parser::Parser;
use super::scope::Scope;
use super::value::{Item, List, Value, same_elements};
use crate::error::format::{Cause, FormatError, Position};
use crate::format::read::located::Located;
use crate::format::read::options::Options;
use crate::format::read::source::Source;

/// The left side of an assignment. In Magma's `G<x, y> := ..` it names generators too.
struct Target {
    name: String,
    generators: Vec<String>,
}

/// The last command of a pasted session, which decides what GAP's reply to it means.
#[derive(Default)]
enum Command {
    #[default]
    None,
    /// It was evaluated here to these elements, so a reply that repeats them adds nothing.
    Evaluated(Vec<Located>),
    /// It could not be evaluated, so the reply is its value.
    PassedOver(Option<Target>),
}

/// A list that is a whole statement or the right side of one, read an item at a time.
struct OpenList {
    list: List,
    position: Position,
    /// Whether items have been released, and if so whether any was a matrix of plain integers.
    released: Option<bool>,
}

/// The state between the elements of a GAP, Magma or JSON file.
pub(in crate::format::read) struct Statements {
    options: Options,
    window: usize,
    scope: Scope,
    target: Option<Target>,
    open: Option<OpenList>,
    /// Whether the current statement follows a `gap>` prompt, and whether any has.
    prompted: bool,
    in_session: bool,
    command: Command,
    /// Why the first command was passed over, until the file gives an element.
    excuse: Option<FormatError>,
    ready: VecDeque<Located>,
    /// How the file ends, once `ready` is empty.
    end: Option<Result<(), FormatError>>,
}

impl Statements {
    pub(in crate::format::read) fn new(options: Options, window: usize) -> Self {
        Self {
            options,
            window,
            scope: Scope::default(),
            target: None,
            open: None,
            prompted: false,
            in_session: false,
            command: Command::None,
            excuse: None,
            ready: VecDeque::new(),
            end: None,
        }
    }

    pub(in crate::format::read) fn next(
        &mut self,
        source: &mut Source<'_>,
    ) -> Result<Option<Located>, FormatError> {
        loop {
            if let Some(located) = self.ready.pop_front() {
                self.excuse = None;
                return Ok(Some(located));
            }
            if let Some(end) = self.end.take() {
                return end.and(self.excuse.take().map_or(Ok(None), Err));
            }
            let step = if self.open.is_some() {
                self.list_item(source)
            } else {
                self.statement(source)
            };
            match step {
                Ok(()) => {}
                Err(error) if self.prompted && matches!(error.cause(), Cause::UnknownName(_)) => {
                    self.pass_over(source, error);
                }
                Err(error) => {
                    // What came before the fault is still answered. A fault there would be earlier.
                    self.end = Some(self.release_before_fault().and(Err(error)));
                }
            }
        }
    }

    fn parser<'s, 'a>(&'s mut self, source: &'s mut Source<'a>) -> Parser<'s, 'a> {
        Parser {
            source,
            scope: &mut self.scope,
            depth: 0,
            bare: self.target.is_none(),
        }
    }

    /// Reads a statement, or the start of one that is a list.
    fn statement(&mut self, source: &mut Source<'_>) -> Result<(), FormatError> {
        (self.target, self.scope.current) = (None, 0);
        let mut parser = self.parser(source);
        while parser.eat(b';') || parser.eat(b',') {}
        self.prompted = parser.eat_prompt();
        self.in_session |= self.prompted;
        if self.prompted {
            self.command = Command::None;
        }
        match source.skip_blanks() {
            None => {
                self.end = Some(self.release_assignments());
                return Ok(());
            }
            Some(b'\n') => return Ok(()),
            Some(b'<') if self.in_session => return self.abbreviation(source),
            _ => {}
        }

        let position = source.position();
        let mut parser = self.parser(source);
        if let Some(name) = parser.name()? {
            if functions::says_nothing(&name) {
                return skip_statement(&mut parser);
            } else if let Some(generators) = left_side(&mut parser, &name)? {
                self.target = Some(Target { name, generators });
            } else if name != "return" {
                let first = parser.named(&name)?;
                return self.finish(
                    source,
                    Item {
                        position,
                        value: first,
                    },
                );
            }
        }
        let mut parser = self.parser(source);
        if parser.eat(b'[') {
            self.open = Some(OpenList {
                list: List::default(),
                position,
                released: None,
            });
            return Ok(());
        }
        let item = parser.item()?;
        self.finish(source, item)
    }

    /// Reads one item of the open list, or its end.
    fn list_item(&mut self, source: &mut Source<'_>) -> Result<(), FormatError> {
        let bare = self.target.is_none();
        let mut parser = Parser {
            source,
            scope: &mut self.scope,
            depth: 1,
            bare,
        };
        let Some(open) = &mut self.open else {
            return Ok(());
        };
        if !parser.list_item(&mut open.list)? {
            return self
                .open
                .take()
                .map_or(Ok(()), |open| self.close_list(source, open));
        }
        // Elements go at once, unless they may be named or repeated later. Integers are held as
        // long as can be, since a scalar may follow the list.
        let Some(last) = open.list.items().last().map(|item| &item.value) else {
            return Ok(());
        };
        let is_plain = last.is_plain_element(&self.options);
        let is_element = matches!(last, Value::Element(_));
        let at_once = is_element && bare && !self.in_session && self.window < usize::MAX;
        let overdue = open.released.is_some() || self.scope.current > self.window;
        if at_once || overdue && (is_element || is_plain) {
            open.released = Some(is_plain || open.released == Some(true));
            let items = open.list.take_items();
            self.scope.commit_uses();
            self.scope.current = 0;
            self.release_assignments()?;
            items
                .into_iter()
                .try_for_each(|item| item.elements(&self.options, &mut self.ready))?;
        }
        Ok(())
    }

    fn close_list(
        &mut self,
        source: &mut Source<'_>,
        mut open: OpenList,
    ) -> Result<(), FormatError> {
        let position = open.position;
        let field = self.options.matrix_field();
        let Some(plain) = open.released else {
            let value = open.list.finish().map_err(|cause| cause.at(position))?;
            // Integers that fill several lines, or have no field, may find their scalar on the next.
            if value.has_integers()
                && (field.is_none() || source.position() != position)
                && self.parser(source).peek() != Some(b'*')
            {
                return self.conclude(source, Item { position, value });
            }
            return self.finish(source, Item { position, value });
        };
        let mut rest = open.list.take_items().into_iter();
        rest.try_for_each(|item| item.elements(&self.options, &mut self.ready))?;
        let factor = self
            .parser(source)
            .expression_from(Value::Number(Number::Integer(1)))?;
        if !matches!(factor, Value::Number(number) if number.is_one_of(field.filter(|_| plain))) {
            let message = "this changes a list whose elements have already been read: \
                           apply it to each element, inside the list";
            return Err(Cause::invalid(message).at(source.blame()));
        }
        Ok(())
    }

    /// Reads the rest of a statement, of which `first` is the first operand.
    fn finish(&mut self, source: &mut Source<'_>, first: Item) -> Result<(), FormatError> {
        let value = self.parser(source).expression_from(first.value)?;
        // After an assignment the parser has looked on to the next token, wherever that is.
        if self.target.is_none()
            && !matches!(source.skip_blanks(), None | Some(b';' | b',' | b'\n'))
        {
            return Err(source.unexpected("`;`, `,` or the end of the line"));
        }
        self.conclude(
            source,
            Item {
                position: first.position,
                value,
            },
        )
    }

    /// Assigns or releases the value of a complete statement.
    fn conclude(&mut self, source: &mut Source<'_>, item: Item) -> Result<(), FormatError> {
        self.scope.commit_uses();
        let mut target = self.target.take();
        match std::mem::take(&mut self.command) {
            Command::Evaluated(shown)
                if target.is_none() && same_elements(&shown, &self.shown(&item)) =>
            {
                return Ok(());
            }
            Command::PassedOver(waiting) if target.is_none() => target = waiting,
            _ => {}
        }
        // GAP replies to a command unless it ends in two semicolons.
        if self.prompted && !(source.eat(b';') && source.eat(b';')) {
            self.command = Command::Evaluated(self.shown(&item));
        }

        let Some(Target { name, generators }) = target else {
            self.release_assignments()?;
            if self.in_session && item.value.is_incidental() {
                return Ok(());
            }
            return item.elements(&self.options, &mut self.ready);
        };
        for (number, generator) in generators.into_iter().enumerate() {
            let missing =
                || Cause::invalid(format!("`{name}` has no generator to call `{generator}`"));
            let value = item
                .value
                .generator(number)
                .ok_or_else(|| missing().at(item.position))?;
            self.scope.assign(
                generator,
                Item {
                    position: item.position,
                    value,
                },
                false,
            );
        }
        let owed = !item.value.is_incidental();
        self.scope.assign(name, item, owed);
        self.scope.current = 0;
        self.parser(source).charge(0)?;
        if self.scope.held > self.window {
            self.release_assignments()?;
            self.scope.forget();
        }
        Ok(())
    }

    /// Returns the elements of `item`, if it is nothing else.
    fn shown(&self, item: &Item) -> Vec<Located> {
        let mut elements = Vec::new();
        item.clone()
            .elements(&self.options, &mut elements)
            .map_or(Vec::new(), |()| elements)
    }

    fn release_assignments(&mut self) -> Result<(), FormatError> {
        self.scope
            .take_owed()
            .try_for_each(|item| item.elements(&self.options, &mut self.ready))
    }

    /// Releases what was held back, as far as its meaning is settled.
    fn release_before_fault(&mut self) -> Result<(), FormatError> {
        self.scope.commit_uses();
        let items = self
            .open
            .take()
            .map_or(Vec::new(), |mut open| open.list.take_items());
        let is_settled = |item: &Item| {
            matches!(item.value, Value::Element(_))
                || self.target.is_none() && item.value.is_plain_element(&self.options)
        };
        let items: Vec<_> = items.into_iter().take_while(is_settled).collect();
        // A held value that is no element may be one that the faulty statement was to use.
        if self.release_assignments().is_err() {
            return Ok(());
        }
        items
            .into_iter()
            .try_for_each(|item| item.elements(&self.options, &mut self.ready))
    }

    /// Gives up on a pasted command, such as `GeneratorsOfGroup(MathieuGroup(11));`.
    fn pass_over(&mut self, source: &mut Source<'_>, error: FormatError) {
        self.open = None;
        self.scope.discard_uses();
        let target = self.target.take();
        if let Err(error) = skip_statement(&mut self.parser(source)) {
            self.end = Some(Err(error));
        }
        self.excuse.get_or_insert(error);
        self.command = Command::PassedOver(target);
    }

    /// Passes over a reply such as `<matrix group with 2 generators>`, unless it hides elements.
    fn abbreviation(&mut self, source: &mut Source<'_>) -> Result<(), FormatError> {
        let is_group = memchr::memmem::find(source.line_ahead(0), b"group").is_some();
        if !is_group && !matches!(self.command, Command::Evaluated(_)) {
            return Err(source.unexpected("an element in full, as `Print` shows it"));
        }
        source.skip_while(|byte| byte != b'>');
        source.eat(b'>');
        Ok(())
    }
}

/// Reads the rest of `name :=` or `name<x, y> :=`, if that is what follows, and returns `x` and `y`.
fn left_side(parser: &mut Parser<'_, '_>, name: &str) -> Result<Option<Vec<String>>, FormatError> {
    let mut generators = Vec::new();
    if parser.source.skip_blanks() == Some(b'<') && Function::named(name).is_none() {
        parser.source.advance(1);
        while let Some(generator) = parser.name()? {
            parser.charge(size_of::<String>() + generator.len())?;
            generators.push(generator);
            parser.eat(b',');
        }
        if !(parser.source.eat(b'>') && parser.peek() == Some(b':')) {
            return Err(parser
                .source
                .unexpected("the names of generators, then `> :=`"));
        }
    }
    Ok(parser.eat_assignment()?.then_some(generators))
}

/// Skips to the semicolon that ends a statement.
fn skip_statement(parser: &mut Parser<'_, '_>) -> Result<(), FormatError> {
    loop {
        match parser.peek() {
            None | Some(b';') => return Ok(()),
            Some(b'"') => _ = parser.string()?,
            Some(_) => parser.source.advance(1),
        }
    }
}
