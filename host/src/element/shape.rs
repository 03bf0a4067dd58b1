//! The kind and size of an element.

use std::fmt;

use groupsift_core::element::kernel;

use super::error::{ElementError, MAX_DEGREE, MAX_DIMENSION};
use super::finite::Finite;
use super::ring::{MAX_CONDUCTOR, Ring};

/// The kind and size of an element. Only elements of one shape can be multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// A square matrix over a field of order at most 256.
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
    /// A square matrix over any other ring. [`Shape::matrix`] makes one.
    #[non_exhaustive]
    OverRing {
        /// The ring.
        ring: Ring,
        /// The number of rows and of columns.
        dimension: usize,
    },
}

impl Shape {
    /// Returns the shape of the matrices over any `ring`.
    ///
    /// ```
    /// use groupsift::element::{Ring, Shape};
    ///
    /// assert_eq!(Shape::matrix(Ring::Residues(7), 2), Shape::Matrix { field: 7, dimension: 2 });
    /// assert_eq!(Shape::matrix(Ring::Residues(8), 2).ring(), Some(Ring::Residues(8)));
    /// ```
    pub fn matrix(ring: Ring, dimension: usize) -> Self {
        let ring = match ring {
            Ring::Residues(_) => Finite::new(ring).map_or(ring, Finite::ring),
            // The roots of twice an odd order are the negatives of those of that order.
            Ring::Cyclotomic(conductor) if conductor % 4 == 2 => Ring::Cyclotomic(conductor / 2),
            _ => ring,
        };
        match ring {
            Ring::Field(order @ ..=256) => Self::Matrix {
                field: order as u16,
                dimension,
            },
            _ => Self::OverRing { ring, dimension },
        }
    }

    /// Returns the ring of a matrix.
    pub fn ring(self) -> Option<Ring> {
        match self {
            Self::Matrix { field, .. } => Some(Ring::Field(field.into())),
            Self::OverRing { ring, .. } => Some(ring),
            Self::Permutation { .. } => None,
        }
    }

    /// Returns the dimension of a matrix.
    pub fn dimension(self) -> Option<usize> {
        match self {
            Self::Matrix { dimension, .. } | Self::OverRing { dimension, .. } => Some(dimension),
            Self::Permutation { .. } => None,
        }
    }

    /// Returns the scalars of a matrix over a finite ring.
    pub(crate) fn scalars(self) -> Option<Finite> {
        Finite::new(self.ring()?)
    }

    /// Checks that elements of this shape are supported.
    pub(crate) fn check(self) -> Result<(), ElementError> {
        let is_supported = |ring| {
            matches!(ring, Ring::Cyclotomic(1..=MAX_CONDUCTOR)) || Finite::new(ring).is_some()
        };
        match self {
            Self::Matrix { field, .. } if kernel::characteristic(field).is_none() => {
                Err(ElementError::Field(field))
            }
            Self::OverRing { ring, .. } if !is_supported(ring) => Err(ElementError::Ring(ring)),
            Self::Matrix { dimension, .. } | Self::OverRing { dimension, .. }
                if !(1..=MAX_DIMENSION).contains(&dimension) =>
            {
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
            Self::Matrix {
                field,
                dimension: n,
            } => write!(f, "{n}x{n} matrix over GF({field})"),
            Self::OverRing { ring, dimension: n } => write!(f, "{n}x{n} matrix over {ring}"),
            Self::Permutation { degree } => write!(f, "permutation of degree {degree}"),
        }
    }
}
