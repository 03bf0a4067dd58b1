//! Matrix products over prime fields below 90, by dot products with delayed reduction.

use core::arch::x86_64::*;

use super::cast::lanes;
use super::dots::{DEPTH, Dots, Ternary};
use super::token::Avx2;
use crate::element::kernel::bytes::kernel::ByteKernel;
use crate::element::kernel::bytes::rows::Modulus;
use crate::element::kernel::instruction_set::Level;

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
    if modulus.p == 3 && kernel.dimension > 16 {
        return avx2.enable(
            #[inline(always)]
            || by_stride(Ternary(avx2), kernel, x, y, product),
        );
    }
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
    let bands = kernel.dimension.div_ceil(4).min(4 * pitch);
    let (modulus, width) = (kernel.modulus, bands.div_ceil(4).min(pitch));
    let x = x.as_chunks::<4>().0.get(..bands * 16 * pitch)?;
    let y = y.as_chunks::<16>().0.get(..bands * 4 * pitch)?;
    let product = product.as_chunks_mut::<16>().0.get_mut(..y.len())?;
    // Totals must fit in 15 bits, which is half the products that 16 bits hold.
    let depth = D::DEPTH.min(usize::from(modulus.word_products) / 8);
    let mut quads = heapless::Vec::<D::Vector, DEPTH>::new();
    let mut start = 0;
    while start < bands {
        let end = bands.min(start + depth);
        for pass in 0..width.div_ceil(D::STRIPS) {
            let j = pass * D::STRIPS;
            let stacked = D::STRIPS == 2 && j + 1 < width;
            quads.clear();
            for band in y
                .get(start * 4 * pitch..end * 4 * pitch)?
                .chunks_exact(4 * pitch)
            {
                let rows = |j: usize| {
                    [
                        band[j],
                        band[pitch + j],
                        band[2 * pitch + j],
                        band[3 * pitch + j],
                    ]
                };
                let quad = dots.quad(rows(j));
                quads
                    .push(if stacked {
                        dots.stack(quad, rows(j + 1))
                    } else {
                        quad
                    })
                    .ok()?;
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
                finish(dots, modulus, sums, start > 0, pitch, &mut band[j..]);
                if stacked {
                    for sum in &mut sums {
                        *sum = dots.unstack(*sum);
                    }
                    finish(dots, modulus, sums, start > 0, pitch, &mut band[j + 1..]);
                }
            }
        }
        start = end;
    }
    Some(())
}

/// Reduces `sums` into the first strip of `band`, on top of what it holds if `adding`.
#[inline(always)]
fn finish<D: Dots>(
    dots: D,
    modulus: Modulus,
    sums: [D::Vector; 4],
    adding: bool,
    pitch: usize,
    band: &mut [[u8; 16]],
) {
    let avx2 = dots.avx2();
    for i in [0, 2] {
        let (upper, lower) = (i * pitch, (i + 1) * pitch);
        let first = avx2.nearest(modulus, dots.totals(sums[i]), adding.then_some(band[upper]));
        let second = avx2.nearest(
            modulus,
            dots.totals(sums[i + 1]),
            adding.then_some(band[lower]),
        );
        [band[upper], band[lower]] = avx2.residues(modulus, first, second);
    }
}

impl Avx2 {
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
