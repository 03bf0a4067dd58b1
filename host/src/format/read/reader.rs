//! The elements of a file, one at a time, whatever its format.

use std::io::Read;
use std::path::Path;

use super::binary::Binary;
use super::decode::GZIP;
use super::lexicon::Lexicon;
use super::located::{Found, Located};
use super::meataxe::MeatAxe;
use super::notation::{Next, Purpose, Statements};
use super::options::Options;
use super::points::{Counting, Points};
use super::source::{Source, is_stored, open};
use crate::error::format::{Cause, FormatError};

enum Format {
    /// Nothing has been read yet.
    Unknown,
    MeatAxe(MeatAxe),
    Binary(Binary),
    /// Words in the generators, up to the first line in another notation.
    Words,
    /// Any other text.
    Notation,
    /// The file has ended or failed.
    Finished,
}

/// The elements of one file, in any of the formats, read in bounded memory.
///
/// The iterator ends after the first error, unless it is to [`keep_going`](Self::keep_going). A file
/// with no element is an error too. Matrices are square but may be singular:
/// [`read_generators`](crate::format::read_generators) checks that.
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
    /// The reader of notations. It sees the start of every text, so it holds the source.
    pub(super) text: Box<Statements<'a>>,
    pub(super) points: Points,
    options: Options,
    lexicon: Option<&'a Lexicon<'a>>,
    format: Format,
    /// Whether the file has given neither an element nor an error.
    empty: bool,
}

impl<'a> Reader<'a> {
    /// Reads from `input`, which messages call `name`. The input needs no buffer of its own, and
    /// is read only when all that has arrived is used up.
    pub fn new(name: &str, input: impl Read + 'a, options: Options) -> Self {
        let mut text = Box::new(Statements::new(Source::new(input), options));
        text.is_csv = name.to_lowercase().ends_with(".csv");
        Self {
            name: name.to_owned(),
            text,
            points: Points::default(),
            options,
            lexicon: None,
            format: Format::Unknown,
            empty: true,
        }
    }

    /// Opens a file, or standard input for `-`. A `path` that is no file and looks like elements, such
    /// as `(1,2,3), (1,2)`, is the text itself.
    ///
    /// # Errors
    /// The file cannot be opened.
    pub fn open(path: impl AsRef<Path>, options: Options) -> Result<Self, FormatError> {
        let path = path.as_ref();
        let mut reader = open(path).map(|(name, input)| Self::new(&name, input, options))?;
        reader.text.set_patient(is_stored(path));
        Ok(reader)
    }

    /// Returns the name that messages give the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns what the reader has guessed since the last call, such as that a line is a title.
    /// Each kind of guess is told once, in one line with the file and the position.
    pub fn take_notes(&mut self) -> Vec<String> {
        self.text.notes().take(&self.name)
    }

    #[inline]
    pub(crate) fn has_notes(&mut self) -> bool {
        self.text.notes().are_untold()
    }

    /// Gives one error for each bad element and goes on, as far as the format allows.
    #[must_use]
    pub fn keep_going(mut self) -> Self {
        self.text.keep_going = true;
        self
    }

    /// Lets the file begin with words.
    pub(crate) fn with_words(mut self, lexicon: Option<&'a Lexicon<'a>>) -> Self {
        self.lexicon = lexicon;
        self
    }

    /// Tells whether the file has ended. After an error, that is so if it cannot be read further.
    pub(crate) fn is_finished(&self) -> bool {
        matches!(self.format, Format::Finished)
    }

    pub(super) fn for_purpose(mut self, purpose: Purpose) -> Self {
        self.text.set_purpose(purpose);
        self
    }

    /// Returns the next element with its name, and with its points as they are written.
    pub(super) fn next_as_written(&mut self) -> Option<Result<Found, FormatError>> {
        let (mut name, mut counting, mut doubt) = (None, Counting::Silent, None);
        let result = self.read(&mut |reader, found| {
            (name, counting) = (found.name, found.counting);
            doubt = (found.doubt)
                .map(|doubt| reader.text.source().illustrate(doubt).in_file(&reader.name));
            Ok(found.located)
        });
        Some(self.conclude(result)?.map(|located| Found {
            located,
            name,
            counting,
            doubt,
        }))
    }

    #[inline]
    fn read(&mut self, place: Place<'_, 'a>) -> Result<Option<Located>, FormatError> {
        let source = self.text.source();
        match &mut self.format {
            Format::MeatAxe(meataxe) => meataxe.next(source, self.options.matrix_field()),
            Format::Binary(binary) => binary.next(source),
            Format::Unknown | Format::Words | Format::Notation => self.read_notation(place),
            Format::Finished => Ok(None),
        }
    }

    fn read_notation(&mut self, place: Place<'_, 'a>) -> Result<Option<Located>, FormatError> {
        let source = self.text.source();
        if matches!(self.format, Format::Unknown) && source.is_binary() {
            if source.buffered().starts_with(GZIP) {
                let cause = Cause::invalid("the file is compressed: unpack it with gunzip");
                return Err(FormatError::new("", None, cause));
            }
            self.format = Format::Binary(Binary::default());
            return self.read(place);
        }
        if !matches!(self.format, Format::Notation)
            && let Some(lexicon) = self.lexicon.filter(|lexicon| lexicon.comes_next(source))
        {
            self.format = Format::Words;
            return lexicon.next(source).map(Some);
        }
        self.format = Format::Notation;
        match self.text.next()? {
            Next::Element(found) => place(self, found).map(Some),
            Next::MeatAxe => {
                self.format = Format::MeatAxe(MeatAxe::new(self.text.keep_going));
                self.read(place)
            }
            Next::End => Ok(None),
        }
    }

    fn place(&mut self, found: Found) -> Result<Located, FormatError> {
        found.doubt.map_or(Ok(()), Err)?;
        let Located {
            mut element,
            position,
            ..
        } = found.located;
        let (written, notes) = ((found.counting, position), self.text.notes());
        let placed = self
            .points
            .place(&mut element, written, &self.options, notes);
        placed.map_err(|cause| cause.at(position))?;
        Ok(Located::new(element, position))
    }

    #[inline]
    fn conclude(
        &mut self,
        result: Result<Option<Located>, FormatError>,
    ) -> Option<Result<Located, FormatError>> {
        match (self.text.source().check(), result) {
            (Ok(()), Ok(Some(located))) => {
                self.empty = false;
                Some(Ok(located))
            }
            (Ok(()), Ok(None)) if !self.empty => {
                self.format = Format::Finished;
                None
            }
            (Ok(()), Ok(None)) => Some(Err(
                self.fail(FormatError::new("", None, Cause::Empty), true)
            )),
            (Ok(()), Err(error)) => Some(Err(self.fail(error, false))),
            (Err(error), _) => Some(Err(self.fail(error, true))),
        }
    }

    #[cold]
    fn fail(&mut self, error: FormatError, is_final: bool) -> FormatError {
        let can_go_on = match &self.format {
            Format::MeatAxe(meataxe) => meataxe.can_go_on(),
            Format::Binary(_) => matches!(error.cause(), Cause::NotPermutation(_)),
            Format::Notation => !matches!(error.cause(), Cause::Unrecognised(_)),
            Format::Words => true,
            Format::Unknown | Format::Finished => false,
        };
        if is_final || !can_go_on || !self.text.keep_going {
            self.format = Format::Finished;
        }
        self.empty = false;
        self.text.source().illustrate(error).in_file(&self.name)
    }
}

/// What is done to an element of a notation before it is handed out.
type Place<'p, 'a> = &'p mut dyn FnMut(&mut Reader<'a>, Found) -> Result<Located, FormatError>;

impl Iterator for Reader<'_> {
    type Item = Result<Located, FormatError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let result = self.read(&mut Self::place);
        self.conclude(result)
    }
}
