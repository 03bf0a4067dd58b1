//! Matrices modulo scalars.

use super::ambient::{Ambient, Kernel};

impl Ambient {
    /// Returns this group modulo its scalars, if it has any. Elements enter that through
    /// [`scaled`](Self::scaled).
    pub(crate) fn projective(&self) -> Option<Self> {
        let has_scalars = !self.is_projective
            && match self.kernel {
                Kernel::Wide(wide) => wide.ring.is_field(),
                ref kernel => matches!(kernel, Kernel::Bytes(_)),
            };
        let mut quotient = has_scalars.then(|| self.clone())?;
        quotient.is_projective = true;
        Some(quotient)
    }

    pub(crate) fn is_projective(&self) -> bool {
        self.is_projective
    }
}
