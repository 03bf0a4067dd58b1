//! One type for matrices and permutations of every size.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use groupsift_core::element::kernel::{BitKernel, Tile, points};
use groupsift_core::element::{BitMatrix16, InstructionSet};

use super::error::ElementError;
use super::exact::Exact;
use super::finite::{Finite, Scalar};
use super::ring::Ring;
use super::shape::Shape;
use super::trits::{spread, stored, stride};
use crate::meter;

/// A square matrix over a [`Ring`], or a permutation.
///
/// An [`Ambient`](super::Ambient) does the arithmetic. Elements of different shapes are unequal.
/// An element is parsed from any [notation](crate::format), and prints as in GAP.
///
/// ```
/// use groupsift::element::Element;
///
/// let x = Element::matrix(3, 2, &[1, 2, 0, 1])?;
/// assert_eq!(x.shape().to_string(), "2x2 matrix over GF(3)");
/// assert!(x.is_invertible());
/// # Ok::<(), groupsift::element::ElementError>(())
/// ```
pub struct Element(pub(super) Storage);

/// Each element has just one form, padding included, so equality and hashing are those of bytes.
/// The exception is that a permutation may be sparse.
#[derive(Clone, PartialEq, Hash)]
pub(super) enum Storage {
    /// Over GF(2), up to dimension 16.
    Small {
        dimension: u16,
        matrix: BitMatrix16,
    },
    /// Over GF(2), above dimension 16.
    Bits {
        dimension: u16,
        tiles: Box<[Tile]>,
    },
    /// Over the fields of order 3 to 256, in rows of [`stride`] bytes, as [`stored`] leaves them.
    Bytes {
        field: u16,
        dimension: u16,
        rows: Box<[u8]>,
    },
    /// Over the larger fields, and the integers modulo n.
    Wide {
        ring: Finite,
        dimension: u16,
        entries: Box<[Scalar]>,
    },
    Exact(Arc<Exact>),
    Images(Box<[u32]>),
    Sparse(Arc<Sparse>),
}

/// A permutation that moves few of its points.
pub(super) struct Sparse {
    pub(super) degree: usize,
    /// Each point that it moves, ascending, with its image.
    pub(super) moved: Box<[(u32, u32)]>,
    /// All the images, once [`Element::images`] has had to lend them.
    pub(super) images: OnceLock<Box<[u32]>>,
}

impl Sparse {
    /// Returns all the images.
    pub(super) fn spread(&self) -> Box<[u32]> {
        meter::spend(4 * self.degree);
        let mut images: Box<[u32]> = (0..self.degree as u32).collect();
        (self.moved.iter()).for_each(|&(point, image)| images[point as usize] = image);
        images
    }
}

impl PartialEq for Sparse {
    fn eq(&self, other: &Self) -> bool {
        (self.degree, &self.moved) == (other.degree, &other.moved)
    }
}

impl Hash for Sparse {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.moved.hash(state);
    }
}

impl Clone for Element {
    #[inline]
    fn clone(&self) -> Self {
        meter::spend(self.bytes());
        Self(self.0.clone())
    }
}

impl PartialEq for Element {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Storage::Sparse(x), Storage::Images(y)) | (Storage::Images(y), Storage::Sparse(x)) => {
                x.spread() == *y
            }
            (x, y) => x == y,
        }
    }
}

impl Eq for Element {}

impl Hash for Element {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.dense().0.hash(state);
    }
}

/// A zero matrix of bytes. The vector kernels need the number of rows to be a multiple of 4.
pub(super) fn zero_rows(dimension: usize) -> Box<[u8]> {
    vec![0; dimension.next_multiple_of(4) * stride(dimension)].into()
}

impl Element {
    /// Makes a matrix over GF(`field_order`) from its `entries`, row after row, numbered as
    /// [`Field`](super::Field) describes. It may be singular.
    pub fn matrix(
        field_order: u16,
        dimension: usize,
        entries: &[u8],
    ) -> Result<Self, ElementError> {
        let field = field_order;
        Shape::Matrix { field, dimension }.check()?;
        check_entries(field, dimension, entries)?;
        if field == 2 {
            return Ok(Self::bit_matrix(dimension, entries));
        }
        let mut rows = zero_rows(dimension);
        for (row, given) in rows
            .chunks_mut(stride(dimension))
            .zip(entries.chunks(dimension))
        {
            row[..dimension].copy_from_slice(given);
        }
        let (rows, dimension) = (stored(field, dimension, rows), dimension as u16);
        Ok(Self(Storage::Bytes {
            field,
            dimension,
            rows,
        }))
    }

    /// Makes a matrix over any `ring` from the numbers of its `entries`, row after row. In a field they
    /// are numbered as [`Field`](super::Field) describes, and otherwise they are themselves. Parse
    /// a matrix that has other entries.
    ///
    /// ```
    /// use groupsift::element::{Element, Ring};
    ///
    /// let x = Element::over(Ring::Residues(8), 2, &[1, 2, 0, 3])?;
    /// assert_eq!(x, "Matrix(Integers(8), 2, 2, [1, 2, 0, 3])".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn over(ring: Ring, dimension: usize, entries: &[u32]) -> Result<Self, ElementError> {
        let (shape, found) = (Shape::matrix(ring, dimension), entries.len());
        shape.check()?;
        if found != dimension * dimension {
            return Err(ElementError::Length { dimension, found });
        }
        let Some(scalars) = shape.scalars() else {
            let entries = Vec::from_iter(entries.iter().map(|&x| Exact::integer(x)));
            let conductor = if let Some(Ring::Cyclotomic(n)) = shape.ring() {
                n
            } else {
                1
            };
            return Ok(Exact::from_entries(conductor, &entries).into());
        };
        match entries.iter().find(|&&x| u64::from(x) >= scalars.order()) {
            Some(&entry) => Err(ElementError::NotInRing(entry, ring)),
            None => Ok(Self::from_scalars(scalars, entries.iter().copied())),
        }
    }

    /// Makes the matrix of a supported dimension that has these `entries`.
    #[inline]
    pub(crate) fn from_scalars(ring: Finite, entries: impl IntoIterator<Item = Scalar>) -> Self {
        if let Ring::Field(order @ ..=256) = ring.ring() {
            let bytes = Vec::from_iter(entries.into_iter().map(|x| x as u8));
            return Self::matrix(order as u16, bytes.len().isqrt(), &bytes)
                .expect("the entries make a matrix");
        }
        let entries = Box::from_iter(entries);
        Self(Storage::Wide {
            ring,
            dimension: entries.len().isqrt() as u16,
            entries,
        })
    }

    /// Returns the matrix, if it is of characteristic 0.
    pub(crate) fn exact(&self) -> Option<&Exact> {
        match &self.0 {
            Storage::Exact(matrix) => Some(matrix),
            _ => None,
        }
    }

    /// A matrix over GF(2) that starts with `entries` and goes on as the identity.
    pub(super) fn bit_matrix(dimension: usize, entries: &[u8]) -> Self {
        let side = dimension.div_ceil(16);
        let kernel = BitKernel::new(dimension, side, InstructionSet::PORTABLE);
        if side == 1 {
            let mut tiles = [BitMatrix16::IDENTITY.rows()];
            kernel.pack(entries, &mut tiles);
            return Self::small(dimension, BitMatrix16::from_rows(tiles[0]));
        }
        let mut tiles = vec![[0; 16]; side * side].into_boxed_slice();
        kernel.identity(&mut tiles);
        kernel.pack(entries, &mut tiles);
        let dimension = dimension as u16;
        Self(Storage::Bits { dimension, tiles })
    }

    /// Makes the permutation that takes each point `i` to `images[i]`. Points count from 0.
    pub fn permutation(images: Vec<u32>) -> Result<Self, ElementError> {
        let degree = images.len();
        Shape::Permutation { degree }.check()?;
        match points::first_bad_image(&images, &mut vec![false; degree]) {
            Some(point) => Err(ElementError::Image { point }),
            None => Ok(Self(Storage::Images(images.into()))),
        }
    }

    /// Wraps a `matrix` that is the identity beyond `dimension`, which is from 1 to 16.
    #[inline]
    pub(crate) fn small(dimension: usize, matrix: BitMatrix16) -> Self {
        let dimension = dimension as u16;
        Self(Storage::Small { dimension, matrix })
    }

    /// Returns the bit matrix, if this is over GF(2) and of dimension at most 16.
    #[inline]
    pub(crate) fn as_small(&self) -> Option<&BitMatrix16> {
        match &self.0 {
            Storage::Small { matrix, .. } => Some(matrix),
            _ => None,
        }
    }

    /// Returns the tiles, if this is a matrix over GF(2).
    pub(crate) fn tiles(&self) -> Option<Vec<Tile>> {
        match &self.0 {
            Storage::Small { matrix, .. } => Some(vec![matrix.rows()]),
            Storage::Bits { tiles, .. } => Some(tiles.to_vec()),
            _ => None,
        }
    }

    /// Returns the first entry other than 0 of a matrix over a field of order 3 to 256.
    pub(crate) fn leading_entry(&self) -> Option<u8> {
        match &self.0 {
            &Storage::Bytes {
                field,
                dimension,
                ref rows,
            } => {
                // Only a singular matrix has to be looked at beyond its first rows.
                let mut bands = rows.chunks(stride(dimension.into()));
                bands.find_map(|band| {
                    spread(field, dimension.into(), band)
                        .iter()
                        .copied()
                        .find(|&entry| entry != 0)
                })
            }
            _ => None,
        }
    }

    /// Returns the kind and size.
    #[inline]
    pub fn shape(&self) -> Shape {
        let (field, dimension) = match self.0 {
            Storage::Small { dimension, .. } | Storage::Bits { dimension, .. } => (2, dimension),
            Storage::Bytes {
                field, dimension, ..
            } => (field, dimension),
            Storage::Wide {
                ring, dimension, ..
            } => {
                return Shape::OverRing {
                    ring: ring.ring(),
                    dimension: dimension.into(),
                };
            }
            Storage::Exact(ref x) => {
                return Shape::OverRing {
                    ring: Ring::Cyclotomic(x.conductor),
                    dimension: x.dimension,
                };
            }
            Storage::Images(ref images) => {
                return Shape::Permutation {
                    degree: images.len(),
                };
            }
            Storage::Sparse(ref sparse) => {
                return Shape::Permutation {
                    degree: sparse.degree,
                };
            }
        };
        let dimension = dimension.into();
        Shape::Matrix { field, dimension }
    }

    /// Returns the images of a permutation, counting from 0, or `None` for a matrix.
    #[inline]
    pub fn images(&self) -> Option<&[u32]> {
        match &self.0 {
            Storage::Images(images) => Some(images),
            Storage::Sparse(sparse) => Some(sparse.images.get_or_init(|| sparse.spread())),
            _ => None,
        }
    }

    /// Returns the element in the form that arithmetic works on, which is any but the sparse one.
    #[inline]
    pub(crate) fn dense(&self) -> Cow<'_, Self> {
        match &self.0 {
            Storage::Sparse(sparse) => Cow::Owned(Self(Storage::Images(sparse.spread()))),
            _ => Cow::Borrowed(self),
        }
    }

    /// Returns the memory that this holds, in bytes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + match &self.0 {
                Storage::Small { .. } => 0,
                Storage::Bits { tiles, .. } => size_of_val(&**tiles),
                Storage::Bytes { rows, .. } => rows.len(),
                Storage::Wide { entries: words, .. } | Storage::Images(words) => {
                    size_of_val(&**words)
                }
                Storage::Exact(matrix) => matrix.bytes(),
                Storage::Sparse(sparse) => size_of::<Sparse>() + size_of_val(&*sparse.moved),
            }
    }
}

impl From<Exact> for Element {
    fn from(matrix: Exact) -> Self {
        Self(Storage::Exact(matrix.into()))
    }
}

fn check_entries(field: u16, dimension: usize, entries: &[u8]) -> Result<(), ElementError> {
    let found = entries.len();
    if found != dimension * dimension {
        return Err(ElementError::Length { dimension, found });
    }
    // A maximum vectorises, and a search does not.
    let value = entries.iter().copied().fold(0, u8::max);
    if u16::from(value) < field {
        return Ok(());
    }
    let index = entries
        .iter()
        .take_while(|&&entry| u16::from(entry) < field)
        .count();
    Err(ElementError::Entry {
        row: index / dimension,
        column: index % dimension,
        value: entries[index],
        field,
    })
}
