//! Vectors of up to 16 bytes. Their row operations are a few instructions each, so all those of one
//! base point are compiled together.

use super::kernel::ByteKernel;
use super::rows::RowArithmetic;
use crate::action::BasePoint;
use crate::element::kernel::vectors::{self, Vectors};

pub(super) const WIDTH: usize = 16;

/// The vectors of a kernel whose stride is [`WIDTH`].
pub(super) struct Short<'a, R>(pub R, pub &'a ByteKernel);

impl<R: RowArithmetic> Short<'_, R> {
    #[inline(always)]
    pub(super) fn locate(&self, point: &BasePoint<'_>, x: &[u8], image: &mut [u8]) -> Option<u64> {
        let rows = x.as_chunks::<WIDTH>().0.get(..self.1.dimension)?;
        vectors::locate(
            self,
            point,
            #[inline(always)]
            |vector, image| {
                let terms = vector.iter().copied().zip(rows.iter().map(|row| &row[..]));
                self.0.combine(terms, image);
            },
            image,
        )
    }
}

impl<R: RowArithmetic> Vectors for Short<'_, R> {
    #[inline(always)]
    fn width(&self) -> usize {
        WIDTH
    }

    #[inline(always)]
    fn entry(&self, vector: &[u8], index: usize) -> u32 {
        vector.get(index).copied().unwrap_or(0).into()
    }

    #[inline(always)]
    fn pivot(&self, vector: &[u8]) -> Option<usize> {
        let bits = u128::from_le_bytes(*vector.first_chunk()?);
        (bits != 0).then_some(bits.trailing_zeros() as usize / 8)
    }

    #[inline(always)]
    fn subtract(&self, vector: &mut [u8], scalar: u32, other: &[u8]) {
        (self.0).add_multiple(vector, self.1.field.negate(scalar as u8), other);
    }

    #[inline(always)]
    fn divide(&self, vector: &mut [u8], scalar: u32) {
        if let Some(inverse) = self.1.field.invert(scalar as u8) {
            self.0.scale(vector, inverse);
        }
    }
}
