//! Dot products of bytes on x86-64. A quad has the entries of each column side by side.

use core::arch::x86_64::*;

use super::token::{Avx2, Avx512};
use crate::element::kernel::bytes::kernel::ByteKernel;
use crate::element::kernel::bytes::rows::Modulus;
use crate::element::kernel::simd::prime_product::{Dots, NARROW, multiply, reciprocal};
use crate::element::kernel::simd::vector::Simd;

impl Avx2 {
    /// Writes the product `xy` over an odd prime field.
    #[inline]
    pub(in crate::element::kernel) fn prime_product(
        self,
        kernel: &ByteKernel,
        x: &[u8],
        y: &[u8],
        product: &mut [u8],
    ) -> Option<()> {
        match (kernel.modulus.p, kernel.instruction_set().avx512()) {
            (..=NARROW, Some(avx512)) => avx512.enable(
                #[inline(always)]
                || multiply(avx512, kernel, x, y, product),
            ),
            (3, _) if kernel.dimension > 16 => self.enable(
                #[inline(always)]
                || multiply(Ternary(self), kernel, x, y, product),
            ),
            (..=NARROW, _) => self.enable(
                #[inline(always)]
                || multiply(self, kernel, x, y, product),
            ),
            (..=SIGNED, _) => self.enable(
                #[inline(always)]
                || multiply(Signed(self, kernel.modulus.p as u8), kernel, x, y, product),
            ),
            _ => self.enable(
                #[inline(always)]
                || multiply(Wide(self), kernel, x, y, product),
            ),
        }
    }
}

impl Dots for Avx2 {
    /// Columns 0–3 and 8–11, then 4–7 and 12–15. A column has two sums, of 16 bits each.
    type Quad = [__m256i; 2];
    type Sum = [__m256i; 2];
    type Simd = Avx2;

    #[inline(always)]
    fn simd(self) -> Avx2 {
        self
    }

    #[inline(always)]
    fn zero(self) -> [__m256i; 2] {
        [self.zeros(); 2]
    }

    #[inline(always)]
    fn quad(self, rows: [[u8; 16]; 4]) -> [__m256i; 2] {
        let [a, b, c, d] = rows;
        // SAFETY: `self` proves AVX2.
        unsafe {
            let ab = _mm256_or_si256(self.widen(a), _mm256_slli_epi16::<8>(self.widen(b)));
            let cd = _mm256_or_si256(self.widen(c), _mm256_slli_epi16::<8>(self.widen(d)));
            [_mm256_unpacklo_epi16(ab, cd), _mm256_unpackhi_epi16(ab, cd)]
        }
    }

    #[inline(always)]
    fn add_dots(self, sum: [__m256i; 2], scalars: [u8; 4], quad: [__m256i; 2]) -> [__m256i; 2] {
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
    fn totals(self, sum: [__m256i; 2], _: Modulus) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_hadd_epi16(sum[0], sum[1]) }
    }
}

/// GF(3) on AVX2, where the byte a + 126b holds entries a and b of two strips.
///
/// A sum is then congruent modulo 3 to that of the first strip. While that stays below 126, the
/// quotient by 126 is the sum of the second.
#[derive(Clone, Copy)]
struct Ternary(Avx2);

impl Dots for Ternary {
    type Quad = [__m256i; 2];
    type Sum = [__m256i; 2];
    type Simd = Avx2;
    const STRIPS: usize = 2;

    /// A step adds at most 8.
    #[inline(always)]
    fn depth(_: Modulus) -> usize {
        15
    }

    #[inline(always)]
    fn simd(self) -> Avx2 {
        self.0
    }

    #[inline(always)]
    fn zero(self) -> [__m256i; 2] {
        self.0.zero()
    }

    #[inline(always)]
    fn quad(self, rows: [[u8; 16]; 4]) -> [__m256i; 2] {
        self.0.quad(rows)
    }

    #[inline(always)]
    fn add_dots(self, sum: [__m256i; 2], scalars: [u8; 4], quad: [__m256i; 2]) -> [__m256i; 2] {
        self.0.add_dots(sum, scalars, quad)
    }

    #[inline(always)]
    fn totals(self, sum: [__m256i; 2], modulus: Modulus) -> __m256i {
        self.0.totals(sum, modulus)
    }

    #[inline(always)]
    fn stack(self, mut quad: [__m256i; 2], rows: [[u8; 16]; 4]) -> [__m256i; 2] {
        for (first, second) in quad.iter_mut().zip(self.quad(rows)) {
            // SAFETY: `self.0` proves AVX2.
            *first = unsafe {
                _mm256_add_epi8(*first, _mm256_mullo_epi16(second, _mm256_set1_epi16(126)))
            };
        }
        quad
    }

    #[inline(always)]
    fn unstack(self, mut sum: [__m256i; 2]) -> [__m256i; 2] {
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
    type Quad = __m512i;
    type Sum = __m512i;
    type Simd = Avx2;

    #[inline(always)]
    fn simd(self) -> Avx2 {
        self.gfni().avx2()
    }

    #[inline(always)]
    fn zero(self) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_setzero_si512() }
    }

    #[inline(always)]
    fn quad(self, rows: [[u8; 16]; 4]) -> __m512i {
        const TRANSPOSE: [[u8; 16]; 4] = {
            let (mut indices, mut i) = ([[0; 16]; 4], 0);
            while i < 64 {
                indices[i / 16][i % 16] = (i % 4 * 16 + i / 4) as u8;
                i += 1;
            }
            indices
        };
        // SAFETY: `self` proves AVX-512 with VBMI, and both types are 64 bytes of integers.
        unsafe {
            let vector = core::mem::transmute::<[[u8; 16]; 4], __m512i>;
            _mm512_permutexvar_epi8(vector(TRANSPOSE), vector(rows))
        }
    }

    #[inline(always)]
    fn add_dots(self, sum: __m512i, scalars: [u8; 4], quad: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 with VNNI.
        unsafe { _mm512_dpbusd_epi32(sum, quad, _mm512_set1_epi32(i32::from_le_bytes(scalars))) }
    }

    #[inline(always)]
    fn totals(self, sum: __m512i, _: Modulus) -> __m256i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cvtepi32_epi16(sum) }
    }
}

/// Large primes on AVX2, with entries of 16 bits and sums of 32.
#[derive(Clone, Copy)]
struct Wide(Avx2);

impl Dots for Wide {
    /// Rows 0 and 2, then rows 1 and 3.
    type Quad = [[__m256i; 2]; 2];
    type Sum = [__m256i; 2];
    type Simd = Avx2;
    const IS_WIDE: bool = true;

    #[inline(always)]
    fn simd(self) -> Avx2 {
        self.0
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        self.0.zero()
    }

    #[inline(always)]
    fn quad(self, [a, b, c, d]: [[u8; 16]; 4]) -> Self::Quad {
        let simd = self.0;
        [
            simd.zip16(simd.widen(a), simd.widen(c)),
            simd.zip16(simd.widen(b), simd.widen(d)),
        ]
    }

    #[inline(always)]
    fn add_dots(self, mut sum: Self::Sum, scalars: [u8; 4], quad: Self::Quad) -> Self::Sum {
        // SAFETY: `self.0` proves AVX2.
        unsafe {
            let scalars = _mm256_set1_epi32(i32::from_le_bytes(scalars));
            let (even, odd) = (
                self.0.and(scalars, self.0.splat16(0xff)),
                self.0.shr16::<8>(scalars),
            );
            for (i, sum) in sum.iter_mut().enumerate() {
                let both = _mm256_add_epi32(
                    _mm256_madd_epi16(quad[0][i], even),
                    _mm256_madd_epi16(quad[1][i], odd),
                );
                *sum = _mm256_add_epi32(*sum, both);
            }
        }
        sum
    }

    #[inline(always)]
    fn totals(self, mut sum: Self::Sum, modulus: Modulus) -> __m256i {
        // SAFETY: `self.0` proves AVX2.
        unsafe {
            for sum in &mut sum {
                let quotients = _mm256_mul_ps(
                    _mm256_cvtepi32_ps(*sum),
                    _mm256_set1_ps(reciprocal(modulus)),
                );
                // The remainder fits in 16 bits, so the upper ones need not be right.
                let multiples = self
                    .0
                    .mul16(_mm256_cvttps_epi32(quotients), self.0.splat16(modulus.p));
                *sum = self
                    .0
                    .and(self.0.sub16(*sum, multiples), _mm256_set1_epi32(0xffff));
            }
            _mm256_packus_epi32(sum[0], sum[1])
        }
    }
}

/// Up to this prime, [`Signed`] sums have room for enough steps.
const SIGNED: u16 = 79;

/// Middling primes on AVX2. A quad has the residues that are nearest to 0, which halves the products.
#[derive(Clone, Copy)]
struct Signed(Avx2, u8);

impl Dots for Signed {
    type Quad = [__m256i; 2];
    type Sum = [__m256i; 2];
    type Simd = Avx2;
    const IS_WIDE: bool = true;

    #[inline(always)]
    fn depth(modulus: Modulus) -> usize {
        usize::from(modulus.word_products / 2)
    }

    #[inline(always)]
    fn simd(self) -> Avx2 {
        self.0
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        self.0.zero()
    }

    #[inline(always)]
    fn quad(self, rows: [[u8; 16]; 4]) -> Self::Quad {
        let (Self(simd, p), mut quad) = (self, self.0.quad(rows));
        for half in &mut quad {
            let raised = simd.add8(*half, simd.splat8(p / 2));
            *half = simd.sub8(
                simd.min8(raised, simd.sub8(raised, simd.splat8(p))),
                simd.splat8(p / 2),
            );
        }
        quad
    }

    #[inline(always)]
    fn add_dots(self, sum: Self::Sum, scalars: [u8; 4], quad: Self::Quad) -> Self::Sum {
        // SAFETY: `self.0` proves AVX2.
        unsafe {
            let scalars = _mm256_set1_epi32(i32::from_le_bytes(scalars));
            [
                _mm256_add_epi16(sum[0], _mm256_maddubs_epi16(scalars, quad[0])),
                _mm256_add_epi16(sum[1], _mm256_maddubs_epi16(scalars, quad[1])),
            ]
        }
    }

    #[inline(always)]
    fn totals(self, sum: Self::Sum, modulus: Modulus) -> __m256i {
        // Rounding leaves each sum within 2p of 0.
        let (simd, p) = (self.0, self.0.splat16(modulus.p));
        // SAFETY: `self.0` proves AVX2.
        unsafe {
            let reciprocal = simd.splat16(modulus.reciprocal);
            let near = |x| simd.sub16(x, simd.mul16(_mm256_mulhi_epi16(x, reciprocal), p));
            simd.add16(
                _mm256_hadd_epi16(near(sum[0]), near(sum[1])),
                simd.splat16(4 * modulus.p),
            )
        }
    }
}
