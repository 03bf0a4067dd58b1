//! The one place where bytes become text. Whatever the editor saved, the parsers see UTF-8 with
//! `\n` for a line end, no byte-order mark, and plain blanks, quotes and minus signs.

use std::io::{self, Read};

/// How much is read at first. It doubles whenever it is all used, so a short text costs little.
const FIRST_CHUNK: usize = 4 << 10;

/// The most that is read at a time.
const CHUNK: usize = 256 << 10;

/// How a file compressed by gzip begins.
pub(super) const GZIP: &[u8] = b"\x1f\x8b";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    /// UTF-8, or a code page that agrees with ASCII: only comments can tell them apart.
    Utf8,
    /// UTF-16 or UTF-32.
    Wide { bytes: usize, big_endian: bool },
    /// Not text.
    Binary,
}

impl Encoding {
    /// Tells the encoding from the first bytes, or asks for more of them.
    fn detect(start: &[u8], complete: bool) -> Option<Self> {
        let wide = |bytes, big_endian| Self::Wide { bytes, big_endian };
        Some(match start {
            _ if start.starts_with(GZIP) => Self::Binary,
            [1..0x80, 1..=0xff, ..] => Self::Utf8,
            _ if start.len() < 4 && !complete => return None,
            [0xff, 0xfe, 0, 0, ..] => wide(4, false),
            [0, 0, 0xfe, 0xff, ..] => wide(4, true),
            // The C MeatAxe begins with a field order or a small negative number, in 32 bits.
            [_, _, 0, 0, ..] | [_, 0xff, 0xff, 0xff, ..] => Self::Binary,
            [0xff, 0xfe, ..] | [_, 0, ..] => wide(2, false),
            [0xfe, 0xff, ..] | [0, _, ..] => wide(2, true),
            _ => Self::Utf8,
        })
    }
}

/// Decodes a stream piece by piece, and never waits for more than the next piece.
pub(super) struct Decoder<'a> {
    input: Box<dyn Read + 'a>,
    encoding: Option<Encoding>,
    raw: Vec<u8>,
    /// How many bytes at the start of `raw` are still to be decoded.
    kept: usize,
    after_return: bool,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(input: impl Read + 'a) -> Self {
        let raw = vec![0; FIRST_CHUNK];
        Self {
            input: Box::new(input),
            encoding: None,
            raw,
            kept: 0,
            after_return: false,
        }
    }

    /// Tells whether the stream is binary, once its first piece has been read.
    pub(super) fn is_binary(&self) -> bool {
        self.encoding == Some(Encoding::Binary)
    }

    /// Appends the next piece, which may be empty, to `text`. Returns false after the last.
    pub(super) fn read(&mut self, text: &mut Vec<u8>) -> io::Result<bool> {
        let count = match crate::meter::input(|| self.input.read(&mut self.raw[self.kept..])) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(true),
            count => count?,
        };
        let complete = count == 0;
        let raw = &self.raw[..self.kept + count];
        self.encoding = self.encoding.or_else(|| Encoding::detect(raw, complete));
        let mut clean = Cleaner {
            text,
            after_return: &mut self.after_return,
        };
        let left = match self.encoding {
            None => raw.len(),
            Some(Encoding::Binary) => {
                text.extend_from_slice(raw);
                0
            }
            Some(Encoding::Utf8) => clean.utf8(raw, complete),
            Some(Encoding::Wide { bytes, big_endian }) => clean.wide(raw, bytes, big_endian),
        };
        let length = raw.len();
        self.raw.copy_within(length - left..length, 0);
        self.kept = left;
        if length == self.raw.len() {
            self.raw.resize(CHUNK.min(2 * length), 0);
        }
        Ok(!complete)
    }
}

struct Cleaner<'a> {
    text: &'a mut Vec<u8>,
    after_return: &'a mut bool,
}

impl Cleaner<'_> {
    /// The end-of-file mark of DOS.
    const CONTROL_Z: char = '\x1a';

    /// Returns how many bytes at the end may belong to a character that the next piece completes.
    fn utf8(&mut self, raw: &[u8], complete: bool) -> usize {
        let special = memchr::memchr2(b'\r', Self::CONTROL_Z as u8, raw);
        if !*self.after_return && special.is_none() && raw.is_ascii() {
            self.text.extend_from_slice(raw);
            return 0;
        }
        let mut chunks = raw.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            chunk
                .valid()
                .chars()
                .for_each(|character| self.push(character));
            if chunks.peek().is_none() && !complete {
                return chunk.invalid().len();
            }
            // Latin-1 is the likeliest code page, and its no-break space is the one that matters.
            chunk
                .invalid()
                .iter()
                .for_each(|&byte| self.push(byte.into()));
        }
        0
    }

    /// Returns how many bytes at the end are less than a unit. Surrogates can only be in comments,
    /// so they are not paired.
    fn wide(&mut self, raw: &[u8], bytes: usize, big_endian: bool) -> usize {
        let append = |code: u32, &byte: &u8| code << 8 | u32::from(byte);
        for unit in raw.chunks_exact(bytes) {
            let unit = unit.iter();
            let code = if big_endian {
                unit.fold(0, append)
            } else {
                unit.rfold(0, append)
            };
            self.push(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
        }
        raw.len() % bytes
    }

    #[inline]
    fn push(&mut self, character: char) {
        let after_return = std::mem::replace(self.after_return, character == '\r');
        match character {
            '\n' if after_return => {}
            '\u{feff}' | '\u{200b}' | Self::CONTROL_Z => {}
            '\r' => self.text.push(b'\n'),
            '\0'..='\x7f' => self.text.push(character as u8),
            '\u{2212}' => self.text.push(b'-'),
            '“' | '”' => self.text.push(b'"'),
            '‘' | '’' | '′' => self.text.push(b'\''),
            // The full-width forms of East Asian keyboards.
            '！'..='～' => self.text.push((character as u32 - 0xfee0) as u8),
            '⟨' => self.text.push(b'<'),
            '⟩' => self.text.push(b'>'),
            _ if character.is_whitespace() => self.text.push(b' '),
            _ => self.text.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
}
