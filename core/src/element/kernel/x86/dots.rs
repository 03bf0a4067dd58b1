//! Matrix products over prime fields below 128, by dot products of bytes with delayed reduction.
//!
//! The right factor is cut into quads: 4 rows by 16 columns, with the four entries of each column
//! side by side. One step multiplies a quad by four entries of a row of the left factor.

use core::arch::x86_64::*;

use super::{Avx2, Avx512, load, load_half, store_half};
use crate::element::kernel::ByteKernel;
use crate::element::kernel::bytes::rows::Modulus;
use crate::element::kernel::instruction_set::Level;

/// The most quads that are prepared at once.
const DEPTH: usize = 32;

trait Dots: Copy {
    /// A quad, or the running sums of 16 columns.
    type Vector: Copy;

    fn avx2(self) -> Avx2;
    fn zero(self) -> Self::Vector;
    fn quad(self, rows: [[u8; 16]; 4]) -> Self::Vector;
    fn add_dots(self, sum: Self::Vector, scalars: [u8; 4], quad: Self::Vector) -> Self::Vector;
    /// Returns the sum of each column in 16 bits.
    fn totals(self, sum: Self::Vector) -> __m256i;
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
                _mm256_add_epi16(sum[0], _mm256_maddubs_epi16(scalars, quad[0])),
                _mm256_add_epi16(sum[1], _mm256_maddubs_epi16(scalars, quad[1])),
            ]
        }
    }

    #[inline(always)]
    fn totals(self, sum: Self::Vector) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_hadd_epi16(sum[0], sum[1]) }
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
            super::in_four_lanes(indices)
        };
        // SAFETY: `self` proves AVX-512 with VBMI.
        unsafe { _mm512_permutexvar_epi8(TRANSPOSE, super::in_four_lanes(rows)) }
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
    fn words(self, entries: [u8; 16]) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_cvtepu8_epi16(load_half(entries)) }
    }

    /// Returns the residues of `totals` plus `earlier`, by Barrett's method.
    #[inline(always)]
    fn residues(
        self,
        modulus: Modulus,
        mut totals: __m256i,
        earlier: Option<[u8; 16]>,
    ) -> [u8; 16] {
        // SAFETY: `self` proves AVX2.
        store_half(unsafe {
            if let Some(earlier) = earlier {
                totals = _mm256_add_epi16(totals, self.words(earlier));
            }
            let p = _mm256_set1_epi16(modulus.p as i16);
            let quotients =
                _mm256_mulhi_epu16(totals, _mm256_set1_epi16(modulus.reciprocal as i16));
            let near = _mm256_sub_epi16(totals, _mm256_mullo_epi16(quotients, p));
            let near = _mm_packus_epi16(
                _mm256_castsi256_si128(near),
                _mm256_extracti128_si256::<1>(near),
            );
            _mm_min_epu8(near, _mm_sub_epi8(near, _mm_set1_epi8(modulus.p as i8)))
        })
    }
}

/// Writes the product `xy`, or returns `None` if this method does not suit the `kernel`.
#[inline]
pub(in crate::element::kernel) fn multiply(
    kernel: &ByteKernel,
    x: &[u8],
    y: &[u8],
    product: &mut [u8],
) -> Option<()> {
    let (modulus, n, stride) = (kernel.modulus, kernel.dimension, kernel.stride);
    if modulus.p != kernel.field.order() || modulus.p > 127 || !stride.is_multiple_of(16) {
        return None;
    }
    let set = kernel.instruction_set();
    if let Level::Avx512(avx512) = set.0 {
        return avx512.enable(
            #[inline(always)]
            || strips::<_, 8>(avx512, modulus, n, stride, x, y, product),
        );
    }
    let avx2 = set.avx2()?;
    avx2.enable(
        #[inline(always)]
        || strips::<_, 4>(avx2, modulus, n, stride, x, y, product),
    )
}

/// Works through strips of 16 columns, with the sums of `HEIGHT` rows in registers.
///
/// The last row stands in for rows beyond it: in y they meet zeros of x, and in x their results
/// are dropped.
#[inline(always)]
fn strips<D: Dots, const HEIGHT: usize>(
    dots: D,
    modulus: Modulus,
    n: usize,
    stride: usize,
    x: &[u8],
    y: &[u8],
    product: &mut [u8],
) -> Option<()> {
    let (x, y, product) = (
        x.as_chunks::<4>().0,
        y.as_chunks().0,
        product.as_chunks_mut().0,
    );
    let (pitch, last) = (stride / 16, n - 1);
    let depth = DEPTH.min(usize::from(modulus.word_products) / 4);
    let mut quads = heapless::Vec::<D::Vector, DEPTH>::new();
    let mut start = 0;
    while 4 * start < n {
        let end = n.div_ceil(4).min(start + depth);
        for j in 0..n.div_ceil(16) {
            quads.clear();
            for k in start..end {
                let mut rows = [[0; 16]; 4];
                for (i, row) in rows.iter_mut().enumerate() {
                    *row = *y.get(last.min(4 * k + i) * pitch + j)?;
                }
                quads.push(dots.quad(rows)).ok()?;
            }
            for band in 0..n.div_ceil(HEIGHT) {
                let top = band * HEIGHT;
                let mut rows = [x; HEIGHT];
                for (i, row) in rows.iter_mut().enumerate() {
                    *row = x
                        .get(last.min(top + i) * 4 * pitch + start..)?
                        .get(..quads.len())?;
                }
                let mut sums = [dots.zero(); HEIGHT];
                for (k, &quad) in quads.iter().enumerate() {
                    for (sum, row) in sums.iter_mut().zip(&rows) {
                        *sum = dots.add_dots(*sum, *row.get(k)?, quad);
                    }
                }
                for (i, &sum) in sums.iter().enumerate() {
                    if top + i < n {
                        let entries = product.get_mut((top + i) * pitch + j)?;
                        let earlier = (start > 0).then_some(*entries);
                        *entries = dots.avx2().residues(modulus, dots.totals(sum), earlier);
                    }
                }
            }
        }
        start = end;
    }
    Some(())
}
