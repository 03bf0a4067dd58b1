//! Short permutations, on the shuffles of AVX-512.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::token::Avx512;

/// Each block of points meets each block of a factor, so with more of them scalar loads are quicker.
pub(in crate::element::kernel) const MOST_BLOCKS: usize = 24;

impl Avx512 {
    /// Returns the product `xy`.
    #[inline(always)]
    pub(in crate::element::kernel) fn permute(self, x: [u8; 64], y: [u8; 64]) -> [u8; 64] {
        // SAFETY: `self` proves AVX-512 VBMI, and an array and a vector are both 64 bytes in which
        // every pattern is valid.
        unsafe {
            let (x, y) = (
                transmute::<[u8; 64], __m512i>(x),
                transmute::<[u8; 64], __m512i>(y),
            );
            transmute::<__m512i, [u8; 64]>(_mm512_permutexvar_epi8(x, y))
        }
    }

    /// Returns the images of `points` under the product of `factors`, which are whole blocks of 64.
    #[inline(always)]
    pub(in crate::element::kernel) fn images(
        self,
        points: [u16; 64],
        factors: &[&[u16]],
    ) -> [u16; 64] {
        // SAFETY: `self` proves AVX-512 BW, and an array and two vectors are both 128 bytes in which
        // every pattern is valid.
        unsafe {
            let mut halves = transmute::<[u16; 64], [__m512i; 2]>(points);
            for factor in factors {
                let homes = [
                    _mm512_srli_epi16::<6>(halves[0]),
                    _mm512_srli_epi16::<6>(halves[1]),
                ];
                for (number, &block) in factor.as_chunks().0.iter().enumerate() {
                    let [low, high] = transmute::<[u16; 64], [__m512i; 2]>(block);
                    for (half, home) in halves.iter_mut().zip(homes) {
                        let here = _mm512_cmpeq_epi16_mask(home, _mm512_set1_epi16(number as i16));
                        *half = _mm512_mask2_permutex2var_epi16(low, *half, here, high);
                    }
                }
            }
            transmute::<[__m512i; 2], [u16; 64]>(halves)
        }
    }

    /// Multiplies `x` by the `factors`, which have as many blocks: at most [`MOST_BLOCKS`].
    ///
    /// One shuffle looks 64 points up among 128 bytes. So the low and the high bytes of the images are
    /// taken apart, and each pair of blocks is asked for the points that lie in it.
    #[inline(always)]
    pub(in crate::element::kernel) fn multiply_blocks(
        self,
        x: &mut [[u16; 64]],
        factors: &[&[u16]],
    ) {
        let pairs = x.len().div_ceil(2);
        // SAFETY: `self` proves AVX-512 BW and VBMI. An array of 64 words and two vectors are both 128
        // bytes, and an array of 64 bytes is one, in which every pattern is valid.
        unsafe {
            let [evens, odds, first, second] = transmute::<[[u8; 64]; 4], [__m512i; 4]>(PLACES);
            let table = &mut [[[_mm512_setzero_si512(); 2]; 2]; MOST_BLOCKS / 2];
            for factor in factors {
                for (planes, &block) in table
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(factor.as_chunks().0)
                {
                    let [a, b] = transmute::<[u16; 64], [__m512i; 2]>(block);
                    *planes = [
                        _mm512_permutex2var_epi8(a, evens, b),
                        _mm512_permutex2var_epi8(a, odds, b),
                    ];
                }
                for block in &mut *x {
                    let [a, b] = transmute::<[u16; 64], [__m512i; 2]>(*block);
                    let (mut low, high) = (
                        _mm512_permutex2var_epi8(a, evens, b),
                        _mm512_permutex2var_epi8(a, odds, b),
                    );
                    let twice = _mm512_add_epi8(high, high);
                    let home = _mm512_mask_add_epi8(
                        twice,
                        _mm512_movepi8_mask(low),
                        twice,
                        _mm512_set1_epi8(1),
                    );
                    // Each byte is an index until the turn of its pair, which replaces it.
                    let mut high = low;
                    for (number, [one, other]) in table.iter().take(pairs).enumerate() {
                        let here = _mm512_cmpeq_epi8_mask(home, _mm512_set1_epi8(number as i8));
                        low = _mm512_mask2_permutex2var_epi8(one[0], low, here, other[0]);
                        high = _mm512_mask2_permutex2var_epi8(one[1], high, here, other[1]);
                    }
                    let halves = [
                        _mm512_permutex2var_epi8(low, first, high),
                        _mm512_permutex2var_epi8(low, second, high),
                    ];
                    *block = transmute::<[__m512i; 2], [u16; 64]>(halves);
                }
            }
        }
    }
}

/// The places of the even and of the odd bytes of two vectors, and those that interleave their halves again.
const PLACES: [[u8; 64]; 4] = {
    let (mut places, mut i) = ([[0; 64]; 4], 0);
    while i < 64 {
        let (own, back) = (i as u8, (i / 2 + i % 2 * 64) as u8);
        (places[0][i], places[1][i]) = (2 * own, 2 * own + 1);
        (places[2][i], places[3][i]) = (back, back + 32);
        i += 1;
    }
    places
};
