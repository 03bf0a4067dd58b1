//! An element that has been read.

use super::points::Counting;
use crate::element::{Element, Shape};
use crate::error::format::{Cause, FormatError, Position};
use crate::format::entries;
use crate::program::lines::Program;

/// An element and where it begins in its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Located {
    /// The element, in the shape in which it is written.
    pub element: Element,
    /// Where it begins.
    pub position: Position,
    /// The program of the word that it was given as, if any.
    pub(crate) word: Option<Box<Program>>,
}

/// An element as its text has it, before its points are matched with those of the generators.
pub(super) struct Found {
    pub(super) located: Located,
    pub(super) name: Option<String>,
    pub(super) counting: Counting,
    /// Why a matrix of natural numbers is refused, unless one beside it shows that they mean themselves.
    pub(super) doubt: Option<FormatError>,
}

/// Returns `element` in the `shape` of some generators, or `None` if that shows it to be no member.
///
/// # Errors
/// It is of another kind, dimension or characteristic.
pub fn fit(element: &Element, shape: Shape) -> Result<Option<Element>, Cause> {
    entries::check_alike(shape, element.shape())?;
    Ok(element.convert(shape))
}

impl Located {
    #[inline]
    pub(super) fn new(element: Element, position: Position) -> Self {
        Self {
            element,
            position,
            word: None,
        }
    }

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
        let fitted = fit(&self.element, shape).map_err(|cause| self.fault(file, cause))?;
        Ok(fitted.map(|element| self.element = element).is_some())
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

    pub(super) fn fault(&self, file: &str, cause: Cause) -> FormatError {
        FormatError::new(file, Some(self.position), cause)
    }
}
