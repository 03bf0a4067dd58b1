//! What SSE2 does. It needs no token, so unlike the other kernels it is inlined into the sift.

use core::arch::x86_64::{
    __m128i, _mm_and_si128, _mm_cmpeq_epi16, _mm_cvtsi128_si32, _mm_set1_epi16, _mm_shuffle_epi32,
    _mm_shufflelo_epi16, _mm_xor_si128,
};
use core::mem::transmute;

use crate::element::kernel::grid::Tile;
use crate::element::kernel::tile::IDENTITY;

/// Returns the image of `vector` under `x`.
#[inline(always)]
pub(in crate::element::kernel) fn apply(vector: u16, x: &Tile) -> u16 {
    // SAFETY: this module is compiled only where the target itself has SSE2, and a tile and two
    // vectors are both 32 bytes in which every pattern is valid.
    unsafe {
        let rows = transmute::<Tile, [__m128i; 2]>(*x);
        let bits = transmute::<Tile, [__m128i; 2]>(IDENTITY);
        let vector = _mm_set1_epi16(vector as i16);
        let low = _mm_cmpeq_epi16(_mm_and_si128(vector, bits[0]), bits[0]);
        let high = _mm_cmpeq_epi16(_mm_and_si128(vector, bits[1]), bits[1]);
        let eight = _mm_xor_si128(_mm_and_si128(low, rows[0]), _mm_and_si128(high, rows[1]));
        let four = _mm_xor_si128(eight, _mm_shuffle_epi32::<0b11_10>(eight));
        let two = _mm_xor_si128(four, _mm_shuffle_epi32::<0b01>(four));
        _mm_cvtsi128_si32(_mm_xor_si128(two, _mm_shufflelo_epi16::<0b01>(two))) as u16
    }
}
