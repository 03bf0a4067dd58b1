//! The choices for reading.

use crate::element::Shape;
use crate::error::format::Cause;
use crate::format::entries::{self, Field};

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

    pub(super) fn matrix_field(&self) -> Option<Field> {
        match self.generators {
            Some(Shape::Matrix { field, .. }) if self.field.is_none() => {
                entries::field(field.into()).ok()
            }
            _ => self.field,
        }
    }

    pub(super) fn wants_permutations(&self) -> bool {
        self.field.is_none() && matches!(self.generators, Some(Shape::Permutation { .. }))
    }
}
