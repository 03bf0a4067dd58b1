//! Conversions between arrays and vectors.

use core::arch::x86_64::{__m128i, __m256i, __m512i};
use core::mem::transmute;

/// Defines a safe conversion between two types of one size in which every bit pattern is a value.
macro_rules! cast {
    ($name:ident, $from:ty, $to:ty) => {
        #[inline(always)]
        pub(super) const fn $name(value: $from) -> $to {
            // SAFETY: both types are plain integers or vectors of them, and the sizes are checked.
            unsafe { transmute::<$from, $to>(value) }
        }
    };
}

cast!(load_half, [u8; 16], __m128i);
cast!(store_half, __m128i, [u8; 16]);
cast!(load, [u8; 32], __m256i);
cast!(store, __m256i, [u8; 32]);
cast!(halves, [u16; 16], [__m128i; 2]);
cast!(load_words, [u16; 16], __m256i);
cast!(store_words, __m256i, [u16; 16]);
cast!(in_both_lanes, [[u8; 16]; 2], __m256i);
cast!(in_four_lanes, [[u8; 16]; 4], __m512i);
cast!(lanes, __m256i, [[u8; 16]; 2]);
cast!(load_rows, [u64; 4], __m256i);
cast!(store_rows, __m256i, [u64; 4]);
