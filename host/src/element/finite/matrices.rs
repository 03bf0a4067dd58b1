//! The arithmetic of matrices and vectors over the rings that do not fit a byte.

use groupsift_core::element::InstructionSet;
use groupsift_core::element::kernel::vectorised;
use groupsift_core::element::kernel::vectors::Vectors;

use super::product;
use super::scalars::{Finite, Kind, Scalar};
use crate::element::scratch::with_scratch;
use crate::meter;

/// The matrices of one dimension. A vector has four bytes to an entry, the lowest first.
#[derive(Clone, Copy, Debug)]
pub(in crate::element) struct Wide {
    pub(in crate::element) ring: Finite,
    pub(in crate::element) dimension: usize,
    pub(in crate::element) set: InstructionSet,
}

impl Wide {
    pub(in crate::element) fn multiply(&self, x: &[Scalar], y: &[Scalar]) -> Box<[Scalar]> {
        let mut product = Box::<[Scalar]>::from(x);
        product::multiply((self.ring, self.set), self.dimension, (x, y), &mut product);
        product
    }

    /// Writes the image of `vector` under `x`.
    pub(in crate::element) fn apply(&self, vector: &[u8], x: &[Scalar], image: &mut [u8]) {
        let n = self.dimension;
        with_scratch::<_, 32, _>(2 * n, |scratch| {
            let (row, product) = scratch.split_at_mut(n);
            (row.iter_mut().zip(vector.as_chunks().0))
                .for_each(|(x, &y)| *x = u32::from_le_bytes(y));
            if n > 8 && matches!(self.ring.0.kind, Kind::Residues) {
                for (&scalar, other) in row.iter().zip(x.chunks(n)) {
                    self.add(product, scalar, other);
                }
            } else {
                product::multiply((self.ring, self.set), n, (row, x), product);
            }
            (image.as_chunks_mut().0.iter_mut().zip(product))
                .for_each(|(x, y)| *x = y.to_le_bytes());
        });
    }

    fn add(&self, row: &mut [Scalar], scalar: Scalar, other: &[Scalar]) {
        vectorised(
            self.set,
            #[inline(always)]
            || self.ring.add_multiple(row, scalar, other),
        );
    }

    /// Divides `x` by its first entry other than 0.
    pub(in crate::element) fn normalise(&self, x: &mut [Scalar]) {
        let leading = x.iter().find(|&&entry| entry != 0);
        if let Some(inverse @ 2..) = leading.and_then(|&leading| self.ring.invert(leading)) {
            x.iter_mut()
                .for_each(|x| *x = self.ring.multiply(*x, inverse));
        }
    }

    /// Returns the inverse and the determinant, by Gauss and Jordan's elimination.
    pub(in crate::element) fn invert(&self, x: &[Scalar]) -> Option<(Box<[Scalar]>, Scalar)> {
        let (n, ring, mut determinant) = (self.dimension, self.ring, 1);
        // Each row has that of the identity beside it.
        let mut all = vec![0; 2 * n * n];
        for ((row, own), place) in all.chunks_mut(2 * n).zip(x.chunks(n)).zip(n..) {
            row[..n].copy_from_slice(own);
            row[place] = 1;
        }
        for column in 0..n {
            meter::spend(n * n * ring.work());
            let (above, rest) = all.split_at_mut(2 * n * column);
            let (pivot, below) = rest.split_at_mut(2 * n);
            let (mut inverse, mut others) = (ring.invert(pivot[column]), below.chunks_mut(2 * n));
            while inverse.is_none() {
                // Modulo n no entry need be a unit, but Euclid's algorithm on the rows leaves their divisor.
                let other = others.next()?;
                while other[column] != 0 {
                    self.add(pivot, ring.negate(pivot[column] / other[column]), other);
                    pivot.swap_with_slice(other);
                    determinant = ring.negate(determinant);
                }
                inverse = ring.invert(pivot[column]);
            }
            determinant = ring.multiply(determinant, pivot[column]);
            let (pivot, inverse) = (&mut pivot[column..], inverse?);
            pivot
                .iter_mut()
                .for_each(|x| *x = ring.multiply(*x, inverse));
            for row in above.chunks_mut(2 * n).chain(below.chunks_mut(2 * n)) {
                let scalar = ring.negate(row[column]);
                self.add(&mut row[column..], scalar, pivot);
            }
        }
        Some((
            all.chunks(2 * n)
                .flat_map(|row| &row[n..])
                .copied()
                .collect(),
            determinant,
        ))
    }
}

impl Vectors for Wide {
    #[inline]
    fn width(&self) -> usize {
        4 * self.dimension
    }

    #[inline]
    fn entry(&self, vector: &[u8], index: usize) -> Scalar {
        (vector.as_chunks().0.get(index)).map_or(0, |&x| u32::from_le_bytes(x))
    }

    #[inline]
    fn pivot(&self, vector: &[u8]) -> Option<usize> {
        vector.as_chunks().0.iter().position(|&x| x != [0; 4])
    }

    fn subtract(&self, vector: &mut [u8], scalar: Scalar, other: &[u8]) {
        meter::spend(vector.len() / 4 * self.ring.work());
        let pairs = vector.as_chunks_mut().0.iter_mut().zip(other.as_chunks().0);
        vectorised(
            self.set,
            #[inline(always)]
            || {
                self.ring.update(
                    pairs,
                    self.ring.negate(scalar),
                    |&x| u32::from_le_bytes(x),
                    u32::to_le_bytes,
                )
            },
        );
    }

    fn divide(&self, vector: &mut [u8], scalar: Scalar) {
        if let Some(inverse) = (scalar > 1 && !vector.is_empty())
            .then(|| self.ring.invert(scalar))
            .flatten()
        {
            for x in vector.as_chunks_mut().0 {
                *x = self
                    .ring
                    .multiply(u32::from_le_bytes(*x), inverse)
                    .to_le_bytes();
            }
        }
    }
}
