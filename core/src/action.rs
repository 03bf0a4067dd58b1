//! Groups that act on points, vectors or subspaces, as a stabiliser chain needs.

use serde::Serialize;

use crate::group::Group;

/// A [`Group`] whose elements act on the base points of a stabiliser chain.
///
/// Core's element types implement it. A permutation type of your own needs one line: return the
/// image of a [`BasePoint::Point`], and `None` for anything else.
pub trait GroupAction: Group {
    /// Returns the key of the image of `point` under `x`, or `None` if `x` cannot act on it. A
    /// point is its own key, and `docs/chain-files.md` gives those of vectors and subspaces.
    fn locate(&self, point: &BasePoint<'_>, x: &Self::Element) -> Option<u64>;

    /// Multiplies `x` by `y`, and then by `z` if there is one. A type may save a copy or a pass.
    #[inline]
    fn multiply_by(&self, x: &mut Self::Element, y: &Self::Element, z: Option<&Self::Element>) {
        for factor in [y].into_iter().chain(z) {
            *x = self.multiply(x, factor);
        }
    }
}

/// What one step of a stabiliser chain fixes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum BasePoint<'a> {
    /// A point of a permutation, counted from 0.
    Point(u32),
    /// The one vector among the rows.
    Vector(Rows<'a>),
    /// The span of the rows.
    Subspace(Rows<'a>),
}

/// Row vectors in the quotient by a subspace that the earlier steps fix.
///
/// A row has a bit for each entry over GF(2), and otherwise a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Rows<'a> {
    /// The bytes in a row, with its padding.
    pub width: u16,
    /// The rows.
    pub rows: &'a [u8],
    /// The basis of that subspace, in reduced echelon form.
    pub modulo: &'a [u8],
}

impl<'a> Rows<'a> {
    /// Returns `rows` in the quotient by `modulo`, with `width` bytes to a row.
    pub const fn new(width: u16, rows: &'a [u8], modulo: &'a [u8]) -> Self {
        Self {
            width,
            rows,
            modulo,
        }
    }
}
