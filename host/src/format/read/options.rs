//! The choices for reading.

use crate::element::Shape;
use crate::error::format::Cause;
use crate::format::entries::{self, Domain, Numbering};

/// What a file does not say: what plain integers mean, and how cycles are to be read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    field: Option<Domain>,
    pub(super) integers: Numbering,
    generators: Option<Shape>,
    pub(super) from_zero: Option<bool>,
    pub(super) one_per_line: bool,
}

impl Options {
    /// Reads plain integers as matrices over the field of this `order`, or for 0 as themselves.
    ///
    /// # Errors
    /// No [supported field](crate::element::Ring::Field) has this order.
    pub fn with_field(self, order: u64) -> Result<Self, Cause> {
        let field = (order > 0).then(|| entries::field(order)).transpose()?;
        Ok(Self {
            field: Some(field.map_or(Domain::Numbers, Domain::Finite)),
            integers: Numbering::Plain,
            ..self
        })
    }

    /// Reads plain integers of any size as matrices over the integers modulo a number.
    ///
    /// # Errors
    /// The `modulus` is not from 2 to 2³¹ − 1.
    pub fn with_modulus(self, modulus: u64) -> Result<Self, Cause> {
        Ok(Self {
            field: Some(Domain::Finite(entries::residues(modulus)?)),
            integers: Numbering::Residue,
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

    /// States whether the points of plain cycles such as `(1,2,3)` count from 0 or from 1. Every
    /// other notation counts in its own way, and first points are matched with first points.
    #[must_use]
    pub fn with_points_from_zero(self, from_zero: bool) -> Self {
        Self {
            from_zero: Some(from_zero),
            ..self
        }
    }

    /// States that each line is one permutation, where it could also be a row of a matrix, a list
    /// of several, or the rest of the line before.
    #[must_use]
    pub fn with_one_per_line(self) -> Self {
        Self {
            one_per_line: true,
            ..self
        }
    }

    /// Returns the degree of the generators, if they are permutations.
    pub(super) fn degree(&self) -> Option<usize> {
        match self.generators {
            Some(Shape::Permutation { degree }) => Some(degree),
            _ => None,
        }
    }

    /// Returns their dimension, if they are matrices.
    pub(super) fn dimension(&self) -> Option<usize> {
        self.generators?.dimension()
    }

    pub(super) fn generators(&self) -> Option<Shape> {
        self.generators
    }

    pub(super) fn matrix_field(&self) -> Option<Domain> {
        self.field.or_else(|| Domain::of(self.generators?))
    }

    pub(super) fn wants_permutations(&self) -> bool {
        self.field.is_none()
            && (self.degree().is_some() || self.one_per_line && self.generators.is_none())
    }
}
