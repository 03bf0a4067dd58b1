//! Portable arithmetic on one 16×16 matrix over GF(2), small enough for a Cortex-M0.

use super::bits::rows::{TileRows, Words};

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
        for (row, &bits) in product.iter_mut().zip(x).take(dimension) {
            *row ^= fourth[usize::from(bits >> 12)];
        }
    }
    product
}

/// Inverts `x` in place, and tells whether it was invertible.
pub(super) fn invert(dimension: usize, x: &mut Tile) -> bool {
    if dimension <= 12 {
        eliminate::<{ 12 / LANES }>(dimension, x)
    } else {
        eliminate::<{ 16 / LANES }>(dimension, x)
    }
}

/// The number of rows in a machine word.
const LANES: usize = usize::BITS as usize / 16;

/// Runs `$body` for each `$k` below `$count`, which is at most 16. With 64-bit words this is
/// unrolled, so that the rows stay in registers; smaller processors need the smaller code.
macro_rules! for_rows {
    ($k:ident < $count:expr, $body:block) => {
        if LANES == 4 {
            for_rows!(@unrolled $k < $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        } else {
            for $k in 0..$count $body
        }
    };
    (@unrolled $k:ident < $count:expr, $body:block, $($value:literal)*) => {$(
        let $k: usize = $value;
        if $k < $count $body
    )*};
}

/// Gauss–Jordan elimination on `x` beside the identity, a word of rows at a time. Each row picks
/// its pivot column, so there is no search and no swap.
fn eliminate<const WORDS: usize>(dimension: usize, x: &mut Tile) -> bool {
    const ONES: usize = usize::MAX / 0xffff;
    let pack = |rows: &Tile| -> [usize; WORDS] {
        core::array::from_fn(|word| {
            (0..LANES).fold(0, |bits, i| {
                bits | usize::from(rows[word * LANES + i]) << (16 * i)
            })
        })
    };
    let row = |words: &[usize; WORDS], k: usize| (words[k / LANES] >> (16 * (k % LANES))) & 0xffff;
    let (mut left, mut right) = (pack(x), pack(&IDENTITY));
    let (mut columns, count) = ([0; 16], dimension.min(WORDS * LANES));
    for_rows!(k < count, {
        let (pivot, beside) = (row(&left, k), row(&right, k));
        if pivot == 0 {
            return false;
        }
        let column = pivot.trailing_zeros();
        columns[k] = column as u8;
        for word in 0..WORDS {
            let own = usize::from(word == k / LANES) << (16 * (k % LANES));
            let chosen = (left[word] >> column) & (ONES ^ own);
            left[word] ^= chosen * pivot;
            right[word] ^= chosen * beside;
        }
    });
    // What is left of x is a permutation matrix, which tells where each row belongs.
    for_rows!(k < count, {
        x[usize::from(columns[k]) % 16] = row(&right, k) as u16;
    });
    true
}

/// Returns the image of `vector` under `x`.
#[inline]
pub(super) fn apply(mut vector: u16, x: &Tile) -> u16 {
    if LANES == 4 {
        return Words.total(Words.pick(0, vector, x));
    }
    let mut image = 0;
    for &[even, odd] in x.as_chunks().0 {
        if vector == 0 {
            break;
        }
        image ^= (even * (vector & 1)) ^ (odd * ((vector >> 1) & 1));
        vector >>= 2;
    }
    image
}
