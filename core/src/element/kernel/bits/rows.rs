//! Sums of the rows of tiles, for vector–matrix products and for elimination.

use crate::element::kernel::grid::Tile;

/// The operations on the rows of a tile that an instruction set supplies.
pub(in crate::element::kernel) trait TileRows: Copy {
    /// Some rows that have yet to be added together.
    type Picked: Copy;

    fn none(self) -> Self::Picked;
    /// Joins to `picked` the rows of `x` that the bits of `vector` pick.
    fn pick(self, picked: Self::Picked, vector: u16, x: &Tile) -> Self::Picked;
    fn total(self, picked: Self::Picked) -> u16;

    /// Returns column `j` of `x`, with row i at bit i.
    fn column(self, x: &Tile, j: usize) -> u16;
    /// Adds `addend` to the rows of `x` that have bit `j`, but clears that bit in row `own`, if
    /// there is such a row.
    fn eliminate(self, x: &mut Tile, j: usize, addend: u16, own: usize);
    fn add(self, x: &mut Tile, y: &Tile);

    /// Returns the rows of a strip of at most four tiles.
    fn widen(self, strip: &[Tile]) -> [u64; 16];
    /// Lets each of `pivots` in turn clear every row.
    fn clear(self, rows: &mut [[u64; 4]], pivots: &[Pivot; 4]);
}

/// A step of elimination: `addend` goes to the rows that have bit `column`.
#[derive(Clone, Copy, Default)]
pub(in crate::element::kernel) struct Pivot {
    pub column: u32,
    pub addend: u64,
}

impl Pivot {
    #[inline(always)]
    pub(super) fn clear(self, row: u64) -> u64 {
        core::hint::select_unpredictable(row & (1 << self.column) != 0, row ^ self.addend, row)
    }
}

/// Four rows to a 64-bit word.
#[derive(Clone, Copy)]
pub(in crate::element::kernel) struct Words;

/// The lowest bit of each row in a word.
pub(in crate::element::kernel) const ONES: u64 = u64::MAX / 0xffff;

/// Puts four rows into one word.
#[inline(always)]
pub(in crate::element::kernel) fn pack([a, b, c, d]: [u16; 4]) -> u64 {
    u64::from(a) | u64::from(b) << 16 | u64::from(c) << 32 | u64::from(d) << 48
}

impl TileRows for Words {
    type Picked = u64;

    #[inline(always)]
    fn none(self) -> u64 {
        0
    }

    #[inline(always)]
    fn pick(self, mut picked: u64, vector: u16, x: &Tile) -> u64 {
        const MASKS: [u64; 16] = {
            let (mut masks, mut nibble) = ([0; 16], 0);
            while nibble < 16 {
                masks[nibble] = ((nibble as u64 * 0x2000_4000_8001) & ONES) * 0xffff;
                nibble += 1;
            }
            masks
        };
        for (k, &rows) in x.as_chunks().0.iter().enumerate() {
            picked ^= pack(rows) & MASKS[usize::from(vector) >> (4 * k) & 15];
        }
        picked
    }

    #[inline(always)]
    fn total(self, picked: u64) -> u16 {
        let half = picked ^ (picked >> 32);
        (half ^ (half >> 16)) as u16
    }

    #[inline(always)]
    fn column(self, x: &Tile, j: usize) -> u16 {
        // The multiplier moves bits 0, 16, 32 and 48 to the top four, and nothing else lands there.
        let nibble = |rows| ((pack(rows) >> j) & ONES).wrapping_mul(0x1000_2000_4000_8000) >> 60;
        x.as_chunks()
            .0
            .iter()
            .rfold(0, |bits, &rows| bits << 4 | nibble(rows) as u16)
    }

    #[inline(always)]
    fn eliminate(self, x: &mut Tile, j: usize, addend: u16, own: usize) {
        for (k, rows) in x.as_chunks_mut().0.iter_mut().enumerate() {
            let (word, own) = (pack(*rows), u64::from(own / 4 == k) << (own % 4 * 16));
            let word = word ^ (own << j) ^ (((word >> j) & (ONES ^ own)) * u64::from(addend));
            *rows = [
                word as u16,
                (word >> 16) as u16,
                (word >> 32) as u16,
                (word >> 48) as u16,
            ];
        }
    }

    #[inline(always)]
    fn add(self, x: &mut Tile, y: &Tile) {
        x.iter_mut().zip(y).for_each(|(row, change)| *row ^= change);
    }

    #[inline(always)]
    fn widen(self, strip: &[Tile]) -> [u64; 16] {
        core::array::from_fn(|i| {
            strip
                .iter()
                .rfold(0, |row, tile| row << 16 | u64::from(tile[i]))
        })
    }

    #[inline(always)]
    fn clear(self, rows: &mut [[u64; 4]], pivots: &[Pivot; 4]) {
        for row in rows.as_flattened_mut() {
            *row = pivots.iter().fold(*row, |row, pivot| pivot.clear(row));
        }
    }
}
