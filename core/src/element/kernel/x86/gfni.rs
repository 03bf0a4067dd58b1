//! Products of tiles as 8×8 blocks, on GFNI.

use core::arch::x86_64::*;

use super::token::Gfni;
use crate::element::kernel::bits::product::TileArithmetic;
use crate::element::kernel::bits::rows::TileRows;
use crate::element::kernel::grid::Tile;
use crate::element::kernel::simd::tiles::join;
use crate::element::kernel::simd::vector::Simd;

/// A sum is four 8×8 blocks, row after row, and one instruction multiplies four pairs of blocks.
impl TileArithmetic for Gfni {
    const COLUMNS: usize = 8;
    /// Each column of blocks, with every block twice.
    type Left = [__m256i; 2];
    /// Each row of blocks, transposed as the instruction wants them, in both lanes.
    type Right<const W: usize> = [[__m256i; 2]; W];
    type Sum<const W: usize> = [__m256i; W];

    #[inline(always)]
    fn left(self, x: &Tile) -> Self::Left {
        let low = self
            .avx2()
            .twice([0, 2, 4, 6, 8, 10, 12, 14, 0, 2, 4, 6, 8, 10, 12, 14]);
        let high = self
            .avx2()
            .twice([1, 3, 5, 7, 9, 11, 13, 15, 1, 3, 5, 7, 9, 11, 13, 15]);
        let x = self.avx2().load(*x);
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_shuffle_epi8(x, low), _mm256_shuffle_epi8(x, high)] }
    }

    #[inline(always)]
    fn right<const W: usize>(self, y: &[Tile; W]) -> Self::Right<W> {
        let reverse = self
            .avx2()
            .twice([14, 12, 10, 8, 6, 4, 2, 0, 15, 13, 11, 9, 7, 5, 3, 1]);
        let units = self
            .avx2()
            .twice([128, 64, 32, 16, 8, 4, 2, 1, 128, 64, 32, 16, 8, 4, 2, 1]);
        let mut strip = [self.zero::<2>(); W];
        for (blocks, y) in strip.iter_mut().zip(y) {
            for (blocks, half) in blocks.iter_mut().zip(bytemuck::cast::<_, [__m128i; 2]>(*y)) {
                // SAFETY: `self` proves AVX2 and GFNI.
                *blocks = unsafe {
                    let reversed = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(half), reverse);
                    _mm256_gf2p8affine_epi64_epi8::<0>(units, reversed)
                };
            }
        }
        strip
    }

    #[inline(always)]
    fn zero<const W: usize>(self) -> Self::Sum<W> {
        [self.avx2().zeros(); W]
    }

    #[inline(always)]
    fn add_product<const W: usize>(
        self,
        depth: usize,
        sum: &mut Self::Sum<W>,
        x: &Self::Left,
        y: &Self::Right<W>,
    ) {
        for (sum, y) in sum.iter_mut().zip(y) {
            for (&x, &y) in x.iter().zip(y).take(depth / Self::COLUMNS) {
                // SAFETY: `self` proves AVX2 and GFNI.
                *sum = unsafe { _mm256_xor_si256(*sum, _mm256_gf2p8affine_epi64_epi8::<0>(x, y)) };
            }
        }
    }

    #[inline(always)]
    fn finish<const W: usize>(self, sum: &Self::Sum<W>) -> [Tile; W] {
        join(self.avx2(), sum)
    }

    #[inline(always)]
    fn rows(self) -> impl TileRows {
        self.avx2()
    }
}
