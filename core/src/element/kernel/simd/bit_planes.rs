//! A matrix over an extension of GF(2) as its planes: for each bit of the entries, the transpose of
//! the matrix over GF(2) that has those bits.

use super::vector::Simd;
use crate::element::kernel::grid::Tile;
use crate::element::kernel::logic::Logic;

/// Writes the `DEGREE` planes of `x`, one after another. `x` has `side` times 16 bytes to a row.
#[inline(always)]
pub(in crate::element::kernel) fn split<S: Simd, const DEGREE: usize>(
    simd: S,
    side: usize,
    x: &[[u8; 16]],
    planes: &mut [Tile],
) -> Option<()> {
    for (i, band) in x.chunks(16 * side).enumerate() {
        for j in 0..side {
            let mut words = [simd.zeros(); 8];
            for (k, word) in words.iter_mut().enumerate() {
                let row = |k: usize| band.get(k * side + j).copied().unwrap_or_default();
                let high = simd.mul16(simd.widen(row(k + 8)), simd.splat16(256));
                *word = simd.or(simd.widen(row(k)), high);
            }
            simd.transpose(&mut words);
            for (bit, word) in words.iter().enumerate().take(DEGREE) {
                *planes.get_mut((bit * side + j) * side + i)? = simd.store(*word);
            }
        }
    }
    Some(())
}

/// Undoes [`split`].
#[inline(always)]
pub(in crate::element::kernel) fn join<S: Simd, const DEGREE: usize>(
    simd: S,
    side: usize,
    planes: &[Tile],
    x: &mut [[u8; 16]],
) -> Option<()> {
    for (i, band) in x.chunks_mut(16 * side).enumerate() {
        for j in 0..side {
            let mut words = [simd.zeros(); 8];
            for (bit, word) in words.iter_mut().enumerate().take(DEGREE) {
                *word = simd.load(*planes.get((bit * side + j) * side + i)?);
            }
            simd.transpose(&mut words);
            for (k, word) in words.into_iter().enumerate() {
                let both = simd.narrow(simd.and(word, simd.splat16(255)), simd.shr16::<8>(word));
                for (k, entries) in [k, k + 8]
                    .into_iter()
                    .zip(simd.store::<[[u8; 16]; 2]>(both))
                {
                    if let Some(row) = band.get_mut(k * side + j) {
                        *row = entries;
                    }
                }
            }
        }
    }
    Some(())
}
