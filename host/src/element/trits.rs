//! Large matrices over GF(3), which take two bits to an entry: a byte holds a column of four rows.
//!
//! Products and vectors are multiplied in that form. An inverse spreads it to bytes first.

use std::borrow::Cow;
use std::sync::OnceLock;

use groupsift_core::element::kernel::ByteKernel;
use groupsift_core::element::{Field, InstructionSet};

/// Up to this dimension products of bytes are quicker.
const LARGEST_PLAIN: usize = 40;

/// The length of a stored row of bytes, which the vector kernels need to be a multiple of 16.
#[inline]
pub(super) fn stride(dimension: usize) -> usize {
    dimension.next_multiple_of(16)
}

#[inline]
pub(super) fn is_packed(field: u16, dimension: usize) -> bool {
    field == 3 && dimension > LARGEST_PLAIN
}

/// Returns the kernel for the stored form, if there is a field of this `order`. Its tables are made once.
pub(super) fn kernel(order: u16, dimension: usize, set: InstructionSet) -> Option<ByteKernel> {
    static KNOWN: [OnceLock<Option<Box<ByteKernel>>>; 257] = [const { OnceLock::new() }; 257];
    let make = || Some(ByteKernel::new(Field::new(order)?, 0, 0, set).into());
    let known = KNOWN.get(usize::from(order))?.get_or_init(make).as_ref()?;
    let kernel = known.resized(dimension, stride(dimension), set);
    Some(match is_packed(order, dimension) {
        true => kernel.packed(),
        false => kernel,
    })
}

/// Returns the stored form of a matrix that has a byte to an entry.
#[inline]
pub(super) fn stored(field: u16, dimension: usize, rows: Box<[u8]>) -> Box<[u8]> {
    if !is_packed(field, dimension) {
        return rows;
    }
    let mut packed = vec![0; rows.len() / 4];
    pack(dimension, &rows, &mut packed);
    packed.into()
}

/// Undoes [`stored`].
#[inline]
pub(super) fn spread(field: u16, dimension: usize, stored: &[u8]) -> Cow<'_, [u8]> {
    if !is_packed(field, dimension) {
        return stored.into();
    }
    let mut rows = vec![0; 4 * stored.len()];
    unpack(dimension, stored, &mut rows);
    rows.into()
}

pub(super) fn pack(dimension: usize, rows: &[u8], packed: &mut [u8]) {
    let width = stride(dimension) / 8;
    let bands = rows.as_chunks::<8>().0.chunks_exact(4 * width);
    for (band, packed) in bands.zip(packed.as_chunks_mut().0.chunks_exact_mut(width)) {
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| &band[i * width..][..width]);
        for (j, fours) in packed.iter_mut().enumerate().take(width) {
            let [a, b, c, d] = [a, b, c, d].map(|row| u64::from_le_bytes(row[j]));
            *fours = (a | b << 2 | c << 4 | d << 6).to_le_bytes();
        }
    }
}

pub(super) fn unpack(dimension: usize, packed: &[u8], rows: &mut [u8]) {
    let width = stride(dimension) / 8;
    let bands = rows.as_chunks_mut().0.chunks_exact_mut(4 * width);
    for (band, packed) in bands.zip(packed.as_chunks::<8>().0.chunks_exact(width)) {
        for (row, shift) in band.chunks_exact_mut(width).zip([0, 2, 4, 6]) {
            for (entries, &fours) in row.iter_mut().zip(packed) {
                *entries =
                    (u64::from_le_bytes(fours) >> shift & 0x0303_0303_0303_0303).to_le_bytes();
            }
        }
    }
}

/// Adds four entries to four.
#[inline]
pub(super) fn add(x: u8, y: u8) -> u8 {
    // In each pair of bits, the lower one marks a 1 and the upper one a 2.
    let mixed = x | negate(y);
    let change = mixed ^ negate(mixed);
    negate(x | y) ^ change
}

#[inline]
pub(super) fn negate(x: u8) -> u8 {
    (x & 0x55) << 1 | (x >> 1 & 0x55)
}
