//! Matrices modulo scalars.

use super::ambient::{Ambient, Kernel};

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
