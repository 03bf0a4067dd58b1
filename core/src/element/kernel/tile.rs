//! Portable arithmetic on one 16×16 matrix over GF(2), small enough for a Cortex-M0.

/// A 16×16 matrix over GF(2): bit j of word i is entry (i, j).
pub type Tile = [u16; 16];

/// The identity matrix.
pub const IDENTITY: Tile = {
    let mut rows = [0; 16];
    let mut i = 0;
    while i < 16 {
        rows[i] = 1 << i;
        i += 1;
    }
    rows
};

/// Returns the sums of all subsets of four `rows`.
#[inline(always)]
pub(super) fn sums<T: Copy + Default + core::ops::BitXor<Output = T>>(rows: [T; 4]) -> [T; 16] {
    let [a, b, c, d] = rows;
    let (zero, ab, cd) = (T::default(), a ^ b, c ^ d);
    #[rustfmt::skip]
    let sums = [
        zero, a, b, ab,
        c, c ^ a, c ^ b, c ^ ab,
        d, d ^ a, d ^ b, d ^ ab,
        cd, cd ^ a, cd ^ b, cd ^ ab,
    ];
    sums
}

/// Returns `xy`, by the method of the four Russians.
pub(super) fn multiply(dimension: usize, x: &Tile, y: &Tile) -> Tile {
    let table = |k: usize| sums([y[k], y[k + 1], y[k + 2], y[k + 3]]);
    let (first, second, third) = (table(0), table(4), table(8));
    let mut product = *x;
    for row in product.iter_mut().take(dimension) {
        let bits = usize::from(*row);
        *row = first[bits & 15] ^ second[(bits >> 4) & 15] ^ third[(bits >> 8) & 15];
    }
    if dimension > 12 {
        let fourth = table(12);
        for (row, &bits) in product.iter_mut().zip(x) {
            *row ^= fourth[usize::from(bits >> 12)];
        }
    }
    product
}

/// Inverts `x` in place by Gauss–Jordan elimination, and tells whether it was invertible.
pub(super) fn invert(dimension: usize, x: &mut Tile) -> bool {
    // Each word is a row of x, below the same row of the identity.
    let mut rows = [0u32; 16];
    let rows = &mut rows[..dimension.min(16)];
    for (i, (row, &bits)) in rows.iter_mut().zip(&*x).enumerate() {
        *row = u32::from(bits) | 0x1_0000 << i;
    }
    for k in 0..rows.len() {
        let pivot = rows[k];
        let column = pivot & pivot.wrapping_neg();
        if column > 0xffff {
            return false;
        }
        for row in rows.iter_mut() {
            *row ^= if *row & column != 0 { pivot } else { 0 };
        }
        rows[k] = pivot;
    }
    // What is left of x is a permutation matrix, which tells where each row belongs.
    for &row in &*rows {
        x[row.trailing_zeros() as usize % 16] = (row >> 16) as u16;
    }
    true
}

/// Returns the image of `vector` under `x`.
#[inline]
pub(super) fn apply(dimension: usize, vector: u16, x: &Tile) -> u16 {
    let rows = x.iter().take(dimension).enumerate();
    rows.fold(0, |sum, (i, &row)| sum ^ (row * ((vector >> i) & 1)))
}
