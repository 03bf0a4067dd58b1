//! File formats: elements in, and programs and elements out.
//!
//! A [`Reader`] recognises MeatAxe files, plain rows and the notations of algebra systems by content.
//! A [`Style`] writes programs, and [`Scripts`] reads them back.
//!
//! ```
//! use groupsift::format::{self, Options, Reader};
//!
//! let text = "[ [ 0, 1 ], [ 2, 0 ] ] * Z(3)^0";
//! let first = Reader::new("example", text.as_bytes(), Options::default()).next().unwrap()?;
//! let mut out = Vec::new();
//! format::write_meataxe(&mut out, &first.element);
//! assert_eq!(out, b"1 3 2 2\n01\n20\n");
//! # Ok::<(), format::FormatError>(())
//! ```

mod bounds;
mod entries;
pub(crate) mod labels;
pub(crate) mod names;
pub(crate) mod read;
pub(crate) mod write;

pub use bounds::{MAX_NESTING, MAX_PROGRAM_LINES, MAX_VALUE_BYTES, MAX_WORD_LETTERS};
pub use read::{
    Located, NamedGenerators, Options, PuzzleDefinition, Reader, Script, Scripts, fit,
    fit_together, read_file, read_generators, read_word,
};
pub use write::{Style, WordTooLong, write_gap, write_meataxe};

pub use crate::error::format::{Cause, FormatError, Position};
