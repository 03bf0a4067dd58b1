//! Row vectors as slices of bytes, and the images of base points that are made of them.

use crate::action::BasePoint;

/// The row operations of one vector space. Scalars have 32 bits, for the host's larger fields.
pub trait Vectors {
    /// Returns the bytes in a vector, with its padding.
    fn width(&self) -> usize;

    /// Returns the entry with this index.
    fn entry(&self, vector: &[u8], index: usize) -> u32;

    /// Returns the index of the first entry that is not zero.
    fn pivot(&self, vector: &[u8]) -> Option<usize>;

    /// Subtracts `scalar` times `other`.
    fn subtract(&self, vector: &mut [u8], scalar: u32, other: &[u8]);

    /// Divides by `scalar`, unless that is zero.
    fn divide(&self, vector: &mut [u8], scalar: u32);
}

/// Writes the image of `point` to the start of `image` in its one normal form, and returns its
/// key. `apply` writes the image of a vector.
#[cfg_attr(roomy, inline(always))]
#[cfg_attr(not(roomy), inline)]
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
    if cfg!(roomy) && given.rows.len() == width && given_width == width && given.modulo.is_empty() {
        let image = image.get_mut(..width)?;
        apply(given.rows, image);
        if let BasePoint::Subspace(_) = point {
            space.divide(image, space.entry(image, space.pivot(image)?));
        }
        return Some(hash(0, image));
    }
    let (mut rest, mut length) = (&mut *image, 0);
    for row in rows(given.rows, given_width) {
        let target;
        (target, rest) = rest.split_at_mut_checked(width)?;
        apply(row, target);
        for other in rows(given.modulo, given_width) {
            let other = other.get(..width)?;
            space.subtract(target, space.entry(target, space.pivot(other)?), other);
        }
        length += width;
    }
    let image = image.get_mut(..length)?;
    if let BasePoint::Subspace(_) = point {
        echelonise(space, image)?;
    }
    Some(rows(image, width).fold(0, hash))
}

/// Like `chunks_exact`, without its division and its panic.
#[inline(always)]
pub(super) fn rows(mut all: &[u8], width: usize) -> impl Iterator<Item = &[u8]> + Clone {
    core::iter::from_fn(move || {
        let row;
        (row, all) = all.split_at_checked(width.max(1))?;
        Some(row)
    })
}

#[inline(always)]
pub(super) fn rows_mut(mut all: &mut [u8], width: usize) -> impl Iterator<Item = &mut [u8]> {
    core::iter::from_fn(move || {
        let row;
        (row, all) = core::mem::take(&mut all).split_at_mut_checked(width.max(1))?;
        Some(row)
    })
}

/// Brings independent rows to reduced echelon form.
#[cfg_attr(roomy, inline(always))]
#[cfg_attr(not(roomy), inline)]
fn echelonise<V: Vectors + ?Sized>(space: &V, all: &mut [u8]) -> Option<()> {
    let (width, mut start) = (space.width().max(1), 0);
    while start < all.len() {
        let (above, rest) = all.split_at_mut_checked(start)?;
        let (row, below) = rest.split_at_mut_checked(width)?;
        let mut pivot = space.pivot(row)?;
        for other in rows_mut(below, width) {
            if let Some(earlier) = space.pivot(other).filter(|&own| own < pivot) {
                row.iter_mut()
                    .zip(other)
                    .for_each(|(x, y)| core::mem::swap(x, y));
                pivot = earlier;
            }
        }
        space.divide(row, space.entry(row, pivot));
        for other in rows_mut(above, width).chain(rows_mut(below, width)) {
            space.subtract(other, space.entry(other, pivot), row);
        }
        start += width;
    }
    Some(())
}

const ODD: u64 = 0x9e37_79b9_7f4a_7c15;

/// Folds in the words of `row` that are not zero, so that its padding does not matter.
#[cfg_attr(roomy, inline(always))]
#[cfg_attr(not(roomy), inline)]
fn hash(key: u64, row: &[u8]) -> u64 {
    let (whole, rest) = row.as_chunks();
    let last = rest
        .iter()
        .rfold(0, |word, &byte| word << 8 | u64::from(byte));
    let words = whole
        .iter()
        .map(|&word| u64::from_le_bytes(word))
        .chain([last]);
    let places = core::iter::successors(Some(ODD), |place| Some(place.wrapping_add(ODD)));
    places.zip(words).fold(key.rotate_left(23), mix)
}

/// [`hash`] for a row of one word.
#[inline]
pub(super) fn hash_word(key: u64, word: u16) -> u64 {
    mix(key.rotate_left(23), (ODD, word.into()))
}

#[inline]
fn mix(key: u64, (place, word): (u64, u64)) -> u64 {
    if word == 0 {
        return key;
    }
    let key = (key.wrapping_add(place) ^ word).wrapping_mul(ODD);
    let key = (key ^ key >> 32).wrapping_mul(ODD);
    key ^ key >> 32
}
