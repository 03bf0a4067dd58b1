//! Matrices over GF(2) as square grids of tiles, stored row after row and padded with the identity.

#[cfg(vectors)]
mod blocks;
mod inverse;
mod narrow;
pub(super) mod product;
pub(super) mod rows;

use core::borrow::Borrow;

use self::product::TileArithmetic;
use super::grid::{Grid, Tile};
use super::instruction_set::InstructionSet;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use super::tile::apply;
use super::vectors::Vectors;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use super::x86::baseline::apply;
use super::{probe, tile, vectors};
use crate::action::BasePoint;

/// Evaluates `$body`, compiled for the instruction set `$set`, with `$tiles` as its
/// [`TileArithmetic`](product::TileArithmetic). `$portable` stands in where there are no vectors.
macro_rules! dispatch {
    ($set:expr, |$tiles:ident| $body:expr) => {
        dispatch!($set, |$tiles| $body, {
            let $tiles = product::Portable;
            $body
        })
    };
    ($set:expr, |$tiles:ident| $body:expr, $portable:expr) => {{
        #[allow(unused_labels)] // Not every target has a choice.
        'done: {
            #[cfg(target_arch = "x86_64")]
            if let Some($tiles) = $set.gfni() {
                break 'done $tiles.enable(
                    #[inline(always)]
                    move || $body,
                );
            }
            #[cfg(vectors)]
            if let Some($tiles) = $set.simd() {
                break 'done $tiles.enable(
                    #[inline(always)]
                    move || $body,
                );
            }
            $portable
        }
    }};
}

/// The arithmetic of bit matrices of one size.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BitKernel {
    dimension: usize,
    side: usize,
    set: InstructionSet,
    /// The probe vector, if the side is 1.
    probe: u16,
}

impl BitKernel {
    /// The words of scratch that [`invert`](Self::invert) needs for each tile of the side.
    pub const PIVOT_WORDS: usize = inverse::PIVOT_WORDS;

    /// Serves matrices of the given `dimension`, which is not 0, in grids of `side` by `side` tiles.
    #[inline]
    pub const fn new(dimension: usize, side: usize, set: InstructionSet) -> Self {
        Self {
            dimension,
            side,
            set,
            probe: probe::bits(dimension),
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
        for place in (0..self.side).map(|i| i * (self.side + 1)) {
            x.get_mut(place)
                .into_iter()
                .for_each(|tile| *tile = tile::IDENTITY);
        }
    }

    /// Writes `entries`, which are 0 or 1, over the top left corner of the identity matrix `x`.
    pub fn pack(&self, entries: &[u8], x: &mut [Tile]) {
        for (i, row) in vectors::rows(entries, self.dimension).enumerate() {
            for (tile, run) in x.iter_mut().skip(i / 16 * self.side).zip(row.chunks(16)) {
                tile[i % 16] = run
                    .iter()
                    .rfold(0, |bits, &entry| bits << 1 | u16::from(entry));
            }
        }
    }

    /// Returns the product of two matrices of fixed capacity.
    // Each path returns the caller's own type, which saves a copy that would rival the product.
    #[cfg_attr(roomy, inline)]
    #[cfg_attr(not(roomy), inline(never))]
    pub(in crate::element) fn product<M: Grid>(&self, x: &M, y: &M) -> M {
        #[cfg(vectors)]
        if let ([_], Some(simd)) = (x.tiles(), self.set.simd()) {
            use super::simd::tiles::multiply_tiles;
            #[cfg(target_arch = "x86_64")]
            if let Some(gfni) = self.set.gfni() {
                return gfni.enable(
                    #[inline(always)]
                    move || multiply_tiles(simd, gfni, x, y),
                );
            }
            return simd.enable(
                #[inline(always)]
                move || multiply_tiles(simd, simd, x, y),
            );
        }
        let mut product = *x;
        match (x.tiles(), y.tiles(), product.tiles_mut()) {
            (_, [y], [product]) => tile::multiply(self.dimension, product, y),
            (x, y, product) => self.multiply(x, y, product),
        }
        product
    }

    /// Replaces `x` by `xy`.
    #[inline]
    pub(in crate::element) fn multiply_by<M: Grid>(&self, x: &mut M, y: &M) {
        match (x.tiles_mut(), y.tiles()) {
            ([x], [y]) if !cfg!(roomy) => tile::multiply(self.dimension, x, y),
            _ => *x = self.product(x, y),
        }
    }

    /// [`vectors::locate`] for a matrix of one tile, whose rows are single words.
    #[inline]
    pub fn locate_tile(&self, point: &BasePoint<'_>, x: &Tile) -> Option<u64> {
        let (BasePoint::Vector(given) | BasePoint::Subspace(given)) = point else {
            return None;
        };
        let words = |bytes| {
            vectors::rows(bytes, given.width.into())
                .map(|row| Some(u16::from_le_bytes(*row.first_chunk()?)))
        };
        let clear = |row: u16, other: u16| {
            if row & other & other.wrapping_neg() == 0 {
                row
            } else {
                row ^ other
            }
        };
        let (mut rows, mut count) = ([0; 16], 0);
        for vector in words(given.rows) {
            let mut image = apply(vector?, x);
            for other in words(given.modulo) {
                image = clear(image, other?);
            }
            // The rows stay in reduced echelon form.
            let earlier = rows.get_mut(..count)?;
            image = earlier
                .iter()
                .fold(image, |image, &other| clear(image, other));
            let fresh = image;
            for row in earlier {
                *row = clear(*row, fresh);
                if *row & row.wrapping_neg() > image & image.wrapping_neg() {
                    image = core::mem::replace(row, image);
                }
            }
            *rows.get_mut(count)? = image;
            count += 1;
        }
        Some(
            rows.iter()
                .take(count)
                .fold(0, |key, &row| vectors::hash_word(key, row)),
        )
    }

    /// Inverts a matrix of one tile in place, and tells whether it was invertible.
    #[inline]
    pub fn invert_tile(&self, x: &mut Tile) -> bool {
        tile::invert(self.dimension, x)
    }

    /// Returns the fingerprint of a product of matrices of one tile.
    #[cfg_attr(roomy, inline(always))]
    pub fn fingerprint_tiles<T: Borrow<Tile>>(
        &self,
        mut factors: impl Iterator<Item = Option<T>>,
    ) -> Option<u32> {
        let first = factors.next()??;
        // Where vectors are at hand, a whole vector-matrix product beats picking four rows.
        let mut vector = if cfg!(vectors) {
            apply(self.probe, first.borrow())
        } else {
            probe::support(self.dimension).fold(0, |sum, i| sum ^ first.borrow()[i % 16])
        };
        for factor in factors {
            vector = apply(vector, factor?.borrow());
        }
        Some(probe::mix(0, vector.into()))
    }

    /// Writes the product `xy`.
    pub fn multiply(&self, x: &[Tile], y: &[Tile], product: &mut [Tile]) {
        let side = self.side;
        // Each size has a function of its own, so that the small ones are spared the stack of the large.
        macro_rules! with {
            (|$tiles:ident| $body:expr) => {
                dispatch!(
                    self.set,
                    |$tiles| $body,
                    self.multiply_portably(x, y, product)
                )
            };
        }
        match side {
            2..=3 if cfg!(vectors) => with!(|tiles| match (side, self.dimension) {
                (2, ..=20) => product::multiply_small::<_, 2>(tiles, 4, x, y, product),
                (2, ..=24) => product::multiply_small::<_, 2>(tiles, 8, x, y, product),
                (2, _) => product::multiply_small::<_, 2>(tiles, 16, x, y, product),
                (_, ..=36) => product::multiply_small::<_, 3>(tiles, 4, x, y, product),
                (_, ..=44) => product::multiply_small::<_, 3>(tiles, 12, x, y, product),
                _ => product::multiply_small::<_, 3>(tiles, 16, x, y, product),
            }),
            ..=16 if cfg!(vectors) => {
                with!(|tiles| blocks::multiply::<_, 16, 256>(tiles, side, x, y, product))
            }
            _ => with!(|tiles| blocks::multiply::<_, 32, 1024>(tiles, side, x, y, product)),
        };
    }

    #[cfg_attr(not(vectors), inline(always))]
    fn multiply_portably(&self, x: &[Tile], y: &[Tile], product: &mut [Tile]) -> Option<()> {
        product::multiply(product::Portable, self.side, x, y, product)
    }

    /// Inverts `x` in place, and tells whether it was invertible. `scratch` is as large as `x`,
    /// and zero.
    pub fn invert(&self, x: &mut [Tile], scratch: &mut [Tile], pivots: &mut [u16]) -> bool {
        let (dimension, side) = (self.dimension, self.side);
        if side > narrow::SIDE || !cfg!(roomy) {
            self.identity(scratch);
            return dispatch!(self.set, |tiles| inverse::invert(
                tiles, dimension, side, x, scratch, pivots
            ))
            .is_some();
        }
        let mut order = [[0; 16]; narrow::SIDE * narrow::SIDE];
        let (matrix, left, right) = (&*x, &mut *scratch, &mut order);
        let factored = dispatch!(self.set, |tiles| match side {
            2 => narrow::factor_inverse(tiles.rows(), dimension, 2, matrix, left, right),
            3 => narrow::factor_inverse(tiles.rows(), dimension, 3, matrix, left, right),
            _ => narrow::factor_inverse(tiles.rows(), dimension, side, matrix, left, right),
        });
        factored
            .map(|()| self.multiply(scratch, &order, x))
            .is_some()
    }

    /// Returns the fingerprint of a product. `scratch` has two words for each tile of the side,
    /// all zero.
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

    /// Adds the image of the probe vector under `x` to `image`.
    #[inline]
    fn probe(&self, x: &[Tile], image: &mut [u16]) {
        for i in probe::support(self.dimension) {
            let band = x.get(i / 16 * self.side..).unwrap_or_default();
            for (word, tile) in image.iter_mut().zip(band) {
                *word ^= tile[i % 16];
            }
        }
    }

    /// Writes the image under `x` of a vector in the form of [`Vectors`].
    #[inline]
    pub fn apply_to_bytes(&self, vector: &[u8], x: &[Tile], image: &mut [u8]) {
        if let (true, &[low, high], [x], [_, _]) = (cfg!(roomy), vector, x, &*image) {
            return image.copy_from_slice(&apply(u16::from_le_bytes([low, high]), x).to_le_bytes());
        }
        let words = vector.as_chunks().0.iter().map(|&x| u16::from_le_bytes(x));
        for (column, pair) in image.as_chunks_mut().0.iter_mut().enumerate() {
            let tile = |(band, word)| Some(apply(word, x.get(band * self.side + column)?));
            let terms = words.clone().take(self.side).enumerate().map_while(tile);
            *pair = terms.fold(0, |sum, term| sum ^ term).to_le_bytes();
        }
    }

    /// Writes the image of `vector` under `x`.
    fn apply(&self, vector: &[u16], x: &[Tile], image: &mut [u16]) {
        dispatch!(self.set, |tiles| product::apply(
            tiles.rows(),
            vector,
            x,
            image
        ));
    }
}

impl Vectors for BitKernel {
    #[inline]
    fn width(&self) -> usize {
        2 * self.dimension.div_ceil(16)
    }

    #[inline]
    fn entry(&self, vector: &[u8], index: usize) -> u32 {
        (vector.get(index / 8)).map_or(0, |byte| (byte >> (index % 8) & 1).into())
    }

    #[inline]
    fn pivot(&self, vector: &[u8]) -> Option<usize> {
        let (place, byte) = vector.iter().enumerate().find(|(_, byte)| **byte != 0)?;
        Some(8 * place + byte.trailing_zeros() as usize)
    }

    #[inline]
    fn subtract(&self, vector: &mut [u8], scalar: u32, other: &[u8]) {
        if scalar != 0 {
            vector.iter_mut().zip(other).for_each(|(x, y)| *x ^= y);
        }
    }

    #[inline]
    fn divide(&self, _: &mut [u8], _: u32) {}
}
