//! Matrices modulo scalars.

use super::ambient::{Ambient, Kernel};
use super::value::{Element, Storage};

impl Ambient {
    /// Returns this group modulo its scalars, if it has any. Elements enter that through
    /// [`scaled`](Self::scaled).
    pub(crate) fn projective(&self) -> Option<Self> {
        let has_scalars = matches!(self.kernel, Kernel::Bytes(_)) && !self.is_projective;
        let mut quotient = has_scalars.then(|| self.clone())?;
        quotient.is_projective = true;
        Some(quotient)
    }

    pub(crate) fn is_projective(&self) -> bool {
        self.is_projective
    }
}

impl Element {
    /// Returns the first entry other than 0 of a matrix over a field that has scalars.
    pub(crate) fn leading_entry(&self) -> Option<u8> {
        match &self.0 {
            Storage::Bytes { rows, .. } => rows.iter().copied().find(|&entry| entry != 0),
            _ => None,
        }
    }
}
