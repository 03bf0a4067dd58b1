//! Row operations in lanes of 16 bits, for the odd fields that shuffles cannot serve.
//!
//! Multiplying by a scalar is a linear map of the digits in base p. Modulo p, digit i of an entry
//! is its quotient by pⁱ, so no remainder is taken until the end.

use super::vector::Simd;
use crate::element::kernel::bytes::kernel::ByteKernel;
use crate::element::kernel::bytes::rows::{Modulus, RowArithmetic, Term};

/// The row operations of a field of this `DEGREE`. Rows must be a multiple of 16 bytes long.
#[derive(Clone, Copy)]
pub(in crate::element::kernel) struct Lanes<'a, S, const DEGREE: usize>(pub S, pub &'a ByteKernel);

/// Returns `x` less a multiple of p, below 2p.
#[inline(always)]
pub(super) fn near<S: Simd>(simd: S, modulus: Modulus, x: S::V) -> S::V {
    let quotients = simd.high16(x, simd.splat16(modulus.reciprocal));
    simd.sub16(x, simd.mul16(quotients, simd.splat16(modulus.p)))
}

/// Returns `x` modulo p.
#[inline(always)]
pub(super) fn reduce<S: Simd>(simd: S, modulus: Modulus, x: S::V) -> S::V {
    let near = near(simd, modulus, x);
    simd.min16(near, simd.sub16(near, simd.splat16(modulus.p)))
}

impl<S: Simd, const DEGREE: usize> Lanes<'_, S, DEGREE> {
    /// Returns the map of `scalar`: the digits of its product with each power of z.
    #[inline(always)]
    fn map(self, mut scalar: u8) -> [[S::V; DEGREE]; DEGREE] {
        let mut map = [[self.0.splat16(scalar.into()); DEGREE]; DEGREE];
        for row in map.iter_mut().filter(|_| DEGREE > 1) {
            let digits = self.1.tables[usize::from(scalar)][0].as_chunks().0;
            for (lanes, &digit) in row.iter_mut().zip(digits) {
                *lanes = self.0.splat16(u16::from_le_bytes(digit));
            }
            scalar = self.1.tables[usize::from(scalar)][1][0];
        }
        map
    }

    #[inline(always)]
    fn digits(self, entries: [u8; 16]) -> [S::V; DEGREE] {
        let mut digits = [self.0.widen(entries); DEGREE];
        for i in 1..DEGREE {
            digits[i] = self
                .0
                .high16(digits[i - 1], self.0.splat16(self.1.modulus.reciprocal + 1));
        }
        digits
    }

    #[inline(always)]
    fn add(self, sums: &mut [S::V; DEGREE], map: &[[S::V; DEGREE]; DEGREE], entries: [u8; 16]) {
        for (digit, row) in self.digits(entries).into_iter().zip(map) {
            for (sum, &factor) in sums.iter_mut().zip(row) {
                *sum = self.0.add16(*sum, self.0.mul16(digit, factor));
            }
        }
    }

    #[inline(always)]
    fn entries(self, sums: [S::V; DEGREE]) -> [u8; 16] {
        let (simd, modulus) = (self.0, self.1.modulus);
        let mut number = reduce(simd, modulus, sums[DEGREE - 1]);
        for &sum in sums[..DEGREE - 1].iter().rev() {
            number = simd.add16(
                simd.mul16(number, simd.splat16(modulus.p)),
                reduce(simd, modulus, sum),
            );
        }
        simd.store::<[[u8; 16]; 2]>(simd.narrow(number, number))[0]
    }

    /// Writes `N` times 16 entries of the sum of `terms`, from `start` on.
    #[inline(always)]
    fn block<'a, const N: usize>(
        self,
        terms: impl Iterator<Item = Term<'a>>,
        start: usize,
        block: &mut [[u8; 16]],
    ) -> Option<()> {
        // In an extension a term adds less than pq, which is at most 2,197.
        let limit = if DEGREE == 1 {
            self.1.modulus.word_products
        } else {
            29
        };
        let (mut sums, mut room) = ([[self.0.zeros(); DEGREE]; N], limit);
        for (scalar, row) in terms {
            let (map, row) = (
                self.map(scalar),
                row.get(start..)?.as_chunks().0.first_chunk::<N>()?,
            );
            for (sums, &entries) in sums.iter_mut().zip(row) {
                self.add(sums, &map, entries);
            }
            room -= 1;
            if room == 0 {
                for sum in sums.as_flattened_mut() {
                    *sum = reduce(self.0, self.1.modulus, *sum);
                }
                room = limit;
            }
        }
        for (entries, sums) in block.iter_mut().zip(sums) {
            *entries = self.entries(sums);
        }
        Some(())
    }
}

impl<S: Simd, const DEGREE: usize> RowArithmetic for Lanes<'_, S, DEGREE> {
    #[inline(always)]
    fn add_multiple(self, sum: &mut [u8], scalar: u8, row: &[u8]) {
        let map = self.map(scalar);
        for (sum, &entries) in sum.as_chunks_mut().0.iter_mut().zip(row.as_chunks().0) {
            let mut sums = self.digits(*sum);
            self.add(&mut sums, &map, entries);
            *sum = self.entries(sums);
        }
    }

    #[inline(always)]
    fn combine<'a>(self, terms: impl Iterator<Item = Term<'a>> + Clone, sum: &mut [u8]) {
        for (block, start) in sum.as_chunks_mut().0.chunks_mut(3).zip((0..).step_by(48)) {
            match block.len() {
                1 => self.block::<1>(terms.clone(), start, block),
                2 => self.block::<2>(terms.clone(), start, block),
                _ => self.block::<3>(terms.clone(), start, block),
            };
        }
    }
}
