//! File formats: elements in, and programs and elements out.
//!
//! A [`Reader`] recognises MeatAxe text and binary, GAP, Magma, JSON and plain rows by their content.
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

mod binary;
mod decode;
mod entries;
mod error;
mod expression;
mod meataxe;
mod reader;
mod recognise;
mod rows;
mod script;
mod source;
mod write;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use error::{Cause, FormatError, Position};
pub use reader::Reader;
pub use script::{Script, Scripts};
pub use write::{Style, WordTooLong, write_gap, write_meataxe};

use crate::element::{Element, Shape};
use entries::Field;

/// How deeply brackets may nest in GAP, Magma and JSON.
pub const MAX_NESTING: usize = 64;

/// How many bytes generators may take, or the values of a GAP, Magma or JSON file at one time.
pub const MAX_VALUE_BYTES: usize = 1 << 30;

/// How many lines, labels or outputs one ATLAS program may have.
pub const MAX_PROGRAM_LINES: usize = 1 << 20;

/// How many letters a word may have, before cancellation.
pub const MAX_WORD_LETTERS: usize = 100_000;

/// GAP code that defines `GroupSift`, which calls the command-line tool from inside GAP.
pub(crate) const GAP_INIT: &str = include_str!("../../gap/groupsift.g");

/// What plain integers mean, which their file does not say.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    field: Option<Field>,
    generators: Option<Shape>,
}

impl Options {
    /// Reads plain integers as matrices over the field of this `order`.
    ///
    /// # Errors
    /// The order is not a prime power up to 256.
    pub fn with_field(self, order: u64) -> Result<Self, Cause> {
        Ok(Self {
            field: Some(entries::field(order)?),
            ..self
        })
    }

    /// Unless a field is given, reads plain integers like generators of this `shape`: as matrices
    /// over their field, or as the images of permutations.
    #[must_use]
    pub fn with_generators(self, shape: Shape) -> Self {
        Self {
            generators: Some(shape),
            ..self
        }
    }

    fn matrix_field(&self) -> Option<Field> {
        match self.generators {
            Some(Shape::Matrix { field, .. }) if self.field.is_none() => {
                entries::field(field.into()).ok()
            }
            _ => self.field,
        }
    }

    fn wants_permutations(&self) -> bool {
        self.field.is_none() && matches!(self.generators, Some(Shape::Permutation { .. }))
    }
}

/// An element and where it begins in its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Located {
    /// The element, in the shape in which it is written.
    pub element: Element,
    /// Where it begins.
    pub position: Position,
}

impl Located {
    /// Brings the element to the `shape` of some generators, and tells whether that was possible.
    /// It is not for a permutation that moves more points or a matrix that needs a larger field,
    /// which are therefore not members.
    ///
    /// # Errors
    /// The element is of another kind, dimension or characteristic. Messages call its file `file`.
    #[inline]
    pub fn fit(&mut self, shape: Shape, file: &str) -> Result<bool, FormatError> {
        if self.element.shape() == shape {
            return Ok(true);
        }
        entries::check_alike(shape, self.element.shape())
            .map_err(|cause| self.fault(file, cause))?;
        Ok(self
            .element
            .convert(shape)
            .map(|element| self.element = element)
            .is_some())
    }

    /// Checks that the element has an inverse.
    ///
    /// # Errors
    /// It is a singular matrix. Messages call its file `file`.
    pub fn check_invertible(&self, file: &str) -> Result<(), FormatError> {
        if self.element.is_invertible() {
            Ok(())
        } else {
            Err(self.fault(file, Cause::Singular))
        }
    }

    fn fault(&self, file: &str, cause: Cause) -> FormatError {
        FormatError::new(file, Some(self.position), cause)
    }
}

/// Opens a file, or standard input for `-`. Returns it after the name that messages give it.
pub(crate) fn open(path: &Path) -> Result<(String, Box<dyn Read>), FormatError> {
    if path == Path::new("-") {
        return Ok(("standard input".into(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    match File::open(path) {
        Ok(file) => Ok((name, Box::new(file))),
        Err(error) => Err(FormatError::new(&name, None, Cause::Io(error))),
    }
}

/// Reads all the elements of a file, or of standard input for `-`.
///
/// # Errors
/// The file cannot be read, has a fault, or holds no element.
pub fn read_file(path: impl AsRef<Path>, options: Options) -> Result<Vec<Located>, FormatError> {
    Reader::open(path, options)?.whole().collect()
}

/// Reads generators from files, and brings them to one shape: the largest of their degrees, or the
/// smallest field that contains theirs.
///
/// # Errors
/// As for [`read_file`]; or a matrix is singular; or kinds, dimensions or characteristics are mixed.
pub fn read_generators(
    paths: &[impl AsRef<Path>],
    options: Options,
) -> Result<Vec<Element>, FormatError> {
    let mut generators = Vec::new();
    let (mut common, mut largest) = (None, 0);
    for path in paths {
        let mut reader = Reader::open(path, options)?.whole();
        while let Some(located) = reader.next().transpose()? {
            let shape = located.element.shape();
            let shape = entries::common_shape(common.unwrap_or(shape), shape);
            common = Some(shape.map_err(|cause| located.fault(reader.name(), cause))?);
            located.check_invertible(reader.name())?;
            // Each will be padded to the largest, however short its text is.
            largest = located.element.bytes().max(largest);
            if largest.saturating_mul(generators.len() + 1) > MAX_VALUE_BYTES {
                let cause = Cause::limit(
                    "the number of bytes that the generators take",
                    MAX_VALUE_BYTES,
                );
                return Err(located.fault(reader.name(), cause));
            }
            generators.push(located.element);
        }
    }
    let fault = |cause| FormatError::new("the generators", None, cause);
    let shape = common.ok_or_else(|| fault(Cause::Empty))?;
    generators
        .into_iter()
        .map(|element| entries::convert(&element, shape).map_err(fault))
        .collect()
}
