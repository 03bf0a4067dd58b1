//! Matrix products over odd prime fields, by dot products with delayed reduction.
//!
//! The right factor is cut into quads of 4 rows by 16 columns. One step multiplies a quad by four
//! entries of a row of the left factor.

use super::lanes::{near, reduce};
use super::vector::Simd;
use crate::element::kernel::bytes::kernel::ByteKernel;
use crate::element::kernel::bytes::rows::Modulus;

/// The most quads that are prepared at once.
const DEPTH: usize = 32;

/// Up to this prime, sums of 16 bits have room for enough steps.
pub(in crate::element::kernel) const NARROW: u16 = 43;

/// The steps of a product, for some primes on one instruction set.
pub(in crate::element::kernel) trait Dots: Copy {
    type Simd: Simd;
    type Quad: Copy;
    /// The running sums of 16 columns.
    type Sum: Copy;
    /// How many strips of 16 columns share a quad: 1 or 2.
    const STRIPS: usize = 1;
    /// Whether it serves primes above [`NARROW`].
    const IS_WIDE: bool = false;

    /// Returns the most steps that a sum has room for.
    #[inline(always)]
    fn depth(modulus: Modulus) -> usize {
        if Self::IS_WIDE {
            DEPTH
        } else {
            usize::from(modulus.word_products) / 4
        }
    }

    fn simd(self) -> Self::Simd;
    fn zero(self) -> Self::Sum;
    fn quad(self, rows: [[u8; 16]; 4]) -> Self::Quad;
    fn add_dots(self, sum: Self::Sum, scalars: [u8; 4], quad: Self::Quad) -> Self::Sum;
    /// Returns the sum of each column in 16 bits, less any multiple of p, with room for a residue.
    fn totals(self, sum: Self::Sum, modulus: Modulus) -> <Self::Simd as Simd>::V;

    /// Lets a second strip share `quad`.
    #[inline(always)]
    fn stack(self, quad: Self::Quad, _rows: [[u8; 16]; 4]) -> Self::Quad {
        quad
    }

    /// Returns the sums of the second strip.
    #[inline(always)]
    fn unstack(self, sum: Self::Sum) -> Self::Sum {
        sum
    }
}

/// Returns a little less than 1/p, so that no quotient below 2¹⁸ is too large, or too small by 2.
#[inline(always)]
pub(in crate::element::kernel) fn reciprocal(modulus: Modulus) -> f32 {
    0.999_999 / f32::from(modulus.p)
}

/// Writes the product `xy`, or returns `None` if the matrices lack their rows of padding.
#[inline(always)]
pub(in crate::element::kernel) fn multiply(
    dots: impl Dots,
    kernel: &ByteKernel,
    x: &[u8],
    y: &[u8],
    product: &mut [u8],
) -> Option<()> {
    // A constant stride lets the compiler drop most of the arithmetic on addresses.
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
    let depth = D::depth(modulus).clamp(1, DEPTH);
    let mut quads = heapless::Vec::<D::Quad, DEPTH>::new();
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
    sums: [D::Sum; 4],
    adding: bool,
    pitch: usize,
    band: &mut [[u8; 16]],
) {
    let simd = dots.simd();
    for i in [0, 2] {
        let mut pair = [simd.zeros(); 2];
        for (j, totals) in pair.iter_mut().enumerate() {
            *totals = dots.totals(sums[i + j], modulus);
            if adding {
                *totals = simd.add16(*totals, simd.widen(band[(i + j) * pitch]));
            }
            *totals = if D::IS_WIDE {
                reduce(simd, modulus, *totals)
            } else {
                near(simd, modulus, *totals)
            };
        }
        let mut both = simd.narrow(pair[0], pair[1]);
        if !D::IS_WIDE {
            both = simd.min8(both, simd.sub8(both, simd.splat8(modulus.p as u8)));
        }
        [band[i * pitch], band[(i + 1) * pitch]] = simd.store::<[[u8; 16]; 2]>(both);
    }
}
