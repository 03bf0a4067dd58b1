//! What the reader of notations keeps between one element and the next.

use super::elements::Elements;
use super::ledger::{Ledger, Purpose, Target};
use super::list::List;
use super::parser::Parser;
use super::scope::Claim;
use super::session::Command;
use super::skip::Start;
use super::table::Table;
use super::tokens::Token;
use super::tokens::Tokens;
use super::value::{Item, Value};
use crate::element::Shape;
use crate::error::format::FormatError;
use crate::format::entries::Field;
use crate::format::read::located::Found;
use crate::format::read::notes::Notes;
use crate::format::read::options::Options;
use crate::format::read::source::Source;

pub(in crate::format::read) enum Next {
    Element(Found),
    /// The text is the MeatAxe's from here on.
    MeatAxe,
    End,
}

/// A list that is a whole statement or the right side of one, read an item at a time.
pub(super) struct OpenList {
    pub(super) list: List,
    /// Whether a blank follows the bracket, as GAP prints lists and Python does not.
    pub(super) padded: bool,
    /// Whether items have been released, and if so whether any was a matrix of plain integers.
    pub(super) released: Option<bool>,
    /// Whether an item has begun as only an element does, and no row or entry.
    pub(super) of_elements: bool,
}

/// What is left of a statement that had a fault. It is skipped when the next element is wanted.
pub(super) enum Rest {
    Line,
    Item,
    Statement,
}

/// The state between the elements of a text.
pub(in crate::format::read) struct Statements<'a> {
    pub(super) ledger: Ledger<'a>,
    pub(in crate::format::read) keep_going: bool,
    pub(super) start: Start,
    /// The name with which the statement or its right side begins.
    pub(super) head: String,
    pub(super) target: Option<Target>,
    pub(super) open: Option<OpenList>,
    pub(super) table: Option<(Table, Option<Target>)>,
    pub(super) rest: Option<Rest>,
    /// Whether the statement is a row without brackets, and whether its first cell is its name.
    pub(super) in_row: bool,
    pub(super) named_row: bool,
    /// Whether the text has had data, and whether the last of it were the rows of a matrix.
    pub(super) started: bool,
    pub(super) after_matrix: bool,
    /// The first word of the last title. Titles that begin alike may stand between the elements.
    pub(super) title: Option<String>,
    /// Why something was passed over, in case the file gives nothing.
    pub(super) excuse: Option<FormatError>,
    pub(super) given: bool,
    pub(super) end: Option<Next>,
}

impl<'a> Statements<'a> {
    pub(in crate::format::read) fn new(source: Source<'a>, options: Options) -> Self {
        Self {
            start: Start {
                position: source.position(),
                column: 0,
                token: Token::End,
                prompted: false,
            },
            ledger: Ledger {
                parser: Parser::new(source, options),
                purpose: Purpose::Stream,
                ready: Elements::default(),
                prompted: false,
                in_session: false,
                command: Command::None,
                asked: None,
            },
            keep_going: false,
            head: String::new(),
            target: None,
            open: None,
            table: None,
            rest: None,
            in_row: false,
            named_row: false,
            started: false,
            after_matrix: false,
            title: None,
            excuse: None,
            given: false,
            end: None,
        }
    }

    #[inline]
    pub(in crate::format::read) fn source(&mut self) -> &mut Source<'a> {
        &mut self.ledger.parser.tokens.source
    }

    #[inline]
    pub(in crate::format::read) fn notes(&mut self) -> &mut Notes {
        &mut self.ledger.parser.notes
    }

    pub(super) fn tokens(&mut self) -> &mut Tokens<'a> {
        &mut self.ledger.parser.tokens
    }

    pub(in crate::format::read) fn set_purpose(&mut self, purpose: Purpose) {
        self.ledger.purpose = purpose;
        self.ledger.parser.patient = purpose != Purpose::Stream;
    }

    /// Returns the names of the groups that the text has defined.
    pub(in crate::format::read) fn groups(&self) -> impl Iterator<Item = String> {
        let items = self.ledger.parser.scope.assignments.iter().map(|x| &x.item);
        items
            .filter(|item| matches!(item.value, Value::Group(_) | Value::Space(_)))
            .filter_map(|item| item.name.clone())
    }

    /// Defines `groups` and `G` as the group of the generators, whose file may have had `tuples`.
    pub(in crate::format::read) fn follow(&mut self, groups: &[String], tuples: bool) {
        let Parser { scope, options, .. } = &mut self.ledger.parser;
        let shape = options
            .generators()
            .filter(|shape| matches!(shape, Shape::Matrix { .. }));
        for name in groups.iter().cloned().chain(["G".into()]) {
            let item = Item {
                name: Some(name),
                ..Item::new(self.start.position, Value::Space(shape))
            };
            scope.assign(item, false, Claim::None);
        }
        self.ledger.ready.after_tuples = tuples;
    }

    /// Returns the field over which plain rows are a matrix.
    pub(super) fn field(&self) -> Option<Field> {
        let Parser { field, options, .. } = &self.ledger.parser;
        let shown = self
            .ledger
            .command
            .field()
            .filter(|_| self.ledger.is_reply());
        shown.or(*field).or(options.matrix_field())
    }
}
