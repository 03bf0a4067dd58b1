//! Products of tiles: the method of the four Russians, with byte shuffles for its look-ups.

use super::vector::Simd;
use crate::element::kernel::bits::product::TileArithmetic;
use crate::element::kernel::bits::rows::TileRows;
use crate::element::kernel::grid::{Grid, Tile};

/// Turns eight rows into their low bytes and then their high bytes: two 8×8 blocks.
const SPLIT: [[u8; 16]; 2] = [[0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15]; 2];
/// Undoes [`SPLIT`].
const JOIN: [[u8; 16]; 2] = [[0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15]; 2];

/// For each nibble, picks by two of its bits, from `shift` on, among nothing and the three bytes
/// a, b and a + b at `start`.
const fn pick(start: u8, shift: u8) -> [[u8; 16]; 2] {
    let mut indices = [0; 16];
    let mut nibble = 0;
    while nibble < 16 {
        indices[nibble as usize] = match (nibble >> shift) & 3 {
            0 => 0x80,
            pair => start + pair - 1,
        };
        nibble += 1;
    }
    [indices; 2]
}

/// A sum has the low bytes of its 16 rows in the first half, and the high bytes in the second.
impl<S: Simd> TileArithmetic for S {
    const COLUMNS: usize = 4;
    /// Each nibble of the 16 rows, in both halves.
    type Left = [S::V; 4];
    /// For each nibble, the 16 sums of the four rows that it picks from.
    type Right<const W: usize> = [[S::V; 4]; W];
    type Sum<const W: usize> = [S::V; W];

    #[inline(always)]
    fn left(self, x: &Tile) -> Self::Left {
        let [low, high] = self.unzip64(self.shuffle(self.load(*x), self.load(SPLIT)));
        let ([a, b], [c, d]) = (self.nibbles(low), self.nibbles(high));
        [a, b, c, d]
    }

    #[inline(always)]
    fn right<const W: usize>(self, y: &[Tile; W]) -> Self::Right<W> {
        const PICKS: [[[[u8; 16]; 2]; 2]; 2] =
            [[pick(0, 0), pick(4, 2)], [pick(8, 0), pick(12, 2)]];
        let mut strip = [[self.zeros(); 4]; W];
        for (tables, y) in strip.iter_mut().zip(y) {
            let rows = self.transpose64(self.shuffle(self.load(*y), self.load(SPLIT)));
            let pairs = self.zip16(rows, self.xor(rows, self.shr16::<8>(rows)));
            for (k, table) in tables.iter_mut().enumerate() {
                let (pairs, [low, high]) = (pairs[k / 2], PICKS[k % 2]);
                *table = self.xor(
                    self.shuffle(pairs, self.load(low)),
                    self.shuffle(pairs, self.load(high)),
                );
            }
        }
        strip
    }

    #[inline(always)]
    fn zero<const W: usize>(self) -> Self::Sum<W> {
        [self.zeros(); W]
    }

    #[inline(always)]
    fn add_product<const W: usize>(
        self,
        depth: usize,
        sum: &mut Self::Sum<W>,
        x: &Self::Left,
        y: &Self::Right<W>,
    ) {
        for (sum, tables) in sum.iter_mut().zip(y) {
            for (&table, &nibbles) in tables.iter().zip(x).take(depth / Self::COLUMNS) {
                *sum = self.xor(*sum, self.shuffle(table, nibbles));
            }
        }
    }

    #[inline(always)]
    fn finish<const W: usize>(self, sum: &Self::Sum<W>) -> [Tile; W] {
        let mut blocks = *sum;
        for blocks in &mut blocks {
            *blocks = self.transpose64(*blocks);
        }
        join(self, &blocks)
    }

    #[inline(always)]
    fn rows(self) -> impl TileRows {
        self
    }
}

/// Turns each four 8×8 blocks into a tile.
#[inline(always)]
pub(in crate::element::kernel) fn join<S: Simd, const W: usize>(
    simd: S,
    blocks: &[S::V; W],
) -> [Tile; W] {
    let mut strip = [[0; 16]; W];
    for (tile, &blocks) in strip.iter_mut().zip(blocks) {
        *tile = simd.store(simd.shuffle(blocks, simd.load(JOIN)));
    }
    strip
}

/// Returns the product of two grids of one tile.
#[inline(always)]
pub(in crate::element::kernel) fn multiply_tiles<M: Grid>(
    simd: impl Simd,
    tiles: impl TileArithmetic,
    x: &M,
    y: &M,
) -> M {
    let mut product = *x;
    if let ([x], [y]) = (x.tiles(), y.tiles()) {
        let (x, y) = (simd.reload(x), simd.reload(y));
        let mut sum = tiles.zero();
        tiles.add_product(16, &mut sum, &tiles.left(&x), &tiles.right(&[y]));
        product.tiles_mut().copy_from_slice(&tiles.finish(&sum));
    }
    product
}
