//! Gauss–Jordan elimination in place, for matrices whose rows fit in a 64-bit word.
//!
//! Each row picks its pivot column, so there is no search and no swap. The result is the inverse
//! with its rows and columns out of order.

use super::rows::{Pivot, TileRows};
use crate::element::kernel::grid::Tile;

/// The longest side, in tiles.
pub(super) const SIDE: usize = 4;

/// Writes two factors whose product is the inverse of `x`, or returns `None` if it is singular.
/// `left` and `right` start as zero.
#[inline(always)]
pub(super) fn factor_inverse(
    arithmetic: impl TileRows,
    dimension: usize,
    side: usize,
    x: &[Tile],
    left: &mut [Tile],
    right: &mut [Tile],
) -> Option<()> {
    let mut bands = [[0; 16]; SIDE];
    for (i, band) in bands.iter_mut().enumerate().take(side) {
        *band = arithmetic.widen(x.get(i * side..(i + 1) * side)?);
    }
    let rows = bands.as_flattened_mut().get_mut(..16 * side)?;
    let groups = rows.as_chunks_mut().0.get_mut(..dimension.div_ceil(4))?;
    let mut columns: [u8; 16 * SIDE] = core::array::from_fn(|k| k as u8);
    let mut free = u64::MAX;
    for (g, columns) in columns
        .as_chunks_mut::<4>()
        .0
        .iter_mut()
        .enumerate()
        .take(groups.len())
    {
        // Four rows are cleared among themselves, and then all others in one pass.
        let (mut own, mut pivots) = (groups[g], [Pivot::default(); 4]);
        for k in 0..4 {
            let row = own[k];
            let column = core::num::NonZero::new(row & free)?.trailing_zeros();
            // The cleared column is reused to record which rows the pivot row was added to.
            pivots[k] = Pivot {
                column,
                addend: row ^ (1 << column),
            };
            own = own.map(|other| pivots[k].clear(other));
            (own[k], columns[k]) = (row, column as u8);
            free ^= 1 << column;
        }
        arithmetic.clear(groups, &pivots);
        groups[g] = own;
    }
    // Row k belongs at its pivot column, and that column belongs at k.
    for (k, (&row, &column)) in rows.iter().zip(&columns).enumerate() {
        let (start, lane) = (usize::from(column) / 16 * side, usize::from(column) % 16);
        for (j, tile) in left.get_mut(start..start + side)?.iter_mut().enumerate() {
            tile[lane] = (row >> (16 * j)) as u16;
        }
        right.get_mut(start + k / 16)?[lane] = 1 << (k % 16);
    }
    Some(())
}
