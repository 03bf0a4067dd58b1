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
use std::str::FromStr;

pub use generators::{NamedGenerators, fit_together};
pub use located::{Located, fit};
pub use options::Options;
pub use reader::Reader;
pub(crate) use script::parse_word;
pub use script::{Script, Scripts};
pub(crate) use source::{is_stored, open};

use crate::element::Element;
use crate::error::Error;
use crate::error::format::{Cause, FormatError};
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

/// Reads one element in any notation. Plain cycles such as `(1,2)` count their points from 1, and a
/// matrix must show its field.
impl FromStr for Element {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // Each text is read alone, so to guess where its points begin could set two at odds.
        let options = Options::default().with_points_from_zero(false);
        let reader = Reader::new("the element", text.as_bytes(), options);
        let read: Vec<_> = reader.collect::<Result<_, _>>()?;
        let several = Cause::invalid("the text holds more than one element");
        let [one] = read
            .try_into()
            .map_err(|_| FormatError::new("the element", None, several))?;
        Ok(one.element)
    }
}
