//! Recognising a file's format by its content, and reading its elements one at a time.

use std::io::Read;
use std::path::Path;

use super::binary::Binary;
use super::decode::GZIP;
use super::error::{Cause, FormatError, quote};
use super::expression::{self, Statements};
use super::meataxe::{Header, MeatAxe};
use super::source::{LOOKAHEAD, Source, is_blank};
use super::{Located, Options, open, rows};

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
/// square but may be singular: [`read_generators`](super::read_generators) checks that.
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
    /// What to report if the file ends with no element.
    empty: Option<FormatError>,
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
            empty: Some(FormatError::new(name, None, Cause::Empty)),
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

    /// Reads the whole file. As all is kept anyway, every name in it stays defined to the end.
    pub(super) fn read_all(&mut self) -> Result<Vec<Located>, FormatError> {
        self.window = usize::MAX;
        self.collect()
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

    /// Passes over comments and titles, to the first line that belongs to a format.
    #[cold]
    fn recognise(&mut self) -> Result<Format, FormatError> {
        let source = &mut self.source;
        if source.is_binary() && source.buffered().starts_with(GZIP) {
            let cause = Cause::invalid("the file is compressed: unpack it with gunzip");
            return Err(FormatError::new("", None, cause));
        }
        if source.is_binary() {
            return Ok(Format::Binary(Binary::default()));
        }
        let mut titled = false;
        while source.skip_space().is_some() {
            // A bracket is enough to tell, and the end of its line may be long in coming.
            if source.peek() == Some(b'(') {
                return Ok(self.statements());
            }
            let position = source.position();
            let line = source.line_ahead(0).to_vec();
            let prompt = if line.starts_with(expression::PROMPT) {
                expression::PROMPT.len()
            } else {
                0
            };
            let code = line[prompt..]
                .split(|&byte| byte == b'#')
                .next()
                .unwrap_or_default();
            let field = self.options.matrix_field();
            let format = match Header::parse(code) {
                Some(header)
                    if is_row(code, false)
                        && header.could_be_images()
                        && self.options.wants_permutations() =>
                {
                    Format::Rows
                }
                Some(header) if is_row(code, false) && header.could_be_row(field) => {
                    if four_numbers_follow(source, line.len()) {
                        Format::Rows
                    } else {
                        Format::MeatAxe(MeatAxe::default())
                    }
                }
                Some(_) => Format::MeatAxe(MeatAxe::default()),
                None if Header::is_attempted(code) => Format::MeatAxe(MeatAxe::default()),
                None if is_row(code, field.is_some()) => Format::Rows,
                None if prompt > 0 || expression::is_code(code) => return Ok(self.statements()),
                None => {
                    let error = Cause::Unrecognised(quote(&line)).at(position);
                    if line.len() == LOOKAHEAD || line.contains(&0) {
                        return Err(error);
                    } else if !titled {
                        (titled, self.empty) = (true, Some(error));
                    }
                    source.skip_line();
                    continue;
                }
            };
            source.advance(prompt);
            return Ok(format);
        }
        Ok(Format::Finished)
    }

    fn statements(&self) -> Format {
        Format::Statements(Box::new(Statements::new(self.options, self.window)))
    }
}

/// Tells whether `line` is a row of integers. With commas in brackets it is a list instead, unless
/// a matrix is expected and the list is flat.
fn is_row(line: &[u8], matrix_expected: bool) -> bool {
    let count = |wanted| line.iter().filter(|&&byte| byte == wanted).count();
    let allowed =
        |byte| matches!(byte, b'0'..=b'9' | b'-') || is_blank(byte) || rows::is_separator(byte);
    let numbers = line
        .split(|byte| !byte.is_ascii_digit())
        .filter(|digits| !digits.is_empty())
        .count();
    let is_date = line
        .windows(2)
        .any(|pair| pair[0].is_ascii_digit() && pair[1] == b'-');
    let bracketed = match (count(b'['), count(b']'), count(b',')) {
        (0, 0, _) => true,
        (_, _, 0) => numbers > 1,
        (open, close, _) => matrix_expected && open == 1 && close == 1,
    };
    line.iter().copied().all(allowed) && numbers > 0 && !is_date && bracketed
}

/// Tells whether the next line that is not blank holds four numbers, as the current one does.
fn four_numbers_follow(source: &mut Source<'_>, mut skip: usize) -> bool {
    while skip < LOOKAHEAD
        && source
            .byte_ahead(skip)
            .is_some_and(|byte| byte.is_ascii_whitespace())
    {
        skip += 1;
    }
    let words = source.line_ahead(skip).split(u8::is_ascii_whitespace);
    words
        .filter(|word| !word.is_empty())
        .take_while(|word| word[0] != b'#')
        .count()
        == 4
}

impl Iterator for Reader<'_> {
    type Item = Result<Located, FormatError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let result = self.read();
        let error = match self.source.check().and(result) {
            Ok(Some(located)) => {
                self.empty = None;
                return Some(Ok(located));
            }
            Ok(None) => self.empty.take(),
            Err(error) => Some(error),
        };
        (self.format, self.empty) = (Format::Finished, None);
        error.map(|error| Err(error.in_file(&self.name)))
    }
}
