//! Reading elements and programs.

mod binary;
mod decode;
mod generators;
mod located;
mod meataxe;
mod notation;
mod notes;
mod options;
mod points;
mod reader;
mod recognise;
mod script;
mod source;

use std::path::Path;

pub use generators::NamedGenerators;
pub use located::{Located, fit};
pub use options::Options;
pub use reader::Reader;
pub use script::{Script, Scripts};
pub(crate) use source::open;

use crate::element::Element;
use crate::error::format::FormatError;
use notation::Purpose;

/// Reads all the elements of a file, or of standard input for `-`.
///
/// # Errors
/// The file cannot be read, has a fault, or holds no element.
pub fn read_file(path: impl AsRef<Path>, options: Options) -> Result<Vec<Located>, FormatError> {
    let reader = Reader::open(path, options)?;
    reader.for_purpose(Purpose::Whole).collect()
}

/// Returns just the elements that [`NamedGenerators::read`] reads.
///
/// # Errors
/// As for that.
pub fn read_generators(
    paths: &[impl AsRef<Path>],
    options: Options,
) -> Result<Vec<Element>, FormatError> {
    NamedGenerators::read(paths, options).map(|generators| generators.elements)
}
