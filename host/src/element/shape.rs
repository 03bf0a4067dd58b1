//! The kind and size of an element.

use std::fmt;

use groupsift_core::element::kernel;

use super::error::{ElementError, MAX_DEGREE, MAX_DIMENSION};

/// The kind and size of an element. Only elements of one shape can be multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// A square matrix over a finite field.
    Matrix {
        /// The order of the field.
        field: u16,
        /// The number of rows and of columns.
        dimension: usize,
    },
    /// A permutation.
    Permutation {
        /// The number of points.
        degree: usize,
    },
}

impl Shape {
    /// Checks that elements of this shape are supported.
    pub(crate) fn check(self) -> Result<(), ElementError> {
        match self {
            Self::Matrix { field, .. } if kernel::characteristic(field).is_none() => {
                Err(ElementError::Field(field))
            }
            Self::Matrix { dimension, .. } if !(1..=MAX_DIMENSION).contains(&dimension) => {
                Err(ElementError::Dimension(dimension))
            }
            Self::Permutation { degree } if !(1..=MAX_DEGREE).contains(&degree) => {
                Err(ElementError::Degree(degree))
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Matrix { field, dimension } => {
                write!(f, "{dimension}x{dimension} matrix over GF({field})")
            }
            Self::Permutation { degree } => write!(f, "permutation of degree {degree}"),
        }
    }
}
