//! Matrices with one byte to an entry, stored row after row and padded with zeros.

use super::instruction_set::InstructionSet;
use super::probe;
use crate::element::Field;

/// The arithmetic of byte matrices of one size over one field.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ByteKernel {
    field: Field,
    dimension: usize,
    stride: usize,
    set: InstructionSet,
}

impl ByteKernel {
    /// Serves matrices of the given `dimension` whose rows start `stride` bytes apart.
    pub fn new(field: Field, dimension: usize, stride: usize, set: InstructionSet) -> Self {
        let stride = stride.max(1);
        Self {
            field,
            dimension: dimension.clamp(1, stride),
            stride,
            set,
        }
    }

    /// Returns the field.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// Returns the dimension.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Returns the instruction set.
    pub fn instruction_set(&self) -> InstructionSet {
        self.set
    }

    /// Writes the product `xy`.
    pub fn multiply(&self, x: &[u8], y: &[u8], product: &mut [u8]) {
        for (row, image) in x.chunks(self.stride).zip(product.chunks_mut(self.stride)) {
            self.apply(row, y, image);
        }
    }

    /// Inverts `x` in place, and tells whether it was invertible. `swaps` has a word for each row.
    pub fn invert(&self, x: &mut [u8], swaps: &mut [u16]) -> bool {
        let (n, stride, field) = (self.dimension, self.stride, &self.field);
        for k in 0..n {
            let found = (k..n).find_map(|i| Some((i, field.invert(x[i * stride + k])?)));
            let Some((i, inverse)) = found else {
                return false;
            };
            swaps[k] = i as u16;
            (0..n).for_each(|j| x.swap(k * stride + j, i * stride + j));
            let (above, rest) = x[..n * stride].split_at_mut(k * stride);
            let (pivot, below) = rest.split_at_mut(stride);
            pivot[k] = 1;
            pivot
                .iter_mut()
                .for_each(|entry| *entry = field.multiply(*entry, inverse));
            for row in above.chunks_mut(stride).chain(below.chunks_mut(stride)) {
                let scalar = field.negate(core::mem::take(&mut row[k]));
                self.add_multiple(row, scalar, pivot);
            }
        }
        for k in (0..n).rev() {
            x.chunks_mut(stride)
                .for_each(|row| row.swap(k, swaps[k].into()));
        }
        true
    }

    /// Returns the fingerprint of a product. `scratch` has room for two rows.
    #[inline]
    pub fn fingerprint<'a>(
        &self,
        factors: impl Iterator<Item = Option<&'a [u8]>>,
        scratch: &mut [u8],
    ) -> Option<u32> {
        let first = |x, image: &mut [u8]| self.probe(x, image);
        let image = probe::image(factors, scratch, first, |v, x, image| {
            self.apply(v, x, image)
        })?;
        Some(
            image
                .iter()
                .take(self.dimension)
                .map(|&x| x.into())
                .fold(0, probe::mix),
        )
    }

    fn probe(&self, x: &[u8], image: &mut [u8]) {
        image.fill(0);
        for i in probe::support(self.dimension) {
            self.add_multiple(image, 1, &x[i * self.stride..]);
        }
    }

    fn apply(&self, vector: &[u8], x: &[u8], image: &mut [u8]) {
        image.fill(0);
        for (&scalar, row) in vector.iter().zip(x.chunks(self.stride)) {
            self.add_multiple(image, scalar, row);
        }
    }

    fn add_multiple(&self, sum: &mut [u8], scalar: u8, row: &[u8]) {
        let (field, p) = (&self.field, self.field.characteristic());
        let pairs = sum.iter_mut().zip(row);
        if p == field.order() {
            let reciprocal = (0x1_0000 / u32::from(p)) as u16;
            for (sum, &entry) in pairs {
                let t = u16::from(*sum) + u16::from(scalar) * u16::from(entry);
                let r = t - ((u32::from(t) * u32::from(reciprocal)) >> 16) as u16 * p;
                *sum = r.min(r.wrapping_sub(p)) as u8;
            }
        } else {
            pairs.for_each(|(sum, &entry)| *sum = field.add(*sum, field.multiply(scalar, entry)));
        }
    }
}
