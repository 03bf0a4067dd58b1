//! Matrix products over prime fields below 90, by dot products of bytes with delayed reduction.
//!
//! The right factor is cut into quads: 4 rows by 16 columns, with the four entries of each column
//! side by side. One step multiplies a quad by four entries of a row of the left factor.

use core::arch::x86_64::*;

use super::{Avx2, Avx512, lanes, load, load_half};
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

    /// Returns `totals` plus `earlier`, which is below 2¹⁵, reduced to between -p and p.
    #[inline(always)]
    fn nearest(self, modulus: Modulus, mut totals: __m256i, earlier: Option<[u8; 16]>) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            if let Some(earlier) = earlier {
                totals = _mm256_add_epi16(totals, self.words(earlier));
            }
            let reciprocal = _mm256_set1_epi16(modulus.reciprocal.div_ceil(2) as i16);
            let quotients = _mm256_mulhrs_epi16(totals, reciprocal);
            _mm256_sub_epi16(
                totals,
                _mm256_mullo_epi16(quotients, _mm256_set1_epi16(modulus.p as i16)),
            )
        }
    }

    /// Turns two results of [`nearest`](Self::nearest) into residues.
    #[inline(always)]
    fn residues(self, modulus: Modulus, first: __m256i, second: __m256i) -> [[u8; 16]; 2] {
        // SAFETY: `self` proves AVX2.
        lanes(unsafe {
            let near = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(first, second));
            _mm256_min_epu8(
                near,
                _mm256_add_epi8(near, _mm256_set1_epi8(modulus.p as i8)),
            )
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
    let modulus = kernel.modulus;
    if modulus.p != kernel.field.order()
        || modulus.word_products < 8
        || !kernel.stride.is_multiple_of(16)
    {
        return None;
    }
    let set = kernel.instruction_set();
    if let Level::Avx512(avx512) = set.0 {
        return avx512.enable(
            #[inline(always)]
            || by_stride(avx512, kernel, x, y, product),
        );
    }
    let avx2 = set.avx2()?;
    avx2.enable(
        #[inline(always)]
        || by_stride(avx2, kernel, x, y, product),
    )
}

/// A constant stride lets the compiler drop most of the arithmetic on addresses.
#[inline(always)]
fn by_stride(
    dots: impl Dots,
    kernel: &ByteKernel,
    x: &[u8],
    y: &[u8],
    product: &mut [u8],
) -> Option<()> {
    match kernel.stride {
        16 => strips(dots, kernel, 1, x, y, product),
        32 => strips(dots, kernel, 2, x, y, product),
        48 => strips(dots, kernel, 3, x, y, product),
        64 => strips(dots, kernel, 4, x, y, product),
        stride => strips(dots, kernel, stride / 16, x, y, product),
    }
}

/// Works through strips of 16 columns, `pitch` to a row, and down each in bands of four rows.
#[inline(always)]
fn strips<D: Dots>(
    dots: D,
    kernel: &ByteKernel,
    pitch: usize,
    x: &[u8],
    y: &[u8],
    product: &mut [u8],
) -> Option<()> {
    let (avx2, modulus) = (dots.avx2(), kernel.modulus);
    let bands = kernel.dimension.div_ceil(4).min(4 * pitch);
    let x = x.as_chunks::<4>().0.get(..bands * 16 * pitch)?;
    let y = y.as_chunks::<16>().0.get(..bands * 4 * pitch)?;
    let product = product.as_chunks_mut::<16>().0.get_mut(..y.len())?;
    // Totals must fit in 15 bits, which is half the products that 16 bits hold.
    let depth = DEPTH.min(usize::from(modulus.word_products) / 8);
    let mut quads = heapless::Vec::<D::Vector, DEPTH>::new();
    let mut start = 0;
    while start < bands {
        let end = bands.min(start + depth);
        for j in 0..bands.div_ceil(4).min(pitch) {
            quads.clear();
            for band in y
                .get(start * 4 * pitch..end * 4 * pitch)?
                .chunks_exact(4 * pitch)
            {
                let rows = [
                    band[j],
                    band[pitch + j],
                    band[2 * pitch + j],
                    band[3 * pitch + j],
                ];
                quads.push(dots.quad(rows)).ok()?;
            }
            let quads = quads.get(..end - start)?;
            for (x, band) in x
                .chunks_exact(16 * pitch)
                .zip(product.chunks_exact_mut(4 * pitch))
            {
                let mut rows = [x; 4];
                for (i, row) in rows.iter_mut().enumerate() {
                    *row = x[i * 4 * pitch..][..4 * pitch].get(start..end)?;
                }
                let mut sums = [dots.zero(); 4];
                for k in 0..end - start {
                    for (sum, row) in sums.iter_mut().zip(&rows) {
                        *sum = dots.add_dots(*sum, row[k], quads[k]);
                    }
                }
                for i in [0, 2] {
                    let (upper, lower) = (i * pitch + j, (i + 1) * pitch + j);
                    let first = avx2.nearest(
                        modulus,
                        dots.totals(sums[i]),
                        (start > 0).then_some(band[upper]),
                    );
                    let second = avx2.nearest(
                        modulus,
                        dots.totals(sums[i + 1]),
                        (start > 0).then_some(band[lower]),
                    );
                    [band[upper], band[lower]] = avx2.residues(modulus, first, second);
                }
            }
        }
        start = end;
    }
    Some(())
}
