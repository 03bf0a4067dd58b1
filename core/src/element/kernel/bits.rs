//! Matrices over GF(2) as square grids of tiles, stored row after row and padded with the identity.

use super::instruction_set::InstructionSet;
use super::{Tile, probe, tile};

/// The arithmetic of bit matrices of one size.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BitKernel {
    dimension: usize,
    side: usize,
    set: InstructionSet,
}

impl BitKernel {
    /// The words of scratch that [`invert`](Self::invert) needs for each tile of the side.
    pub const PIVOT_WORDS: usize = 17;

    /// Serves matrices of the given `dimension` in grids of `side` by `side` tiles.
    #[inline]
    pub fn new(dimension: usize, side: usize, set: InstructionSet) -> Self {
        let side = side.max(1);
        Self {
            dimension: dimension.clamp(1, 16 * side),
            side,
            set,
        }
    }

    /// Returns the dimension.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Returns the number of tiles along one side.
    #[inline]
    pub fn side(&self) -> usize {
        self.side
    }

    /// Returns the instruction set.
    pub fn instruction_set(&self) -> InstructionSet {
        self.set
    }

    /// Writes the identity.
    pub fn identity(&self, x: &mut [Tile]) {
        x.fill([0; 16]);
        x.iter_mut()
            .step_by(self.side + 1)
            .for_each(|tile| *tile = tile::IDENTITY);
    }

    /// Writes `entries`, which are 0 or 1, over the top left corner of the identity matrix `x`.
    pub fn pack(&self, entries: &[u8], x: &mut [Tile]) {
        for (i, row) in entries.chunks(self.dimension).enumerate() {
            for (tile, run) in x.iter_mut().skip(i / 16 * self.side).zip(row.chunks(16)) {
                tile[i % 16] = run
                    .iter()
                    .rfold(0, |bits, &entry| bits << 1 | u16::from(entry));
            }
        }
    }

    /// Returns the product of two matrices of one tile.
    #[inline]
    pub fn multiply_tiles(&self, x: &Tile, y: &Tile) -> Tile {
        tile::multiply(self.dimension, x, y)
    }

    /// Inverts a matrix of one tile in place, and tells whether it was invertible.
    #[inline]
    pub fn invert_tile(&self, x: &mut Tile) -> bool {
        tile::invert(self.dimension, x)
    }

    /// Returns the fingerprint of a product of matrices of one tile.
    #[inline]
    pub fn fingerprint_tiles<T: core::borrow::Borrow<Tile>>(
        &self,
        mut factors: impl Iterator<Item = Option<T>>,
    ) -> Option<u32> {
        let first = factors.next()??;
        let mut vector =
            probe::support(self.dimension).fold(0, |sum, i| sum ^ first.borrow()[i % 16]);
        for factor in factors {
            vector = tile::apply(self.dimension, vector, factor?.borrow());
        }
        Some(probe::mix(0, vector.into()))
    }

    /// Writes the product `xy`.
    pub fn multiply(&self, x: &[Tile], y: &[Tile], product: &mut [Tile]) {
        let side = self.side;
        product.fill([0; 16]);
        for (x, product) in x.chunks(side).zip(product.chunks_mut(side)) {
            for (x, y) in x.iter().zip(y.chunks(side)) {
                for (y, sum) in y.iter().zip(&mut *product) {
                    let term = tile::multiply(16, x, y);
                    sum.iter_mut()
                        .zip(term)
                        .for_each(|(sum, term)| *sum ^= term);
                }
            }
        }
    }

    /// Inverts `x` in place, and tells whether it was invertible. `scratch` is as large as `x`.
    pub fn invert(&self, x: &mut [Tile], scratch: &mut [Tile], _pivots: &mut [u16]) -> bool {
        let side = self.side;
        self.identity(scratch);
        let bit =
            |x: &[Tile], i: usize, j: usize| x[i / 16 * side + j / 16][i % 16] >> (j % 16) & 1 == 1;
        let mut add = |x: &mut [Tile], to: usize, from: usize| {
            for m in [x, &mut *scratch] {
                for j in 0..side {
                    m[to / 16 * side + j][to % 16] ^= m[from / 16 * side + j][from % 16];
                }
            }
        };
        for k in 0..self.dimension {
            let Some(pivot) = (k..self.dimension).find(|&i| bit(x, i, k)) else {
                return false;
            };
            if pivot != k {
                add(x, k, pivot);
            }
            for i in 0..self.dimension {
                if i != k && bit(x, i, k) {
                    add(x, i, k);
                }
            }
        }
        x.copy_from_slice(scratch);
        true
    }

    /// Returns the fingerprint of a product. `scratch` has two words for each tile of the side.
    #[inline]
    pub fn fingerprint<'a>(
        &self,
        factors: impl Iterator<Item = Option<&'a [Tile]>>,
        scratch: &mut [u16],
    ) -> Option<u32> {
        let first = |x, image: &mut [u16]| self.probe(x, image);
        let image = probe::image(factors, scratch, first, |v, x, image| {
            self.apply(v, x, image)
        })?;
        let words = image.iter().take(self.dimension.div_ceil(16));
        Some(words.map(|&word| word.into()).fold(0, probe::mix))
    }

    /// Writes the image of the probe vector under `x`.
    fn probe(&self, x: &[Tile], image: &mut [u16]) {
        image.fill(0);
        for i in probe::support(self.dimension) {
            for (word, tile) in image.iter_mut().zip(x.iter().skip(i / 16 * self.side)) {
                *word ^= tile[i % 16];
            }
        }
    }

    /// Writes the image of `vector` under `x`.
    fn apply(&self, vector: &[u16], x: &[Tile], image: &mut [u16]) {
        image.fill(0);
        for (&bits, tiles) in vector.iter().zip(x.chunks(self.side)) {
            for (word, tile) in image.iter_mut().zip(tiles) {
                *word ^= tile::apply(16, bits, tile);
            }
        }
    }
}
