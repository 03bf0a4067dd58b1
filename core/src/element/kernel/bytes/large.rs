//! The products that repay some scratch memory once the matrices are large. They need the padding of
//! the vector kernels.

use super::kernel::ByteKernel;
use super::ternary;
use crate::element::kernel::grid::Tile;
use crate::element::kernel::logic::Word;
#[cfg(vectors)]
use crate::element::kernel::simd::{bit_planes, nibble_product};

impl ByteKernel {
    /// Returns the words of scratch for [`multiply_with`](Self::multiply_with).
    #[inline]
    pub fn scratch_len(&self) -> usize {
        match (self.field.order(), self.dimension) {
            (3, n) if self.is_packed => ternary::scratch_len(n.div_ceil(4), self.stride),
            #[cfg(vectors)]
            (5, n @ 49..) | (7, n @ 65..) => nibble_product::scratch_len(n, self.stride),
            _ => 0,
        }
    }

    /// Like [`multiply`](Self::multiply), but on matrices that are [`packed`](Self::packed) if the kernel is.
    #[inline]
    pub fn multiply_with(&self, factors: (&[u8], &[u8]), product: &mut [u8], scratch: &mut [u64]) {
        if scratch.is_empty() || self.multiply_by_tables(factors, product, scratch).is_none() {
            self.multiply(factors.0, factors.1, product);
        }
    }

    fn multiply_by_tables(
        &self,
        factors: (&[u8], &[u8]),
        product: &mut [u8],
        scratch: &mut [u64],
    ) -> Option<()> {
        let stride = Some(self.stride).filter(|&x| x > 0 && x.is_multiple_of(16))?;
        #[cfg(vectors)]
        if let Some(simd) = self.set.simd() {
            return match self.is_packed {
                true => simd.enable(
                    #[inline(always)]
                    || ternary::multiply(simd, stride, factors, product, scratch),
                ),
                false => simd.enable(
                    #[inline(always)]
                    || nibble_product::multiply(simd, self, factors, product, scratch),
                ),
            };
        }
        self.is_packed
            .then(|| ternary::multiply(Word, stride, factors, product, scratch))?
    }

    /// In characteristic 2, writes for each bit of the entries the transpose of the matrix that has
    /// those bits. There is room for 2, 4 or 8 such `planes`. Only vector kernels do this.
    #[cfg_attr(not(vectors), allow(unused_variables))]
    pub fn split_bits(&self, x: &[u8], planes: &mut [Tile]) -> Option<()> {
        #[cfg(vectors)]
        if let (Some(simd), side @ 1.., (x, _)) = (self.set.simd(), self.stride / 16, x.as_chunks())
        {
            return simd.enable(
                #[inline(always)]
                || match self.field.order() {
                    ..=4 => bit_planes::split::<_, 2>(simd, side, x, planes),
                    5..=16 => bit_planes::split::<_, 4>(simd, side, x, planes),
                    _ => bit_planes::split::<_, 8>(simd, side, x, planes),
                },
            );
        }
        None
    }

    /// Undoes [`split_bits`](Self::split_bits).
    #[cfg_attr(not(vectors), allow(unused_variables))]
    pub fn join_bits(&self, planes: &[Tile], x: &mut [u8]) -> Option<()> {
        #[cfg(vectors)]
        if let (Some(simd), side @ 1.., (x, _)) =
            (self.set.simd(), self.stride / 16, x.as_chunks_mut())
        {
            return simd.enable(
                #[inline(always)]
                || match self.field.order() {
                    ..=4 => bit_planes::join::<_, 2>(simd, side, planes, x),
                    5..=16 => bit_planes::join::<_, 4>(simd, side, planes, x),
                    _ => bit_planes::join::<_, 8>(simd, side, planes, x),
                },
            );
        }
        None
    }
}
