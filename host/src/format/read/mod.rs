//! Reading elements and programs.

mod binary;
mod decode;
mod expression;
mod located;
mod meataxe;
mod options;
mod reader;
mod recognise;
mod rows;
mod script;
mod source;

use std::path::Path;

pub use located::Located;
pub use options::Options;
pub use reader::Reader;
pub use script::{Script, Scripts};
pub(crate) use source::open;

use super::bounds::MAX_VALUE_BYTES;
use super::entries;
use crate::element::Element;
use crate::error::format::{Cause, FormatError};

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
