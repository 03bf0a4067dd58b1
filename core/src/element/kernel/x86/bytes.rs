//! Permutations of 64 points, on the byte permutation of AVX-512.

use core::arch::x86_64::{__m512i, _mm512_permutexvar_epi8};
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
}
