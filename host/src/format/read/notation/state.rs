//! What the reader of notations keeps between one element and the next.

use super::elements::Elements;
use super::headings::Heading;
use super::ledger::{Ledger, Target};
use super::list::List;
use super::number::Number;
use super::parser::Parser;
use super::scope::Purpose;
use super::session::Command;
use super::skip::Start;
use super::table::Table;
use super::tokens::Token;
use super::tokens::Tokens;
use super::value::{Item, Value};
use crate::error::format::FormatError;
use crate::format::entries::Domain;
use crate::format::read::located::Found;
use crate::format::read::notes::{Guess, Notes};
use crate::format::read::options::Options;
use crate::format::read::source::Source;

pub(in crate::format::read) enum Next {
    Element(Found),
    /// The text is the MeatAxe's from here on.
    MeatAxe,
    End,
}

/// What the files of generators pass on to those of elements.
#[derive(Clone, Debug, Default)]
pub(in crate::format::read) struct Definitions {
    names: Vec<(String, Meaning)>,
    /// Whether they have Sage's lists of tuples.
    tuples: bool,
    /// Whether a first row numbers their columns.
    heading: bool,
}

#[derive(Clone, Debug)]
enum Meaning {
    /// Every group stands for that of the generators.
    Group,
    Field(Domain, Option<Number>),
    Scalar(Number),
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
    /// Whether any row has had a name, which another may then have too.
    pub(super) has_named_rows: bool,
    /// Whether a comma or a semicolon parts the statement from data in the same line.
    pub(super) after_cell: bool,
    pub(super) heading: Heading,
    /// Whether the file is called a CSV file, and whether a row numbered the generators' columns.
    pub(in crate::format::read) is_csv: bool,
    pub(super) after_heading: bool,
    /// Whether a log has given the summary of its search.
    pub(super) summed_up: bool,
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
            has_named_rows: false,
            after_cell: false,
            heading: Heading::default(),
            is_csv: false,
            after_heading: false,
            summed_up: false,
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
        self.ledger.parser.purpose = purpose;
        self.ledger.parser.patient |= purpose != Purpose::Stream;
    }

    /// States whether all the text is there, so that to look ahead keeps nobody waiting.
    pub(in crate::format::read) fn set_patient(&mut self, patient: bool) {
        self.ledger.parser.patient = patient;
    }

    /// Adds what the text has defined to `definitions`.
    pub(in crate::format::read) fn export(&self, definitions: &mut Definitions) {
        let Parser { scope, notes, .. } = &self.ledger.parser;
        definitions.tuples |= notes.has(Guess::Tuples);
        definitions.heading |= notes.has(Guess::Heading);
        for Item { name, value, .. } in scope.assignments.iter().map(|x| &x.item) {
            let meaning = match value {
                Value::Group(_) | Value::Space(_) => Meaning::Group,
                Value::Field(field, root) => Meaning::Field(*field, root.clone()),
                Value::Number(scalar @ (Number::Scalar { .. } | Number::Exact(_))) => {
                    Meaning::Scalar(scalar.clone())
                }
                _ => continue,
            };
            (definitions.names).extend(name.clone().map(|name| (name, meaning)));
        }
    }

    /// Takes over the `definitions` of the generators' files, and calls their group `G` too.
    pub(in crate::format::read) fn follow(&mut self, definitions: &Definitions) {
        let Parser { scope, options, .. } = &mut self.ledger.parser;
        let shape = options.generators();
        let shape = shape.filter(|shape| shape.ring().is_some());
        for (name, meaning) in definitions
            .names
            .iter()
            .chain([&("G".into(), Meaning::Group)])
        {
            let value = match meaning.clone() {
                Meaning::Group => Value::Space(shape),
                Meaning::Field(field, root) => Value::Field(field, root),
                Meaning::Scalar(scalar) => Value::Number(scalar),
            };
            scope.define(name, self.start.position, value);
        }
        self.ledger.ready.after_tuples = definitions.tuples;
        self.after_heading = definitions.heading;
    }

    /// Returns the field over which plain rows are a matrix.
    pub(super) fn field(&self) -> Option<Domain> {
        let Parser { field, options, .. } = &self.ledger.parser;
        let shown = self
            .ledger
            .command
            .field()
            .filter(|_| self.ledger.is_reply());
        shown.or(*field).or(options.matrix_field())
    }
}
