//! Reading elements and programs.

mod binary;
mod decode;
mod generators;
mod lexicon;
mod located;
mod meataxe;
mod named_list;
mod notation;
mod notes;
mod options;
mod points;
mod puzzle;
mod reader;
mod recognise;
mod script;
mod source;
mod states;

use std::path::Path;
use std::str::FromStr;

pub use generators::{NamedGenerators, fit_together};
pub(crate) use lexicon::Lexicon;
pub use located::{Located, fit};
pub use options::Options;
pub use puzzle::PuzzleDefinition;
pub(crate) use puzzle::is_pattern;
pub use reader::Reader;
pub(crate) use script::parse_word;
pub use script::{Script, Scripts};
pub(crate) use source::{is_stored, name_of, open};
pub(crate) use states::States;

use crate::element::Element;
use crate::error::Error;
use crate::error::format::{Cause, FormatError};
use crate::format::names::Names;
use crate::program::lines::Program;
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

/// Returns the program of a word such as `U*R^-1` or `U R'`, in generators with these `names`. Each that
/// has none goes by its letter.
///
/// # Errors
/// The text is no such word, or two generators have one name.
pub fn read_word(text: &str, names: &[Option<String>]) -> Result<Program, Error> {
    let program = parse_word(text, &Names::distinct(names)?);
    Ok(program.map_err(|cause| FormatError::new("the word", None, cause))?)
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
