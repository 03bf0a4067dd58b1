//! Sums of the rows of tiles, where a tile is one vector.

use super::vector::Simd;
use crate::element::kernel::bits::rows::{Pivot, TileRows, Words};
use crate::element::kernel::grid::Tile;
use crate::element::kernel::tile;

impl<S: Simd> TileRows for S {
    type Picked = S::V;

    #[inline(always)]
    fn none(self) -> S::V {
        self.zeros()
    }

    #[inline(always)]
    fn pick(self, picked: S::V, vector: u16, x: &Tile) -> S::V {
        let chosen = self.test16(self.splat16(vector), self.load(tile::IDENTITY));
        self.xor(picked, self.and(chosen, self.load(*x)))
    }

    #[inline(always)]
    fn total(self, picked: S::V) -> u16 {
        Words.total(self.fold64(picked))
    }

    #[inline(always)]
    fn eliminate(self, x: &mut Tile, j: usize, addend: u16, own: usize) {
        let (rows, bit) = (self.load(*x), 1 << j);
        let own = self.test16(
            self.splat16(u16::from(own < 16) << (own % 16)),
            self.load(tile::IDENTITY),
        );
        let change = self.xor(
            self.splat16(addend),
            self.and(own, self.splat16(addend ^ bit)),
        );
        *x = self.store(self.xor(rows, self.and(self.test16(rows, self.splat16(bit)), change)));
    }

    #[inline(always)]
    fn add(self, x: &mut Tile, y: &Tile) {
        *x = self.store(self.xor(self.load(*x), self.load(*y)));
    }

    #[inline(always)]
    fn column(self, x: &Tile, j: usize) -> u16 {
        self.tile_column(x, j)
    }

    #[inline(always)]
    fn widen(self, strip: &[Tile]) -> [u64; 16] {
        self.strip_rows(strip)
    }

    #[inline(always)]
    fn clear(self, rows: &mut [[u64; 4]], pivots: &[Pivot; 4]) {
        for group in rows {
            let mut rows = self.load(*group);
            for pivot in pivots {
                let chosen = self.test64(rows, self.load([1u64 << pivot.column; 4]));
                rows = self.xor(rows, self.and(chosen, self.load([pivot.addend; 4])));
            }
            *group = self.store(rows);
        }
    }
}
