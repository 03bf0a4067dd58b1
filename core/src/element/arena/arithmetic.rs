//! The three kinds of element, as slices of words.

use bytemuck::try_cast_slice_mut;

use crate::action::BasePoint;
use crate::element::kernel::{BitKernel, ByteKernel, Tile, points, vectors};

/// Operations on elements of one size. `None` means that a slice has the wrong length.
pub trait Arithmetic {
    /// What an element is made of.
    type Word: Copy + Eq;

    /// Returns the words in an element.
    fn words(&self) -> usize;

    /// Returns the words in an element as it is given to [`load`](Self::load).
    fn given_words(&self) -> usize {
        self.words()
    }

    /// Returns the words in the scratch and so many elements.
    fn memory(&self, slots: usize) -> usize;

    /// Copies an element from outside, unless an entry is out of range or an image is repeated.
    fn load(&self, given: &[Self::Word], x: &mut [Self::Word]) -> Option<()>;

    /// Writes the identity.
    fn identity(&self, x: &mut [Self::Word]) -> Option<()>;

    /// Writes `xy`.
    fn multiply(
        &self,
        x: &[Self::Word],
        y: &[Self::Word],
        product: &mut [Self::Word],
    ) -> Option<()>;

    /// Writes the inverse, or anything if there is none.
    fn invert(
        &self,
        x: &[Self::Word],
        inverse: &mut [Self::Word],
        scratch: &mut [Self::Word],
    ) -> Option<()>;

    /// See [`Group::fingerprint`](crate::Group::fingerprint).
    fn fingerprint<'a>(
        &self,
        factors: impl Iterator<Item = Option<&'a [Self::Word]>>,
        scratch: &mut [Self::Word],
    ) -> Option<u32>
    where
        Self::Word: 'a;

    /// See [`GroupAction::locate`](crate::GroupAction::locate).
    fn locate(
        &self,
        point: &BasePoint<'_>,
        x: &[Self::Word],
        scratch: &mut [Self::Word],
    ) -> Option<u64>;
}

fn copy<W: Copy>(from: &[W], to: &mut [W]) {
    to.iter_mut().zip(from).for_each(|(to, &from)| *to = from);
}

fn tiles(x: &[u16]) -> &[Tile] {
    x.as_chunks().0
}

fn tiles_mut(x: &mut [u16]) -> &mut [Tile] {
    x.as_chunks_mut().0
}

/// A matrix is given row after row, with 16 entries to a word, from the lowest bit.
impl Arithmetic for BitKernel {
    type Word = u16;

    fn words(&self) -> usize {
        16 * self.side() * self.side()
    }

    fn given_words(&self) -> usize {
        self.dimension() * self.side()
    }

    fn memory(&self, slots: usize) -> usize {
        (slots + 1) * self.words() + self.side() * Self::PIVOT_WORDS
    }

    fn load(&self, given: &[u16], x: &mut [u16]) -> Option<()> {
        let (side, x, mut given) = (self.side(), tiles_mut(x), given.iter());
        Self::identity(self, x);
        for i in 0..self.dimension() {
            for j in 0..side {
                let (word, columns) = (*given.next()?, (self.dimension() - 16 * j).min(16));
                x.get_mut(i / 16 * side + j)?[i % 16] =
                    (u32::from(word) >> columns == 0).then_some(word)?;
            }
        }
        Some(())
    }

    fn identity(&self, x: &mut [u16]) -> Option<()> {
        Self::identity(self, tiles_mut(x));
        Some(())
    }

    fn multiply(&self, x: &[u16], y: &[u16], product: &mut [u16]) -> Option<()> {
        Self::multiply(self, tiles(x), tiles(y), tiles_mut(product));
        Some(())
    }

    fn invert(&self, x: &[u16], inverse: &mut [u16], scratch: &mut [u16]) -> Option<()> {
        let (beside, pivots) = scratch.split_at_mut_checked(x.len())?;
        beside.fill(0);
        copy(x, inverse);
        Self::invert(self, tiles_mut(inverse), tiles_mut(beside), pivots);
        Some(())
    }

    fn fingerprint<'a>(
        &self,
        factors: impl Iterator<Item = Option<&'a [u16]>>,
        scratch: &mut [u16],
    ) -> Option<u32> {
        let scratch = scratch.get_mut(..2 * self.side())?;
        scratch.fill(0);
        Self::fingerprint(self, factors.map(|x| x.map(tiles)), scratch)
    }

    fn locate(&self, point: &BasePoint<'_>, x: &[u16], scratch: &mut [u16]) -> Option<u64> {
        let apply = |vector: &[u8], image: &mut [u8]| self.apply_to_bytes(vector, tiles(x), image);
        vectors::locate(self, point, apply, try_cast_slice_mut(scratch).ok()?)
    }
}

/// A matrix is given row after row, with a byte to an entry. The stride must be the dimension, and
/// the memory must start at an even address.
impl Arithmetic for ByteKernel {
    type Word = u8;

    fn words(&self) -> usize {
        self.dimension() * self.dimension()
    }

    fn memory(&self, slots: usize) -> usize {
        slots * self.words() + self.words().max(2 * self.dimension())
    }

    fn load(&self, given: &[u8], x: &mut [u8]) -> Option<()> {
        copy(given, x);
        x.iter()
            .all(|&entry| u16::from(entry) < self.field().order())
            .then_some(())
    }

    fn identity(&self, x: &mut [u8]) -> Option<()> {
        x.fill(0);
        (0..self.dimension()).try_for_each(|i| {
            x.get_mut(i * (self.dimension() + 1))
                .map(|entry| *entry = 1)
        })
    }

    fn multiply(&self, x: &[u8], y: &[u8], product: &mut [u8]) -> Option<()> {
        Self::multiply(self, x, y, product);
        Some(())
    }

    fn invert(&self, x: &[u8], inverse: &mut [u8], scratch: &mut [u8]) -> Option<()> {
        let swaps = try_cast_slice_mut(scratch.get_mut(..2 * self.dimension())?).ok()?;
        copy(x, inverse);
        Self::invert(self, inverse, swaps);
        Some(())
    }

    fn fingerprint<'a>(
        &self,
        factors: impl Iterator<Item = Option<&'a [u8]>>,
        scratch: &mut [u8],
    ) -> Option<u32> {
        let scratch = scratch.get_mut(..2 * self.dimension())?;
        scratch.fill(0);
        Self::fingerprint(self, factors, scratch, false)
    }

    fn locate(&self, point: &BasePoint<'_>, x: &[u8], scratch: &mut [u8]) -> Option<u64> {
        vectors::locate(
            self,
            point,
            |vector, image| self.apply(vector, x, image),
            scratch,
        )
    }
}

/// Permutations of so many points, each given as its images.
#[derive(Clone, Copy, Debug)]
pub struct Degree(pub usize);

impl Arithmetic for Degree {
    type Word = u16;

    fn words(&self) -> usize {
        self.0
    }

    fn memory(&self, slots: usize) -> usize {
        slots * self.0
    }

    fn load(&self, given: &[u16], x: &mut [u16]) -> Option<()> {
        // Until the images are copied, `x` marks those that have been seen.
        x.fill(0);
        for &image in given {
            (core::mem::replace(x.get_mut(usize::from(image))?, 1) == 0).then_some(())?;
        }
        copy(given, x);
        Some(())
    }

    fn identity(&self, x: &mut [u16]) -> Option<()> {
        x.iter_mut()
            .enumerate()
            .for_each(|(point, image)| *image = point as u16);
        Some(())
    }

    fn multiply(&self, x: &[u16], y: &[u16], product: &mut [u16]) -> Option<()> {
        product
            .iter_mut()
            .zip(x)
            .for_each(|(image, &point)| *image = points::image(point, y));
        Some(())
    }

    fn invert(&self, x: &[u16], inverse: &mut [u16], _: &mut [u16]) -> Option<()> {
        points::invert(x, inverse);
        Some(())
    }

    fn fingerprint<'a>(
        &self,
        factors: impl Iterator<Item = Option<&'a [u16]>>,
        _: &mut [u16],
    ) -> Option<u32> {
        points::fingerprint(self.0, factors)
    }

    fn locate(&self, point: &BasePoint<'_>, x: &[u16], _: &mut [u16]) -> Option<u64> {
        points::locate(point, x)
    }
}
