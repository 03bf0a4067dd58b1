//! Dot products of bytes.
//!
//! The right factor is cut into quads: 4 rows by 16 columns, with the four entries of each column
//! side by side. One step multiplies a quad by four entries of a row of the left factor.

use core::arch::x86_64::*;

use super::cast::{load, load_half};
use super::token::{Avx2, Avx512};

/// The most quads that are prepared at once.
pub(super) const DEPTH: usize = 32;

/// The steps of a product on one instruction set.
pub(super) trait Dots: Copy {
    /// A quad, or the running sums of 16 columns.
    type Vector: Copy;
    /// How many strips of 16 columns share a vector: 1 or 2.
    const STRIPS: usize = 1;
    /// The most steps that a sum has room for.
    const DEPTH: usize = DEPTH;

    fn avx2(self) -> Avx2;
    fn zero(self) -> Self::Vector;
    fn quad(self, rows: [[u8; 16]; 4]) -> Self::Vector;
    fn add_dots(self, sum: Self::Vector, scalars: [u8; 4], quad: Self::Vector) -> Self::Vector;
    /// Returns the sum of each column in 16 bits.
    fn totals(self, sum: Self::Vector) -> __m256i;

    /// Lets the quad of a second strip share a vector with `quad`.
    #[inline(always)]
    fn stack(self, quad: Self::Vector, _rows: [[u8; 16]; 4]) -> Self::Vector {
        quad
    }

    /// Returns the sums of the second strip.
    #[inline(always)]
    fn unstack(self, sum: Self::Vector) -> Self::Vector {
        sum
    }
}

impl Dots for Avx2 {
    /// Columns 0–3 and 8–11, then 4–7 and 12–15. A column has two sums, of 16 bits each.
    type Vector = [__m256i; 2];

    #[inline(always)]
    fn avx2(self) -> Avx2 {
        self
    }

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        [load([0; 32]); 2]
    }

    #[inline(always)]
    fn quad(self, rows: [[u8; 16]; 4]) -> Self::Vector {
        let [a, b, c, d] = rows;
        // SAFETY: `self` proves AVX2.
        unsafe {
            let ab = _mm256_or_si256(self.words(a), _mm256_slli_epi16::<8>(self.words(b)));
            let cd = _mm256_or_si256(self.words(c), _mm256_slli_epi16::<8>(self.words(d)));
            [_mm256_unpacklo_epi16(ab, cd), _mm256_unpackhi_epi16(ab, cd)]
        }
    }

    #[inline(always)]
    fn add_dots(self, sum: Self::Vector, scalars: [u8; 4], quad: Self::Vector) -> Self::Vector {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let scalars = _mm256_set1_epi32(i32::from_le_bytes(scalars));
            [
                _mm256_add_epi16(sum[0], _mm256_maddubs_epi16(quad[0], scalars)),
                _mm256_add_epi16(sum[1], _mm256_maddubs_epi16(quad[1], scalars)),
            ]
        }
    }

    #[inline(always)]
    fn totals(self, sum: Self::Vector) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_hadd_epi16(sum[0], sum[1]) }
    }
}

/// GF(3) on AVX2, where the byte a + 126b holds entries a and b of two strips.
///
/// A sum is then congruent modulo 3 to that of the first strip. While that stays below 126, the
/// quotient by 126 is the sum of the second.
#[derive(Clone, Copy)]
pub(super) struct Ternary(pub Avx2);

impl Dots for Ternary {
    type Vector = [__m256i; 2];
    const STRIPS: usize = 2;
    /// A step adds at most 8.
    const DEPTH: usize = 15;

    #[inline(always)]
    fn avx2(self) -> Avx2 {
        self.0
    }

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.0.zero()
    }

    #[inline(always)]
    fn quad(self, rows: [[u8; 16]; 4]) -> Self::Vector {
        self.0.quad(rows)
    }

    #[inline(always)]
    fn add_dots(self, sum: Self::Vector, scalars: [u8; 4], quad: Self::Vector) -> Self::Vector {
        self.0.add_dots(sum, scalars, quad)
    }

    #[inline(always)]
    fn totals(self, sum: Self::Vector) -> __m256i {
        self.0.totals(sum)
    }

    #[inline(always)]
    fn stack(self, mut quad: Self::Vector, rows: [[u8; 16]; 4]) -> Self::Vector {
        for (first, second) in quad.iter_mut().zip(self.quad(rows)) {
            // SAFETY: `self.0` proves AVX2.
            *first = unsafe {
                _mm256_add_epi8(*first, _mm256_mullo_epi16(second, _mm256_set1_epi16(126)))
            };
        }
        quad
    }

    #[inline(always)]
    fn unstack(self, mut sum: Self::Vector) -> Self::Vector {
        for half in &mut sum {
            // 260/2¹⁵ is just below 1/126, and the offset turns rounding into rounding down.
            // SAFETY: `self.0` proves AVX2.
            *half = unsafe {
                _mm256_mulhrs_epi16(
                    _mm256_sub_epi16(*half, _mm256_set1_epi16(58)),
                    _mm256_set1_epi16(260),
                )
            };
        }
        sum
    }
}

impl Dots for Avx512 {
    /// The columns in order. A column has one sum, of 32 bits.
    type Vector = __m512i;

    #[inline(always)]
    fn avx2(self) -> Avx2 {
        self.gfni().avx2()
    }

    #[inline(always)]
    fn zero(self) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_setzero_si512() }
    }

    #[inline(always)]
    fn quad(self, rows: [[u8; 16]; 4]) -> __m512i {
        const TRANSPOSE: __m512i = {
            let (mut indices, mut i) = ([[0; 16]; 4], 0);
            while i < 64 {
                indices[i / 16][i % 16] = (i % 4 * 16 + i / 4) as u8;
                i += 1;
            }
            super::cast::in_four_lanes(indices)
        };
        // SAFETY: `self` proves AVX-512 with VBMI.
        unsafe { _mm512_permutexvar_epi8(TRANSPOSE, super::cast::in_four_lanes(rows)) }
    }

    #[inline(always)]
    fn add_dots(self, sum: __m512i, scalars: [u8; 4], quad: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 with VNNI.
        unsafe { _mm512_dpbusd_epi32(sum, quad, _mm512_set1_epi32(i32::from_le_bytes(scalars))) }
    }

    #[inline(always)]
    fn totals(self, sum: __m512i) -> __m256i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cvtepi32_epi16(sum) }
    }
}

impl Avx2 {
    #[inline(always)]
    pub(super) fn words(self, entries: [u8; 16]) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_cvtepu8_epi16(load_half(entries)) }
    }
}
