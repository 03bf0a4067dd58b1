//! Matrices over GF(2) of fixed capacity.

use super::error::{ElementError, check_entries, check_size};
use super::kernel::instruction_set::InstructionSet;
use super::kernel::vectors;
use super::kernel::{BitKernel, Grid, Tile, tile};
use crate::action::{BasePoint, GroupAction};
use crate::group::Group;

/// A matrix over GF(2) of dimension at most `16 * TILES`, padded with the identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// Lets a 32-bit processor copy and compare by words.
#[repr(align(4))]
pub struct BitMatrix<const TILES: usize>([[Tile; TILES]; TILES]);

/// A matrix over GF(2) of dimension at most 16, in 32 bytes.
pub type BitMatrix16 = BitMatrix<1>;

/// GL(n, 2) for n at most 16.
pub type BitMatrices16 = BitMatrices<1>;

impl<const TILES: usize> BitMatrix<TILES> {
    /// The identity of every dimension.
    pub const IDENTITY: Self = {
        let mut tiles = [[[0; 16]; TILES]; TILES];
        let mut i = 0;
        while i < TILES {
            tiles[i][i] = tile::IDENTITY;
            i += 1;
        }
        Self(tiles)
    };

    /// Makes the matrix whose entry (i, j) is bit j % 16 of `rows[i][j / 16]`, and which goes on as
    /// the identity. Rows beyond the capacity are left out.
    pub const fn from_words<const N: usize>(rows: [[u16; TILES]; N]) -> Self {
        let (mut matrix, mut place) = (Self::IDENTITY, 0);
        while place < N * TILES && place < 16 * TILES * TILES {
            let (i, j) = (place / TILES, place % TILES);
            matrix.0[i / 16][j][i % 16] = rows[i][j];
            place += 1;
        }
        matrix
    }

    /// Returns the entry in `row` and `column`, or `None` beyond the capacity.
    pub fn entry(&self, row: usize, column: usize) -> Option<u8> {
        let tile = self.0.get(row / 16)?.get(column / 16)?;
        Some((tile[row % 16] >> (column % 16)) as u8 & 1)
    }

    /// Returns the inverse, or `None` if the matrix is singular.
    pub fn inverse(&self) -> Option<Self> {
        BitMatrices::<TILES>::new(16 * TILES).ok()?.inverse(self)
    }
}

impl<const TILES: usize> Grid for BitMatrix<TILES> {
    #[inline]
    fn tiles(&self) -> &[Tile] {
        self.0.as_flattened()
    }

    #[inline]
    fn tiles_mut(&mut self) -> &mut [Tile] {
        self.0.as_flattened_mut()
    }
}

impl BitMatrix16 {
    /// Makes the matrix whose entry (i, j) is bit j of `rows[i]`.
    ///
    /// For a dimension n below 16, row i must be `1 << i` from n on.
    #[inline]
    pub const fn from_rows(rows: [u16; 16]) -> Self {
        Self([[rows]])
    }

    /// Returns the rows, padding included.
    #[inline]
    pub const fn rows(&self) -> [u16; 16] {
        self.0[0][0]
    }
}

/// The group GL(n, 2), for n at most `16 * TILES`.
///
/// ```
/// use groupsift_core::{Group, element::BitMatrices16};
///
/// let group = BitMatrices16::new(2)?;
/// let x = group.matrix(&[0, 1, 1, 1])?;
/// assert_eq!(group.multiply(&x, &x), group.invert(&x));
/// # Ok::<(), groupsift_core::element::ElementError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BitMatrices<const TILES: usize>(BitKernel);

impl<const TILES: usize> BitMatrices<TILES> {
    /// Returns GL(`dimension`, 2), on the best instruction set that the processor has.
    #[inline]
    pub fn new(dimension: usize) -> Result<Self, ElementError> {
        Self::with_instruction_set(dimension, InstructionSet::best())
    }

    /// Returns GL(`dimension`, 2), on the given instruction set.
    #[inline]
    pub fn with_instruction_set(
        dimension: usize,
        set: InstructionSet,
    ) -> Result<Self, ElementError> {
        check_size(dimension, 16 * TILES)?;
        Ok(Self(BitKernel::new(dimension, TILES, set)))
    }

    /// Returns GL(`dimension`, 2) on the portable instructions, or `None` if it does not fit. Unlike
    /// [`new`](Self::new), it can make a constant.
    pub const fn portable(dimension: usize) -> Option<Self> {
        match check_size(dimension, 16 * TILES) {
            Ok(()) => Some(Self(BitKernel::new(
                dimension,
                TILES,
                InstructionSet::PORTABLE,
            ))),
            Err(_) => None,
        }
    }

    /// Returns the dimension.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.0.dimension()
    }

    /// Makes a matrix from its `entries`, row after row. It may be singular.
    pub fn matrix(&self, entries: &[u8]) -> Result<BitMatrix<TILES>, ElementError> {
        check_entries(entries, self.dimension(), 2)?;
        let mut matrix = BitMatrix::IDENTITY;
        self.0.pack(entries, matrix.tiles_mut());
        Ok(matrix)
    }

    /// Tells whether `x` is invertible and is the identity beyond the dimension.
    ///
    /// Products may skip the padding, so check a matrix from outside before sifting it.
    pub fn contains(&self, x: &BitMatrix<TILES>) -> bool {
        let padded = |i, j| x.entry(i, j) == Some(u8::from(i == j));
        (self.dimension()..16 * TILES).all(|i| (0..=i).all(|j| padded(i, j) && padded(j, i)))
            && self.inverse(x).is_some()
    }

    /// Returns the inverse of `x`, or `None` if it is singular.
    #[inline]
    pub fn inverse(&self, x: &BitMatrix<TILES>) -> Option<BitMatrix<TILES>> {
        let mut inverse = *x;
        let invertible = match inverse.tiles_mut() {
            [tile] => self.0.invert_tile(tile),
            tiles => self.0.invert(
                tiles,
                [[[0; 16]; TILES]; TILES].as_flattened_mut(),
                [[0; BitKernel::PIVOT_WORDS]; TILES].as_flattened_mut(),
            ),
        };
        invertible.then_some(inverse)
    }
}

impl<const TILES: usize> Group for BitMatrices<TILES> {
    type Element = BitMatrix<TILES>;

    #[inline]
    fn identity(&self) -> Self::Element {
        BitMatrix::IDENTITY
    }

    #[inline]
    fn multiply(&self, x: &Self::Element, y: &Self::Element) -> Self::Element {
        self.0.product(x, y)
    }

    #[inline]
    fn invert(&self, x: &Self::Element) -> Self::Element {
        self.inverse(x).unwrap_or(*x)
    }

    #[inline]
    fn equal(&self, x: &Self::Element, y: &Self::Element) -> bool {
        (x.tiles().iter().zip(y.tiles())).all(|(x, y)| tile::equal(x, y))
    }

    #[inline]
    fn is_identity(&self, x: &Self::Element) -> bool {
        self.equal(x, &BitMatrix::IDENTITY)
    }

    #[cfg_attr(roomy, inline(always))]
    fn fingerprint(&self, factors: &[&Self::Element]) -> Option<u32> {
        if TILES == 1 {
            return self
                .0
                .fingerprint_tiles(factors.iter().map(|x| x.tiles().first()));
        }
        let factors = factors.iter().map(|x| Some(x.tiles()));
        self.0
            .fingerprint(factors, [[0; TILES]; 2].as_flattened_mut())
    }
}

impl<const TILES: usize> GroupAction for BitMatrices<TILES> {
    #[inline]
    fn multiply_by(&self, x: &mut Self::Element, y: &Self::Element, z: Option<&Self::Element>) {
        self.0.multiply_by(x, y);
        z.inspect(|z| self.0.multiply_by(x, z));
    }

    #[inline]
    fn locate(&self, point: &BasePoint<'_>, x: &Self::Element) -> Option<u64> {
        if let [tile] = x.tiles() {
            return self.0.locate_tile(point, tile);
        }
        let apply =
            |vector: &[u8], image: &mut [u8]| self.0.apply_to_bytes(vector, x.tiles(), image);
        let image = &mut [[[0; 32]; TILES]; TILES];
        vectors::locate(
            &self.0,
            point,
            apply,
            image.as_flattened_mut().as_flattened_mut(),
        )
    }
}
