//! What can be wrong with a file, and where.

use std::sync::Arc;
use std::{fmt, io};

use thiserror::Error;

use crate::element::Shape;

/// A place in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Position {
    /// A line of a text file, counted from 1.
    Line(u64),
    /// An offset in a binary file, counted from 0.
    Byte(u64),
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Byte(offset) => write!(f, "byte {offset}"),
        }
    }
}

const WRITE_OUT: &str = "write the elements out, as `Print` shows them, \
                         or call groupsift from GAP (see `groupsift gap-init`)";

/// What stands for the identity on paper, and for a missing value in a table.
const IDENTITY: &str = "e id identity";
const MISSING: &str = "na nan n/a null none missing undefined error err inf infinity ? fail";

fn is_one_of(word: &[u8], words: &str) -> bool {
    let mut words = words.split(' ');
    words.any(|other| word.eq_ignore_ascii_case(other.as_bytes()))
}

/// Tells whether `word` stands in the place of an element or an entry, and so is no title.
pub(crate) fn is_marker(word: &[u8]) -> bool {
    is_one_of(word, IDENTITY) || is_one_of(word, MISSING)
}

fn mend_for(name: &str) -> String {
    match name.as_bytes() {
        name if is_one_of(name, IDENTITY) => ": write the identity as `()`, or as a matrix".into(),
        name if is_one_of(name, MISSING) => ": fill in the value that is missing".into(),
        _ => format!(", and no program is run: {WRITE_OUT}"),
    }
}

/// Why a file is refused.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum Cause {
    /// The file could not be opened or read.
    #[error("{0}")]
    Io(io::Error),
    /// The file holds no element.
    #[error("found no matrix or permutation")]
    Empty,
    /// The file is in none of the formats that are read.
    #[error("{0} is in no known format: write cycles, images, rows of integers or MeatAxe text")]
    Unrecognised(String),
    /// The text breaks the rules of its format.
    #[error("expected {expected}, found {found}")]
    #[non_exhaustive]
    Syntax {
        /// What the format allows here.
        expected: String,
        /// What the file has.
        found: String,
    },
    /// An element ends before all its entries are given.
    #[error("truncated: the element at {start} has only {found} of its {expected} entries")]
    #[non_exhaustive]
    Truncated {
        /// Where the element begins.
        start: Position,
        /// How many entries it has.
        found: usize,
        /// How many it should have.
        expected: usize,
    },
    /// A matrix is not square.
    #[error("the matrix is not square: it has {rows} rows and {columns} columns")]
    #[non_exhaustive]
    NotSquare {
        /// The number of rows.
        rows: u64,
        /// The length of a row.
        columns: u64,
    },
    /// A matrix has no inverse.
    #[error("the matrix is singular, so it lies in no group")]
    Singular,
    /// A list of images or cycles does not describe a permutation.
    #[error("not a permutation: {0}")]
    NotPermutation(String),
    /// No supported field has this order.
    #[error(
        "GF({0}) is not supported: the order of a field must be a prime below 2^31, or a higher power of one up to 2^32"
    )]
    UnsupportedField(u64),
    /// The entries lie in a ring that is not supported.
    #[error(
        "{0} is not supported: the entries of a matrix must lie in a finite field of order up to 2^32, \
         in the integers modulo a number below 2^31, or in a cyclotomic field"
    )]
    UnsupportedRing(String),
    /// A number stands for no element of the field.
    #[error("the entry {entry} does not lie in GF({order})")]
    #[non_exhaustive]
    NotInField {
        /// The number.
        entry: i64,
        /// The order of the field.
        order: u16,
    },
    /// A matrix of integers comes with no field.
    #[error(
        "the integers come with no field, from a MeatAxe header or `* Z(p)^0`: name it with the option `field`, \
         which is 0 if they mean themselves, or give the option `modulus`"
    )]
    MissingField,
    /// Elements that must lie in one group differ in kind, dimension or characteristic.
    #[error("expected a {expected}, found a {found}: {difference}")]
    #[non_exhaustive]
    Mismatch {
        /// The shape of the element at fault.
        found: Shape,
        /// The shape that it is to go with.
        expected: Shape,
        /// How they differ.
        difference: &'static str,
    },
    /// The file exceeds one of the stated limits.
    #[error("{what} is too large: the limit is {limit}")]
    #[non_exhaustive]
    Limit {
        /// The quantity at fault.
        what: String,
        /// Its greatest allowed value.
        limit: u64,
    },
    /// A name is neither defined in the file nor a function that is understood.
    #[error("`{0}` is not defined{mend}", mend = mend_for(.0))]
    UnknownName(String),
    /// A statement would have to be run, such as a loop or a change to a matrix.
    #[error("this is a program, and none is run: {WRITE_OUT}")]
    Program,
    /// The text has two plausible readings. The message names both, and how to settle it.
    #[error("ambiguous: {0}")]
    Ambiguous(String),
    /// Text that is well formed has no meaning, such as the sum of two permutations.
    #[error("{0}")]
    Invalid(String),
}

impl Cause {
    pub(crate) fn syntax(expected: impl Into<String>, found: impl Into<String>) -> Self {
        Self::Syntax {
            expected: expected.into(),
            found: found.into(),
        }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    pub(crate) fn ring(what: impl Into<String>) -> Self {
        Self::UnsupportedRing(what.into())
    }

    pub(crate) fn large_field() -> Self {
        Self::ring("a field with more than 2^32 elements")
    }

    pub(crate) fn limit(what: impl Into<String>, limit: usize) -> Self {
        Self::Limit {
            what: what.into(),
            limit: limit as u64,
        }
    }

    /// Tells whether the text may be right, but only a program could find its value.
    pub(crate) fn needs_running(&self) -> bool {
        matches!(
            self,
            Self::UnknownName(_) | Self::Program | Self::UnsupportedRing(_)
        )
    }

    /// Places the cause. The reader adds the file's name.
    pub(crate) fn at(self, position: Position) -> FormatError {
        FormatError::new("", Some(position), self)
    }
}

/// A fault in a file. It displays as one line with the file, the position, the cause, and the
/// text of the line where that is still at hand.
#[derive(Clone, Debug)]
pub struct FormatError(Box<Fault>);

#[derive(Clone, Debug)]
struct Fault {
    file: String,
    position: Option<Position>,
    cause: Arc<Cause>,
    /// The line at fault, quoted.
    line: Option<String>,
}

impl FormatError {
    /// Reports `cause` at `position` in `file`, or for the whole file.
    pub(crate) fn new(file: &str, position: Option<Position>, cause: Cause) -> Self {
        Self(Box::new(Fault {
            file: file.to_owned(),
            position,
            cause: Arc::new(cause),
            line: None,
        }))
    }

    /// Returns the name of the file.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// Returns where the fault lies, unless it concerns the whole file.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// Returns what is wrong.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    pub(crate) fn moved_to(mut self, position: Position) -> Self {
        self.0.position = Some(position);
        self
    }

    /// Adds the text of the line at fault, unless the cause quotes it already.
    pub(crate) fn showing(mut self, line: &[u8]) -> Self {
        let line = quote(line);
        if line != "``" && !self.0.cause.to_string().contains(&line) {
            self.0.line = Some(line);
        }
        self
    }

    pub(crate) fn in_file(mut self, file: &str) -> Self {
        file.clone_into(&mut self.0.file);
        self
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault {
            file,
            position,
            cause,
            line,
        } = &*self.0;
        match position {
            Some(position) => write!(f, "{file}, {position}: {cause}")?,
            None => write!(f, "{file}: {cause}")?,
        }
        line.iter()
            .try_for_each(|line| write!(f, "; the line reads {line}"))
    }
}

impl std::error::Error for FormatError {}

/// Quotes the beginning of `text` for a message, with no character that a terminal would obey.
pub(crate) fn quote(text: &[u8]) -> String {
    const SHOWN: usize = 40;
    let text = text.trim_ascii();
    let shown = String::from_utf8_lossy(&text[..text.len().min(SHOWN)]);
    let shown = shown
        .replace('\t', " ")
        .replace(char::is_control, "\u{fffd}");
    format!("`{shown}{}`", if text.len() > SHOWN { "..." } else { "" })
}
