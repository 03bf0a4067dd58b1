//! Short permutations, on the shuffles of AVX-512.

use core::arch::x86_64::{
    __m512i, _mm512_cmpeq_epi16_mask, _mm512_mask2_permutex2var_epi16, _mm512_permutexvar_epi8,
    _mm512_set1_epi16, _mm512_srli_epi16,
};
use core::mem::transmute;

use super::token::Avx512;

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
}
