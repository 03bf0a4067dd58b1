//! The elements of a file, one at a time, whatever its format.

use std::io::Read;
use std::path::Path;

use super::binary::Binary;
use super::expression::{self, Statements};
use super::located::Located;
use super::meataxe::MeatAxe;
use super::options::Options;
use super::recognise::{Kind, recognise};
use super::rows;
use super::source::{Source, open};
use crate::error::format::{Cause, FormatError};

enum Format {
    /// Nothing has been read yet.
    Unknown,
    MeatAxe(MeatAxe),
    Binary(Binary),
    Rows,
    /// GAP, Magma or JSON.
    Statements(Box<Statements>),
    /// The file has ended or failed.
    Finished,
}

/// The elements of one file, in any of the formats, read in bounded memory.
///
/// The iterator ends after the first error. A file with no element is an error too. Matrices are
/// square but may be singular: [`read_generators`](crate::format::read_generators) checks that.
///
/// ```
/// use groupsift::format::{Options, Position, Reader};
///
/// let text = "gens := [ (1,2,3),\n (1,2) ];";
/// let elements: Vec<_> =
///     Reader::new("example", text.as_bytes(), Options::default()).collect::<Result<_, _>>()?;
/// assert_eq!(elements.len(), 2);
/// assert_eq!(elements[1].position, Position::Line(2));
/// # Ok::<(), groupsift::format::FormatError>(())
/// ```
pub struct Reader<'a> {
    name: String,
    source: Source<'a>,
    options: Options,
    format: Format,
    /// How many bytes of GAP or Magma values may be held back for later statements to use.
    window: usize,
    /// Whether the file has given neither an element nor an error.
    empty: bool,
}

impl<'a> Reader<'a> {
    /// Reads from `input`, which messages call `name`. The input needs no buffer of its own, and
    /// is read only when all that has arrived is used up.
    pub fn new(name: &str, input: impl Read + 'a, options: Options) -> Self {
        Self {
            name: name.to_owned(),
            source: Source::new(input),
            options,
            format: Format::Unknown,
            window: expression::WINDOW,
            empty: true,
        }
    }

    /// Opens a file, or standard input for `-`.
    ///
    /// # Errors
    /// The file cannot be opened.
    pub fn open(path: impl AsRef<Path>, options: Options) -> Result<Self, FormatError> {
        open(path.as_ref()).map(|(name, input)| Self::new(&name, input, options))
    }

    /// Returns the name that messages give the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Keeps every name defined to the end of the file, for a caller who keeps every element anyway.
    pub(super) fn whole(self) -> Self {
        Self {
            window: usize::MAX,
            ..self
        }
    }

    #[inline]
    fn read(&mut self) -> Result<Option<Located>, FormatError> {
        if let Format::Unknown = self.format {
            self.format = self.recognise()?;
        }
        let source = &mut self.source;
        match &mut self.format {
            Format::MeatAxe(meataxe) => meataxe.next(source, self.options.matrix_field()),
            Format::Binary(binary) => binary.next(source),
            Format::Rows => rows::next(source, &self.options),
            Format::Statements(statements) => statements.next(source),
            Format::Unknown | Format::Finished => Ok(None),
        }
    }

    #[cold]
    fn recognise(&mut self) -> Result<Format, FormatError> {
        Ok(match recognise(&mut self.source, &self.options)? {
            Kind::MeatAxe => Format::MeatAxe(MeatAxe::default()),
            Kind::Binary => Format::Binary(Binary::default()),
            Kind::Rows => Format::Rows,
            Kind::Statements => {
                Format::Statements(Box::new(Statements::new(self.options, self.window)))
            }
            Kind::Empty => Format::Finished,
        })
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Located, FormatError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let result = self.read();
        let error = match self.source.check().and(result) {
            Ok(Some(located)) => {
                self.empty = false;
                return Some(Ok(located));
            }
            Ok(None) => self.empty.then(|| FormatError::new("", None, Cause::Empty)),
            Err(error) => Some(error),
        };
        (self.format, self.empty) = (Format::Finished, false);
        error.map(|error| Err(error.in_file(&self.name)))
    }
}
