//! A smaller representation for the centraliser of an involution.

use super::echelon::{Echelon, null_space};
use super::space::{Basis, Space};
use crate::element::{Ambient, Element};

/// Below this dimension a product is too cheap to be worth making cheaper.
const LARGE: usize = 64;

/// The action on the vectors that an involution negates, which takes about an eighth of the time.
/// It is faithful if every normal subgroup other than 1 holds the involution, as is usual.
pub(crate) struct Restriction {
    whole: Space,
    part: Space,
    /// It begins with a basis of those vectors.
    basis: Basis,
}

impl Restriction {
    /// Returns `None` unless `involution` is a large matrix in odd characteristic.
    pub(crate) fn new(ambient: &Ambient, involution: &Element) -> Option<Self> {
        let whole = Space::of(ambient)?;
        if whole.field.characteristic() == 2 || whole.dimension < LARGE || ambient.is_projective() {
            return None;
        }
        let changes = whole.changes(involution);
        let mut vectors = Echelon::of(&whole, changes.clone()).rows;
        let dimension = vectors.len();
        vectors.extend(null_space(&whole, changes));
        Some(Self {
            part: whole.like(whole.field, dimension)?,
            basis: Basis::new(&whole, &vectors)?,
            whole,
        })
    }

    pub(crate) fn ambient(&self) -> &Ambient {
        &self.part.ambient
    }

    /// Returns the action of `x`, which commutes with the involution.
    pub(crate) fn of(&self, x: &Element) -> Element {
        let entries = self.basis.express(&self.whole, x).numbers();
        let (entries, width) = (entries.unwrap_or_default(), self.whole.dimension);
        self.part
            .tabulate(|row, column| entries[row * width + column])
    }
}
