//! Row vectors as slices of bytes, and the images of base points that are made of them.

use crate::action::BasePoint;

/// The row operations of one vector space.
pub trait Vectors {
    /// Returns the bytes in a vector, with its padding.
    fn width(&self) -> usize;

    /// Returns the entry with this index.
    fn entry(&self, vector: &[u8], index: usize) -> u8;

    /// Returns the index of the first entry that is not zero.
    fn pivot(&self, vector: &[u8]) -> Option<usize>;

    /// Subtracts `scalar` times `other`.
    fn subtract(&self, vector: &mut [u8], scalar: u8, other: &[u8]);

    /// Divides by `scalar`, unless that is zero.
    fn divide(&self, vector: &mut [u8], scalar: u8);
}

/// Writes the image of `point` to the start of `image` in its one normal form, and returns its
/// key. `apply` writes the image of a vector.
#[inline]
pub fn locate<V: Vectors + ?Sized>(
    space: &V,
    point: &BasePoint<'_>,
    apply: impl Fn(&[u8], &mut [u8]),
    image: &mut [u8],
) -> Option<u64> {
    let (BasePoint::Vector(given) | BasePoint::Subspace(given)) = point else {
        return None;
    };
    let (width, given_width) = (space.width(), usize::from(given.width));
    if given_width < width {
        return None;
    }
    let mut length = 0;
    for row in given.rows.chunks_exact(given_width) {
        let target = image.get_mut(length..length + width)?;
        apply(row, target);
        for other in given.modulo.chunks_exact(given_width) {
            let other = &other[..width];
            space.subtract(target, space.entry(target, space.pivot(other)?), other);
        }
        length += width;
    }
    let image = &mut image[..length];
    if let BasePoint::Subspace(_) = point {
        echelonise(space, image)?;
    }
    Some(image.chunks(width).fold(0, hash))
}

/// Brings independent rows to reduced echelon form.
#[inline]
fn echelonise<V: Vectors + ?Sized>(space: &V, rows: &mut [u8]) -> Option<()> {
    let width = space.width();
    for start in (0..rows.len()).step_by(width) {
        let (above, rest) = rows.split_at_mut(start);
        let (row, below) = rest.split_at_mut(width);
        let mut pivot = space.pivot(row)?;
        for other in below.chunks_mut(width) {
            if let Some(earlier) = space.pivot(other).filter(|&own| own < pivot) {
                row.swap_with_slice(other);
                pivot = earlier;
            }
        }
        space.divide(row, space.entry(row, pivot));
        for other in above.chunks_mut(width).chain(below.chunks_mut(width)) {
            space.subtract(other, space.entry(other, pivot), row);
        }
    }
    Some(())
}

/// Folds in the words of `row` that are not zero, so that its padding does not matter.
#[inline]
fn hash(key: u64, row: &[u8]) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |key: u64, (place, word): (u64, u64)| {
        let key = (key.wrapping_add(place) ^ word).wrapping_mul(ODD);
        let key = (key ^ key >> 32).wrapping_mul(ODD);
        key ^ key >> 32
    };
    let (whole, rest) = row.as_chunks();
    let last = rest
        .iter()
        .rfold(0, |word, &byte| word << 8 | u64::from(byte));
    let words = whole
        .iter()
        .map(|&word| u64::from_le_bytes(word))
        .chain([last]);
    let places = core::iter::successors(Some(ODD), |place| Some(place.wrapping_add(ODD)));
    places
        .zip(words)
        .filter(|&(_, word)| word != 0)
        .fold(key.rotate_left(23), mix)
}
