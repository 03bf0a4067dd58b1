//! Large matrices over GF(3), which take two bits to an entry: a byte holds a column of four rows.
//!
//! Vectors are multiplied by that form. A product or an inverse spreads it to bytes first, which
//! costs little beside the work on them.

use std::borrow::Cow;

/// Up to this dimension the spreading would cost more than the memory is worth.
const LARGEST_PLAIN: usize = 64;

/// The length of a stored row of bytes, which the vector kernels need to be a multiple of 16.
#[inline]
pub(super) fn stride(dimension: usize) -> usize {
    dimension.next_multiple_of(16)
}

#[inline]
pub(super) fn is_packed(field: u16, dimension: usize) -> bool {
    field == 3 && dimension > LARGEST_PLAIN
}

/// Returns the stored form of a matrix that has a byte to an entry.
#[inline]
pub(super) fn stored(field: u16, dimension: usize, rows: Box<[u8]>) -> Box<[u8]> {
    if !is_packed(field, dimension) {
        return rows;
    }
    let (width, mut packed) = (stride(dimension), Vec::with_capacity(rows.len() / 4));
    for band in rows.chunks(4 * width) {
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| &band[i * width..][..width]);
        packed.extend((0..width).map(|j| a[j] | b[j] << 2 | c[j] << 4 | d[j] << 6));
    }
    packed.into()
}

/// Undoes [`stored`].
#[inline]
pub(super) fn spread(field: u16, dimension: usize, stored: &[u8]) -> Cow<'_, [u8]> {
    if !is_packed(field, dimension) {
        return stored.into();
    }
    let mut rows = Vec::with_capacity(4 * stored.len());
    for band in stored.chunks(stride(dimension)) {
        for shift in [0, 2, 4, 6] {
            rows.extend(band.iter().map(|four| four >> shift & 3));
        }
    }
    rows.into()
}
