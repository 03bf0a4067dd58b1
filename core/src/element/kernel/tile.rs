//! Portable arithmetic on one 16×16 matrix over GF(2), small enough for a Cortex-M0.

use super::bits::rows::{ONES, TileRows, pack};
pub use super::grid::IDENTITY;
use super::grid::Tile;

/// Whether four rows fit a register, and unrolled code takes the place of compact loops.
const WIDE: bool = cfg!(roomy);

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

/// Runs `$body` for each `$k` below `$count` and 16, with `$k` a constant.
macro_rules! unrolled {
    ($k:ident < $count:expr, $body:block) => {
        unrolled!($k < $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($k:ident < $count:expr, $body:block, $($value:literal)+) => {$(
        let $k: usize = $value;
        if $k < $count $body
    )+};
}

/// Replaces `x` by `xy`. Both are the identity from `dimension` on.
#[inline]
pub(super) fn multiply(dimension: usize, x: &mut Tile, y: &Tile) {
    match WIDE {
        true => multiply_by_tables(dimension, x, y),
        false => multiply_compact(dimension, x, y),
    }
}

/// Returns the pairs of `rows` that hold the first `count`.
#[inline(always)]
fn pairs<T>(rows: &mut [T; 16], count: usize) -> &mut [[T; 2]] {
    (rows.as_chunks_mut().0.get_mut(..count.div_ceil(2))).unwrap_or_default()
}

/// One integer product adds a row of `y` to those of two rows of the result that need it.
#[inline(never)]
fn multiply_compact(dimension: usize, x: &mut Tile, y: &Tile) {
    for pair in pairs(x, dimension) {
        let (bits, mut sums) = (u32::from(pair[0]) | u32::from(pair[1]) << 16, 0);
        // Otherwise the compiler first copies all the rows to the stack, for want of registers.
        let y = core::hint::black_box(y);
        unrolled!(k < 16, {
            if k == 10 && dimension <= 10 {
                *pair = [sums as u16, (sums >> 16) as u16];
                continue;
            }
            sums ^= (bits >> k & 0x1_0001) * u32::from(y[k]);
        });
        *pair = [sums as u16, (sums >> 16) as u16];
    }
}

/// The method of the four Russians.
fn multiply_by_tables(dimension: usize, x: &mut Tile, y: &Tile) {
    // Whole words are the cheapest to look up and to add.
    let row = |k: usize| u32::from(y[k]);
    let (first, second) = (
        sums([row(0), row(1), row(2), row(3)]),
        sums([row(4), row(5), row(6), row(7)]),
    );
    let low = |bits: usize| first[bits & 15] ^ second[(bits >> 4) & 15];
    if dimension <= 10 {
        let third = [0, row(8), row(9), row(8) ^ row(9)];
        for row in x.iter_mut().take(dimension) {
            let bits = usize::from(*row);
            *row = (low(bits) ^ third[(bits >> 8) & 3]) as u16;
        }
    } else {
        let (third, fourth) = (
            sums([row(8), row(9), row(10), row(11)]),
            sums([row(12), row(13), row(14), row(15)]),
        );
        for row in x.iter_mut().take(dimension) {
            let bits = usize::from(*row);
            *row = (low(bits) ^ third[(bits >> 8) & 15] ^ fourth[bits >> 12]) as u16;
        }
    }
}

/// Inverts `x` in place, and tells whether it was invertible.
///
/// This is Gauss–Jordan elimination on `x` beside the identity. Each row picks its pivot column, so
/// there is no search and no swap. What is left of `x` is a permutation matrix, which tells where
/// each row of the inverse belongs.
pub(super) fn invert(dimension: usize, x: &mut Tile) -> bool {
    match dimension {
        _ if !WIDE => invert_compact(dimension, x),
        ..=12 => invert_unrolled::<3>(dimension, x),
        _ => invert_unrolled::<4>(dimension, x),
    }
}

/// Each word is a row of `x`, below the same row of the identity.
fn invert_compact(dimension: usize, x: &mut Tile) -> bool {
    let mut rows = [0u32; 16];
    let count = dimension.min(16);
    for i in 0..count {
        rows[i] = u32::from(x[i]) | 0x1_0000 << i;
    }
    for k in 0..count {
        let pivot = rows[k % 16];
        let column = pivot & pivot.wrapping_neg();
        if column > 0xffff {
            return false;
        }
        // A pair to a turn halves the cost of the loop. A spare last row is zero, and stays so.
        for [even, odd] in pairs(&mut rows, count) {
            if *even & column != 0 {
                *even ^= pivot;
            }
            if *odd & column != 0 {
                *odd ^= pivot;
            }
        }
        rows[k % 16] = pivot;
    }
    for &row in rows.iter().take(count) {
        x[row.trailing_zeros() as usize % 16] = (row >> 16) as u16;
    }
    true
}

/// Each word is four rows, and all stay in registers.
fn invert_unrolled<const WORDS: usize>(dimension: usize, x: &mut Tile) -> bool {
    let words =
        |rows: &Tile| -> [u64; WORDS] { core::array::from_fn(|i| pack(rows.as_chunks().0[i])) };
    let row = |words: &[u64; WORDS], k: usize| (words[k / 4] >> (k % 4 * 16)) & 0xffff;
    let (mut left, mut right) = (words(x), words(&IDENTITY));
    let (mut columns, count) = ([0; 16], dimension.min(4 * WORDS));
    unrolled!(k < count, {
        let (pivot, beside) = (row(&left, k), row(&right, k));
        if pivot == 0 {
            return false;
        }
        let column = pivot.trailing_zeros();
        columns[k] = column as u8;
        for word in 0..WORDS {
            let own = u64::from(word == k / 4) << (k % 4 * 16);
            let chosen = (left[word] >> column) & (ONES ^ own);
            left[word] ^= chosen * pivot;
            right[word] ^= chosen * beside;
        }
    });
    unrolled!(k < count, {
        x[usize::from(columns[k]) % 16] = row(&right, k) as u16;
    });
    true
}

/// Returns the image of `vector` under `x`.
#[inline]
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), allow(dead_code))]
pub(super) fn apply(vector: u16, x: &Tile) -> u16 {
    #[cfg(neon)]
    let rows = super::neon::vector::Neon;
    #[cfg(not(neon))]
    let rows = super::bits::rows::Words;
    if WIDE {
        rows.total(rows.pick(rows.none(), vector, x))
    } else {
        apply_compact(vector, x)
    }
}

#[inline]
fn apply_compact(vector: u16, x: &Tile) -> u16 {
    let (mut bits, mut image) = (u32::from(vector), 0);
    for rows in x.as_chunks::<2>().0 {
        if bits & 1 != 0 {
            image ^= rows[0];
        }
        if bits & 2 != 0 {
            image ^= rows[1];
        }
        bits >>= 2;
        if bits == 0 {
            break;
        }
    }
    image
}

/// Tells whether `x` and `y` are equal.
#[inline(always)]
pub(in crate::element) fn equal(x: &Tile, y: &Tile) -> bool {
    // On a microcontroller `==` would call a routine that compares single bytes.
    let pair = |x: &Tile, i: usize| u32::from(x[2 * i % 16]) | u32::from(x[(2 * i + 1) % 16]) << 16;
    if WIDE {
        x == y
    } else {
        (0..8).all(|i| pair(x, i) == pair(y, i))
    }
}

#[cfg(test)]
mod tests {
    use rand_core::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    /// The tests of whole groups reach only the code for this processor's word size.
    #[test]
    fn compact_and_wide_code_agree() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for dimension in (1..=16).cycle().take(2000) {
            let mut random_row = || rng.next_u32() as u16 >> (16 - dimension);
            let mut x = IDENTITY;
            x[..dimension].fill_with(&mut random_row);
            let (mut compact, mut wide, vector) = (x, x, random_row());
            assert_eq!(
                invert_compact(dimension, &mut compact),
                invert_unrolled::<4>(dimension, &mut wide)
            );
            assert_eq!(compact, wide);
            let mut products = [x; 2];
            multiply_compact(dimension, &mut products[0], &wide);
            multiply_by_tables(dimension, &mut products[1], &wide);
            assert_eq!(products[0], products[1]);
            assert_eq!(apply_compact(vector, &x), apply(vector, &x));
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            assert_eq!(
                super::super::x86::baseline::apply(vector, &x),
                apply(vector, &x)
            );
        }
    }
}
