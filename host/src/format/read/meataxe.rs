//! MeatAxe text: a header line, then the entries, any number of times.

use groupsift_core::element::BitMatrix16;

use super::located::Located;
use super::source::{PROMPT, Source, is_blank};
use crate::element::{Element, Exact, Finite};
use crate::error::format::{Cause, FormatError, Position};
use crate::format::entries::{self, Domain, Numbering};

/// What a header line announces, before its numbers are checked.
#[derive(Clone, Copy)]
pub(super) struct Header {
    mode: u64,
    field: u64,
    rows: u64,
    columns: u64,
}

/// The modes of the numeric header. The others, 3, 4 and 6, are matrices in free format.
const DIGITS: u64 = 1;
const PERMUTATION_MATRIX: u64 = 2;
const RESIDUES: u64 = 5;
const FREE_FORMAT: u64 = 6;
const INTEGERS: u64 = 8;
const PERMUTATIONS: u64 = 12;

/// How a header in words may be dressed: `MeatAxeFileInfo := "matrix field=2 rows=3 cols=3";`.
const FILE_INFO: &str = "MeatAxeFileInfo";

impl Header {
    /// Parses a header of either style: `1 2 10 10`, or `matrix field=2 rows=10 cols=10`.
    pub(super) fn parse(line: &[u8]) -> Option<Self> {
        let line = str::from_utf8(line.split(|&byte| byte == b'#').next()?).ok()?;
        let line = match line.trim_start().strip_prefix(FILE_INFO) {
            Some(rest) => rest.split('"').nth(1)?,
            None => line,
        };
        let separator = |character: char| character.is_ascii_whitespace() || character == '=';
        let mut words = line.split(separator).filter(|word| !word.is_empty());
        let words: [_; 8] = std::array::from_fn(|_| words.next().unwrap_or_default());
        let words = &words[..words.iter().position(|word| word.is_empty())?];
        let value = |keys: &[&str]| {
            let key = words.iter().position(|word| keys.contains(word))?;
            number(words.get(key + 1)?)
        };
        let size = || Some((value(&["rows", "nor"])?, value(&["cols", "noc"])?));
        let (mode, field, (rows, columns)) = match *words {
            ["matrix", ..] => {
                let field = value(&["field"])?;
                (
                    if field < 10 { DIGITS } else { FREE_FORMAT },
                    field,
                    size()?,
                )
            }
            ["integer", "matrix", ..] | ["integer-matrix", ..] => (INTEGERS, 0, size()?),
            ["permutation", ..] => (PERMUTATIONS, 1, (value(&["degree", "deg"])?, 1)),
            // In columns of width six, a degree of six digits touches the 1 before it.
            ["12", joined, count] if joined.len() > 6 => (
                PERMUTATIONS,
                1,
                (number(joined.strip_prefix('1')?)?, number(count)?),
            ),
            [mode, field, rows, columns] => (
                number(mode)?,
                number(field)?,
                (number(rows)?, number(columns)?),
            ),
            _ => return None,
        };
        Some(Self {
            mode,
            field,
            rows,
            columns,
        })
    }

    /// Tells whether `line` begins like a header in words, and so is no title.
    pub(super) fn is_attempted(line: &[u8]) -> bool {
        let starts = [
            "matrix field=",
            "permutation degree=",
            "integer matrix rows=",
            FILE_INFO,
        ];
        starts
            .iter()
            .any(|start| line.starts_with(start.as_bytes()))
    }

    /// Tells whether the four numbers are the images of a permutation, as no true header's are.
    /// If images are `expected`, so are damaged ones.
    pub(super) fn could_be_images(self, expected: bool) -> bool {
        let numbers = [self.mode, self.field, self.rows, self.columns];
        entries::images(numbers.into_iter().map(u64::cast_signed)).is_ok()
            || expected && self.mode != PERMUTATIONS && self.rows != self.columns
    }

    /// Tells whether the header announces something that can be read, as a row seldom seems to.
    fn is_sound(self) -> bool {
        match self.mode {
            DIGITS..=FREE_FORMAT => self.rows == self.columns && entries::field(self.field).is_ok(),
            mode => mode == PERMUTATIONS && self.field == 1,
        }
    }

    /// Tells whether the four numbers could as well be a row of a matrix over `field`.
    pub(super) fn could_be_row(self, field: Option<Domain>) -> bool {
        let largest = self.mode.max(self.field).max(self.rows).max(self.columns);
        let plausible = match self.mode {
            DIGITS..=FREE_FORMAT => self.field >= 2 && self.rows > 0,
            mode => mode == INTEGERS || mode == PERMUTATIONS,
        };
        !plausible || field.is_some_and(|field| largest < field.bound())
    }
}

/// Parses digits. Too many of them still make a number, which then exceeds every limit.
fn number(word: &str) -> Option<u64> {
    let digits = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    digits.then(|| word.parse().unwrap_or(u64::MAX))
}

/// The state between the elements of a MeatAxe text file.
#[derive(Default)]
pub(super) struct MeatAxe {
    /// The last header line, with its line end. Most files repeat one header throughout.
    line: Vec<u8>,
    header: Option<Header>,
    /// The dimension, if the last header announced a matrix that `small_matrix` can read.
    small: Option<usize>,
    /// How many more permutations the last header announced.
    permutations: u64,
    /// Whether reading is to go on after a fault, and whether the next header must be sought.
    keep_going: bool,
    astray: bool,
}

impl MeatAxe {
    pub(super) fn new(keep_going: bool) -> Self {
        Self {
            keep_going,
            ..Self::default()
        }
    }

    /// Tells whether the element after a fault can be found. Under one header, only counting the
    /// images tells where a permutation begins.
    pub(super) fn can_go_on(&self) -> bool {
        !self.astray || self.permutations == 0
    }

    /// Reads the next element. `field` is for integer matrices, whose header names none.
    #[inline]
    pub(super) fn next(
        &mut self,
        source: &mut Source<'_>,
        field: Option<Domain>,
    ) -> Result<Option<Located>, FormatError> {
        if let Some(dimension) = self.small
            && let Some(body) = source.buffered().strip_prefix(&*self.line)
            && let Some(element) = small_matrix(body, dimension)
        {
            let position = source.position();
            source.advance_lines(self.line.len() + dimension * (dimension + 1), dimension + 1);
            return Ok(Some(Located::new(element, position)));
        }
        self.next_in_any_layout(source, field)
    }

    fn next_in_any_layout(
        &mut self,
        source: &mut Source<'_>,
        field: Option<Domain>,
    ) -> Result<Option<Located>, FormatError> {
        while self.astray && source.skip_space().is_some() {
            let line = source.line_ahead(0);
            let is_header = Header::is_attempted(line)
                || self.line.strip_suffix(b"\n") == Some(line)
                || Header::parse(line).is_some_and(Header::is_sound);
            if is_header && source.starts_line() {
                break;
            }
            source.skip_line();
        }
        source.skip_space();
        let position = source.position();
        self.astray = true;
        let result = self.element(source, field);
        if result.is_err() {
            // The header at fault is not to be found again.
            if self.astray && source.position() == position {
                source.skip_line();
            }
            self.small = None;
        }
        result
    }

    fn element(
        &mut self,
        source: &mut Source<'_>,
        field: Option<Domain>,
    ) -> Result<Option<Located>, FormatError> {
        // GAP's prompts may stand between the texts that it printed.
        while source.skip_space() == Some(PROMPT[0]) && source.line_ahead(0).starts_with(PROMPT) {
            source.advance(PROMPT.len());
            if Header::parse(source.line_ahead(0)).is_none() {
                source.skip_line();
            }
        }
        let more = source.peek().is_some();
        let position = source.position();
        let header = match self.header {
            Some(header) if self.permutations > 0 => header,
            _ if more => self.read_header(source)?,
            _ => return Ok(None),
        };
        let mut body = Body {
            source,
            start: position,
            header: self.line.strip_suffix(b"\n").filter(|_| self.keep_going),
        };
        let element = if header.mode == PERMUTATIONS {
            self.permutations -= 1;
            body.permutation(header.rows)?
        } else {
            Ok(body.matrix(header, field)?)
        };
        if self.permutations == 0 && source.skip_blanks().is_some_and(|byte| byte != b'\n') {
            let expected = format!("no more entries in the element at {position}");
            return Err(source.unexpected(&expected));
        }
        source.eat(b'\n');
        self.astray = false;
        element.map(|element| Some(Located::new(element, position)))
    }

    fn read_header(&mut self, source: &mut Source<'_>) -> Result<Header, FormatError> {
        let line = source.line_ahead(0);
        let repeated = self
            .header
            .filter(|_| self.line.strip_suffix(b"\n") == Some(line));
        let Some(header) = repeated.or_else(|| Header::parse(line)) else {
            let error = source.unexpected("a MeatAxe header, such as `1 2 10 10`");
            source.skip_line();
            return Err(error);
        };
        self.line.clear();
        self.line.extend(line.iter().chain(b"\n"));
        self.header = Some(header);
        self.small = (header.mode == DIGITS && header.field == 2 && header.rows <= 16)
            .then_some(header.rows as usize);
        if header.mode == PERMUTATIONS {
            if header.columns == 0 {
                return Err(source.unexpected("a header for at least one permutation"));
            }
            self.permutations = header.columns;
        }
        source.skip_line();
        Ok(header)
    }
}

/// Reads a matrix over GF(2) of dimension at most 16, a row at a time, if it is laid out with one
/// row to a line and nothing else.
#[inline]
fn small_matrix(text: &[u8], dimension: usize) -> Option<Element> {
    const LOW_BITS: u128 = u128::from_le_bytes([1; 16]);
    const ZEROS: u128 = u128::from_le_bytes([b'0'; 16]);
    // Multiplying by this brings the low bit of each byte into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let gather = |bytes: u64| (bytes.wrapping_mul(GATHER) >> 56) as u16;

    let columns = u128::MAX >> (128 - 8 * dimension);
    let (mut rows, mut stray) = (BitMatrix16::IDENTITY.rows(), 0);
    for (number, row) in rows[..dimension].iter_mut().enumerate() {
        let line = text.get(number * (dimension + 1)..)?.first_chunk::<17>()?;
        let digits = (u128::from_le_bytes(*line.first_chunk()?) ^ ZEROS) & columns;
        stray |= digits & !LOW_BITS | u128::from(line[dimension] ^ b'\n');
        *row = gather(digits as u64) | gather((digits >> 64) as u64) << 8;
    }
    (stray == 0).then(|| Element::small(dimension, BitMatrix16::from_rows(rows)))
}

/// The entries after one header. They take memory as they arrive, whatever the header claims.
struct Body<'s, 'a> {
    source: &'s mut Source<'a>,
    start: Position,
    /// The header's line, if its repetition is not to be taken for the entries of a short element.
    header: Option<&'s [u8]>,
}

impl Body<'_, '_> {
    /// After the inner fault, the next permutation can still be read.
    fn permutation(&mut self, degree: u64) -> Result<Result<Element, FormatError>, FormatError> {
        let degree = entries::degree(degree).map_err(|cause| cause.at(self.start))?;
        let images = self.numbers(degree, |image| entries::point(image, 1, degree))?;
        Ok(entries::permutation(images).map_err(|cause| cause.at(self.start)))
    }

    fn matrix(&mut self, header: Header, given: Option<Domain>) -> Result<Element, FormatError> {
        let start = self.start;
        let at_header = |cause: Cause| cause.at(start);
        let field = match header.mode {
            DIGITS if header.field > 10 => Err(Cause::invalid(format!(
                "MeatAxe mode 1 has one digit for each entry, too few for GF({})",
                header.field
            ))),
            DIGITS..=FREE_FORMAT => entries::field(header.field),
            INTEGERS => match given {
                Some(Domain::Finite(ring)) => Ok(ring),
                _ => return self.integers(header, given.is_some()),
            },
            mode => Err(Cause::syntax(
                "a MeatAxe mode (1 to 6, 8 or 12)",
                mode.to_string(),
            )),
        };
        let field = field.map_err(at_header)?;
        let n = entries::dimension(header.rows, header.columns).map_err(at_header)?;
        let entries = match header.mode {
            DIGITS => {
                let matrix = Element::matrix(field.order() as u16, n, &self.digits(n * n, field)?);
                return matrix.map_err(|error| at_header(entries::refused(error)));
            }
            PERMUTATION_MATRIX => {
                let columns = self.numbers(n, |column| entries::point(column, 1, n))?;
                let row = |column| (0..n as u32).map(move |place| u32::from(place == column));
                return Ok(Element::from_scalars(
                    field,
                    columns.into_iter().flat_map(row),
                ));
            }
            RESIDUES | INTEGERS => self.numbers(n * n, |x| Numbering::Residue.entry(field, x))?,
            _ => self.numbers(n * n, |x| Numbering::MeatAxe.entry(field, x))?,
        };
        Ok(Element::from_scalars(field, entries))
    }

    /// Reads a matrix of characteristic 0. Unless that `is_stated`, a negative entry must show it.
    fn integers(&mut self, header: Header, is_stated: bool) -> Result<Element, FormatError> {
        let n = entries::dimension(header.rows, header.columns)
            .map_err(|cause| cause.at(self.start))?;
        let numbers = self.numbers(n * n, Ok)?;
        match is_stated || numbers.iter().any(|&x| x < 0) {
            true => entries::exact_matrix(&Vec::from_iter(numbers.into_iter().map(Exact::integer))),
            false => Err(Cause::MissingField),
        }
        .map_err(|cause| cause.at(self.start))
    }

    /// Moves to the next entry. Returns false if there is none before the next header or the end.
    #[inline]
    fn find_entry(&mut self) -> bool {
        match self.source.skip_space() {
            Some(b'm' | b'p' | b'i' | b'M') => Header::parse(self.source.line_ahead(0)).is_none(),
            next => next.is_some() && self.header.is_none_or(|header| !self.is_at(header)),
        }
    }

    #[cold]
    fn is_at(&mut self, line: &[u8]) -> bool {
        self.source.starts_line() && self.source.line_ahead(0) == line.trim_ascii_start()
    }

    fn truncated(&self, found: usize, expected: usize) -> FormatError {
        Cause::Truncated {
            start: self.start,
            found,
            expected,
        }
        .at(self.source.blame())
    }

    fn numbers<T>(
        &mut self,
        count: usize,
        convert: impl Fn(i64) -> Result<T, Cause>,
    ) -> Result<Vec<T>, FormatError> {
        let mut values = entries::buffer(count);
        while values.len() < count {
            if !self.find_entry() {
                return Err(self.truncated(values.len(), count));
            }
            let value = convert(self.source.integer()?);
            values.push(value.map_err(|cause| cause.at(self.source.position()))?);
        }
        Ok(values)
    }

    fn digits(&mut self, count: usize, field: Finite) -> Result<Vec<u8>, FormatError> {
        let mut values = entries::buffer(count);
        let mut last_line = self.start;
        while values.len() < count {
            if !self.find_entry() {
                return Err(self.truncated(values.len(), count));
            }
            let line = self.source.position();
            // A header has the order of a field, which is no digit of it; so a header is no row.
            if std::mem::replace(&mut last_line, line) != line
                && self.source.byte_ahead(1).is_some_and(is_blank)
                && Header::parse(self.source.line_ahead(0))
                    .is_some_and(|header| !header.could_be_row(Some(Domain::Finite(field))))
            {
                return Err(self.truncated(values.len(), count));
            }
            let text = self.source.buffered();
            let run = leading_digits(
                &text[..text.len().min(count - values.len())],
                field.order() as u8,
            );
            if run.is_empty() {
                return Err(match text.first() {
                    Some(digit @ b'0'..=b'9') => {
                        entries::not_in_field(field, (digit - b'0').into()).at(line)
                    }
                    _ => self.source.unexpected("a digit"),
                });
            }
            values.extend(run.iter().map(|digit| digit - b'0'));
            self.source.advance(run.len());
        }
        Ok(values)
    }
}

/// Returns the digits below `base` with which `text` begins.
fn leading_digits(text: &[u8], base: u8) -> &[u8] {
    let is_digit = |byte: &u8| byte.wrapping_sub(b'0') < base;
    // With no early exit, the test of a whole block is vectorised.
    let all_digits = |block: &&[u8; 16]| block.iter().fold(true, |all, byte| all & is_digit(byte));
    let length = 16 * text.as_chunks().0.iter().take_while(all_digits).count();
    &text[..length
        + text[length..]
            .iter()
            .take_while(|byte| is_digit(byte))
            .count()]
}
