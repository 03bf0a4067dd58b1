//! Gauss–Jordan elimination on a grid of tiles, sixteen columns at a time.
//!
//! The row operations that clear one column of tiles, the panel, are found on that column alone
//! and applied to the rest as tile products. Rows stay where they are until the end.

use super::product::{TileArithmetic, for_strips};
use super::rows::TileRows;
use crate::element::kernel::grid::Tile;

/// For each tile of the side: a tile of the panel, its 16 pivot rows, and a set of free rows.
pub(super) const PIVOT_WORDS: usize = 33;

/// Inverts `x` in place, or returns `None` if it is singular. `beside` starts as the identity.
#[inline(always)]
pub(super) fn invert<T: TileArithmetic>(
    tiles: T,
    dimension: usize,
    side: usize,
    x: &mut [Tile],
    beside: &mut [Tile],
    scratch: &mut [u16],
) -> Option<()> {
    let used = dimension.div_ceil(16);
    let (free, scratch) = scratch.split_at_mut_checked(used)?;
    let (panel, pivots) = scratch.as_chunks_mut().0.split_at_mut_checked(used)?;
    let pivots = pivots.get_mut(..used)?;
    free.fill(u16::MAX);
    for (k, pivots) in pivots.iter_mut().enumerate() {
        for (i, tile) in panel.iter_mut().enumerate() {
            *tile = *x.get(i * side + k)?;
        }
        for (j, pivot) in pivots.iter_mut().enumerate() {
            *pivot = if 16 * k + j < dimension {
                clear_column(tiles.rows(), panel, free, j)?
            } else {
                // A column of the padding is clear already.
                panel.get_mut(k)?[j % 16] = 0;
                (16 * k + j) as u16
            };
        }
        for_strips!(k + 1..used, |j, W| update::<T, W>(
            tiles,
            side,
            panel,
            pivots,
            x.get_mut(j..)?
        )?);
        for_strips!(0..used, |j, W| update::<T, W>(
            tiles,
            side,
            panel,
            pivots,
            beside.get_mut(j..)?
        )?);
    }
    // Row j of the inverse lies beside the pivot of column j.
    for (k, pivots) in pivots.iter().enumerate() {
        for_strips!(0..used, |j, W| {
            *x.get_mut(k * side + j..)?.first_chunk_mut()? =
                gather::<W>(side, pivots, beside.get(j..)?)?
        });
    }
    Some(())
}

/// Picks a free row as the pivot of column `j`, adds it to the others that need it, and returns it.
///
/// The column then has no more to say, so it is reused to record which rows those were.
#[inline(always)]
fn clear_column(
    rows: impl TileRows,
    panel: &mut [Tile],
    free: &mut [u16],
    j: usize,
) -> Option<u16> {
    let mut i = 0;
    let lane = loop {
        let candidates = rows.column(panel.get(i)?, j) & free.get(i)?;
        if candidates != 0 {
            break candidates.trailing_zeros() as usize;
        }
        i += 1;
    };
    *free.get_mut(i)? ^= 1 << lane;
    let (pivot, addend) = (16 * i + lane, panel.get(i)?.get(lane)? ^ (1 << j));
    for (i, tile) in panel.iter_mut().enumerate() {
        rows.eliminate(tile, j, addend, pivot.wrapping_sub(16 * i));
    }
    Some(pivot as u16)
}

/// Applies the row operations that `panel` records to the first strip of `x`.
#[inline(always)]
fn update<T: TileArithmetic, const W: usize>(
    tiles: T,
    side: usize,
    panel: &[Tile],
    pivots: &[u16; 16],
    x: &mut [Tile],
) -> Option<()> {
    let right = tiles.right(&gather::<W>(side, pivots, x)?);
    for (i, operations) in panel.iter().enumerate() {
        let mut sum = tiles.zero();
        tiles.add_product(16, &mut sum, &tiles.left(operations), &right);
        let strip = x.get_mut(i * side..)?.first_chunk_mut::<W>()?;
        for (tile, change) in strip.iter_mut().zip(&tiles.finish(&sum)) {
            tiles.rows().add(tile, change);
        }
    }
    Some(())
}

/// Returns the given `rows` of the first strip of `x`.
#[inline(always)]
fn gather<const W: usize>(side: usize, rows: &[u16; 16], x: &[Tile]) -> Option<[Tile; W]> {
    let mut gathered = [[0; 16]; W];
    for (lane, &row) in rows.iter().enumerate() {
        let row = usize::from(row);
        let strip = x.get(row / 16 * side..)?.first_chunk::<W>()?;
        for (to, from) in gathered.iter_mut().zip(strip) {
            to[lane % 16] = from[row % 16];
        }
    }
    Some(gathered)
}
