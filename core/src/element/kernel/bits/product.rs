//! Products of grids of tiles, written once for every instruction set.

use super::rows::{TileRows, Words};
use crate::element::kernel::grid::Tile;
use crate::element::kernel::tile;

/// The operations on tiles that an instruction set supplies.
///
/// A product multiplies one left tile by a strip of `W` right tiles, where `W` is at most 4. Each
/// operand is first put into the form that suits the instructions.
pub(in crate::element::kernel) trait TileArithmetic: Copy {
    /// The columns of a left tile that one look-up or instruction takes.
    #[cfg(vectors)]
    const COLUMNS: usize;
    type Left;
    type Right<const W: usize>;
    type Sum<const W: usize>: Copy;

    fn left(self, x: &Tile) -> Self::Left;
    fn right<const W: usize>(self, y: &[Tile; W]) -> Self::Right<W>;
    fn zero<const W: usize>(self) -> Self::Sum<W>;
    /// Adds the product of the first `depth` columns of `x`, a multiple of `COLUMNS`, with `y`.
    fn add_product<const W: usize>(
        self,
        depth: usize,
        sum: &mut Self::Sum<W>,
        x: &Self::Left,
        y: &Self::Right<W>,
    );
    fn finish<const W: usize>(self, sum: &Self::Sum<W>) -> [Tile; W];
    fn rows(self) -> impl TileRows;
}

/// The method of the four Russians, with a row of the whole strip in one word.
#[derive(Clone, Copy)]
pub(super) struct Portable;

impl TileArithmetic for Portable {
    #[cfg(vectors)]
    const COLUMNS: usize = 16;
    type Left = Tile;
    type Right<const W: usize> = [[usize; 16]; 4];
    type Sum<const W: usize> = [usize; 16];

    #[inline(always)]
    fn left(self, x: &Tile) -> Tile {
        *x
    }

    #[inline(always)]
    fn right<const W: usize>(self, y: &[Tile; W]) -> Self::Right<W> {
        let mut tables = [[0; 16]; 4];
        for (table, &rows) in tables.iter_mut().zip(Words.widen(y).as_chunks().0) {
            *table = tile::sums(rows.map(|row| row as usize));
        }
        tables
    }

    #[inline(always)]
    fn zero<const W: usize>(self) -> [usize; 16] {
        [0; 16]
    }

    #[inline(always)]
    fn add_product<const W: usize>(
        self,
        _: usize,
        sum: &mut [usize; 16],
        x: &Tile,
        y: &Self::Right<W>,
    ) {
        for (sum, &bits) in sum.iter_mut().zip(x) {
            let term = |k: usize| y[k][usize::from(bits) >> (4 * k) & 15];
            *sum ^= term(0) ^ term(1) ^ term(2) ^ term(3);
        }
    }

    #[inline(always)]
    fn finish<const W: usize>(self, sum: &[usize; 16]) -> [Tile; W] {
        let mut tiles = [[0; 16]; W];
        for (j, tile) in tiles.iter_mut().enumerate() {
            for (row, bits) in tile.iter_mut().zip(sum) {
                *row = (bits >> (16 * j)) as u16;
            }
        }
        tiles
    }

    #[inline(always)]
    fn rows(self) -> impl TileRows {
        Words
    }
}

/// Evaluates `$body` for each strip of the tile columns in `$columns`. The strip starts at column
/// `$j`, and its width is the constant `$W`. Where flash is scarce, that is always 1.
macro_rules! for_strips {
    ($columns:expr, |$j:ident, $W:ident| $body:expr) => {
        let columns = $columns;
        let mut $j = columns.start;
        while $j < columns.end {
            let width = if cfg!(roomy) {
                (columns.end - $j).min(4)
            } else {
                1
            };
            match width {
                1 => {
                    const $W: usize = 1;
                    $body
                }
                2 => {
                    const $W: usize = 2;
                    $body
                }
                3 => {
                    const $W: usize = 3;
                    $body
                }
                _ => {
                    const $W: usize = 4;
                    $body
                }
            }
            $j += width;
        }
    };
}
pub(super) use for_strips;

/// Writes the product of two grids of the given `side`.
#[inline(always)]
pub(super) fn multiply<T: TileArithmetic>(
    tiles: T,
    side: usize,
    x: &[Tile],
    y: &[Tile],
    product: &mut [Tile],
) -> Option<()> {
    let area = side * side;
    let (x, y, product) = (x.get(..area)?, y.get(..area)?, product.get_mut(..area)?);
    for_strips!(0..side, |j, W| strip::<T, W>(
        tiles, side, j, x, y, product
    )?);
    Some(())
}

/// Writes the product of two grids of side `W`, which is 2 or 3, with its sums in registers.
///
/// The last tile of the side is padding from row `depth` on, so those rows of `y` are skipped.
#[cfg(vectors)]
#[inline(always)]
pub(super) fn multiply_small<T: TileArithmetic, const W: usize>(
    tiles: T,
    depth: usize,
    x: &[Tile],
    y: &[Tile],
    product: &mut [Tile],
) -> Option<()> {
    let depth = depth.next_multiple_of(T::COLUMNS);
    let x = x.as_chunks::<W>().0.first_chunk::<W>()?;
    let y = y.as_chunks::<W>().0.first_chunk::<W>()?;
    let product = product.as_chunks_mut::<W>().0.first_chunk_mut::<W>()?;
    let rights = [
        tiles.right(&y[0]),
        tiles.right(&y[1]),
        tiles.right(&y[W - 1]),
    ];
    for (x, product) in x.iter().zip(&mut *product) {
        let mut sum = tiles.zero();
        tiles.add_product(16, &mut sum, &tiles.left(&x[0]), &rights[0]);
        if W == 3 {
            tiles.add_product(16, &mut sum, &tiles.left(&x[1]), &rights[1]);
        }
        tiles.add_product(depth, &mut sum, &tiles.left(&x[W - 1]), &rights[2]);
        *product = tiles.finish(&sum);
    }
    let mut skipped = tile::IDENTITY;
    skipped.get_mut(..depth)?.fill(0);
    tiles.rows().add(&mut product[W - 1][W - 1], &skipped);
    Some(())
}

/// Writes the strip of the product that starts at tile column `j`.
#[inline(always)]
fn strip<T: TileArithmetic, const W: usize>(
    tiles: T,
    side: usize,
    j: usize,
    x: &[Tile],
    y: &[Tile],
    product: &mut [Tile],
) -> Option<()> {
    // This many rows of tiles share the cost of preparing a strip of y.
    const HEIGHT: usize = if cfg!(roomy) { 8 } else { 4 };
    for band in 0..side.div_ceil(HEIGHT) {
        let top = band * HEIGHT;
        let mut sums = [tiles.zero::<W>(); HEIGHT];
        let sums = &mut sums[..HEIGHT.min(side - top)];
        for k in 0..side {
            let right = tiles.right(y.get(k * side + j..)?.first_chunk()?);
            for (i, sum) in sums.iter_mut().enumerate() {
                tiles.add_product(16, sum, &tiles.left(x.get((top + i) * side + k)?), &right);
            }
        }
        for (i, sum) in sums.iter().enumerate() {
            *product.get_mut((top + i) * side + j..)?.first_chunk_mut()? = tiles.finish(sum);
        }
    }
    Some(())
}

/// Writes the image of `vector`, which has a word for each tile of the side, under `x`.
#[inline(always)]
pub(super) fn apply(
    rows: impl TileRows,
    vector: &[u16],
    x: &[Tile],
    image: &mut [u16],
) -> Option<()> {
    let side = vector.len();
    for_strips!(0..side, |j, W| {
        let mut sums = [rows.none(); W];
        for (k, &bits) in vector.iter().enumerate() {
            let strip = x.get(k * side + j..)?.first_chunk::<W>()?;
            for (sum, tile) in sums.iter_mut().zip(strip) {
                *sum = rows.pick(*sum, bits, tile);
            }
        }
        for (word, &sum) in image.get_mut(j..j + W)?.iter_mut().zip(&sums) {
            *word = rows.total(sum);
        }
    });
    Some(())
}
