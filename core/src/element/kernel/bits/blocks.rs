//! Products of larger grids on vectors. Both factors are prepared a block at a time, so that the inner
//! loop only looks up and adds.

use heapless::Vec;

use super::product::{TileArithmetic, for_strips};
use super::rows::TileRows;
use crate::element::kernel::grid::Tile;

/// Writes the product of two grids of the given `side`, in blocks of side `BLOCK` and that `AREA`. It
/// takes 128 bytes of stack for each tile of a block.
#[inline(always)]
pub(super) fn multiply<T: TileArithmetic, const BLOCK: usize, const AREA: usize>(
    tiles: T,
    side: usize,
    x: &[Tile],
    y: &[Tile],
    product: &mut [Tile],
) -> Option<()> {
    let block = |start: usize| start..side.min(start + BLOCK);
    let (mut lefts, mut rights) = (Vec::<T::Left, 128>::new(), Vec::<T::Right<1>, AREA>::new());
    for depths in (0..side).step_by(BLOCK).map(block) {
        for columns in (0..side).step_by(BLOCK).map(block) {
            rights.clear();
            for j in columns.clone() {
                for k in depths.clone() {
                    rights.push(tiles.right(&[*y.get(k * side + j)?])).ok()?;
                }
            }
            for_strips!(0..side, |i, H| {
                lefts.clear();
                for k in depths.clone() {
                    for row in 0..H {
                        lefts.push(tiles.left(x.get((i + row) * side + k)?)).ok()?;
                    }
                }
                let product = product.get_mut(i * side + columns.start..)?;
                band::<T, H>(
                    tiles,
                    (lefts.as_chunks().0, &rights),
                    depths.start > 0,
                    side,
                    product,
                )?
            });
        }
    }
    Some(())
}

/// Writes the product of `H` rows of a block by another block, on top of what is there if `adding`.
/// Both blocks are in columns.
#[inline(always)]
fn band<T: TileArithmetic, const H: usize>(
    tiles: T,
    (lefts, mut rest): (&[[T::Left; H]], &[T::Right<1>]),
    adding: bool,
    side: usize,
    product: &mut [Tile],
) -> Option<()> {
    for j in 0..side {
        let Some((rights, later)) = rest.split_at_checked(lefts.len()) else {
            break;
        };
        rest = later;
        let mut sums = [tiles.zero::<1>(); H];
        for (lefts, right) in lefts.iter().zip(rights) {
            for (sum, left) in sums.iter_mut().zip(lefts) {
                tiles.add_product(16, sum, left, right);
            }
        }
        for (i, sum) in sums.iter().enumerate() {
            let ([mut part], tile) = (tiles.finish(sum), product.get_mut(i * side + j)?);
            if adding {
                tiles.rows().add(&mut part, tile);
            }
            *tile = part;
        }
    }
    Some(())
}
