//! Products that take the memory of an element which is there already.

use groupsift_core::Group;
use groupsift_core::element::kernel::points;

use super::ambient::{Ambient, Kernel};
use super::bytes::SMALL_BYTES;
use super::value::{Element, Storage};

impl Ambient {
    /// Multiplies `x` by each of the `factors` in turn, in place where that can be done.
    #[inline]
    pub(crate) fn multiply_by_all<'a>(
        &self,
        x: &mut Element,
        factors: impl IntoIterator<Item = &'a Element>,
    ) {
        let (mut pending, mut count) = ([&[][..]; points::PASS], 0);
        let flush = |x: &mut Element, pending: &[&[u32]]| {
            if let Storage::Images(x) = &mut x.0 {
                points::multiply_by(x, pending);
            }
        };
        for y in factors {
            self.spend();
            if let (&Kernel::Images(degree), Storage::Images(own), Storage::Images(y)) =
                (&self.kernel, &x.0, &y.0)
                && [own.len(), y.len()] == [degree; 2]
            {
                points::fetch(y);
                (pending[count], count) = (y, count + 1);
                if count == points::PASS {
                    flush(x, &pending[..std::mem::take(&mut count)]);
                }
            } else {
                flush(x, &pending[..std::mem::take(&mut count)]);
                self.multiply_in_place(x, y);
            }
        }
        flush(x, &pending[..count]);
    }

    #[inline]
    fn multiply_in_place(&self, x: &mut Element, y: &Element) {
        let is_plain = !self.is_projective && self.own(x).is_some() && self.own(y).is_some();
        match (&self.kernel, &mut x.0, &y.0) {
            (
                Kernel::Small(group, _),
                Storage::Small { matrix, .. },
                Storage::Small { matrix: y, .. },
            ) if is_plain => {
                *matrix = group.multiply(matrix, y);
            }
            (
                Kernel::Bytes(bytes),
                Storage::Bytes { rows, .. },
                Storage::Bytes { rows: own, .. },
            ) if is_plain && bytes.is_small() => {
                let copy = &mut [0; SMALL_BYTES][..rows.len()];
                copy.copy_from_slice(rows);
                bytes.kernel.multiply(copy, own, rows);
            }
            _ => *x = self.multiply(x, y),
        }
    }

    /// Writes `xy` over `product`, in the memory of that where it suits.
    #[inline]
    pub(crate) fn write_product(&self, product: &mut Element, x: &Element, y: &Element) {
        let is_plain =
            !self.is_projective && [&*product, x, y].iter().all(|x| self.own(x).is_some());
        match (&self.kernel, &mut product.0, &x.0, &y.0) {
            (_, Storage::Images(product), Storage::Images(x), Storage::Images(y)) if is_plain => {
                self.spend();
                points::fetch(y);
                points::multiply(x, y, product);
            }
            (
                Kernel::Bytes(bytes),
                Storage::Bytes { rows, .. },
                Storage::Bytes { rows: x, .. },
                Storage::Bytes { rows: y, .. },
            ) if is_plain && bytes.is_small() => {
                self.spend();
                bytes.kernel.multiply(x, y, rows);
            }
            _ => *product = self.multiply(x, y),
        }
    }

    /// Replaces `y` by `xy`. A sparse `x` costs only the points that it moves.
    pub(crate) fn premultiply(&self, x: &Element, y: &mut Element) {
        let (Storage::Sparse(sparse), Storage::Images(images)) = (&x.0, &mut y.0) else {
            return *y = self.multiply(x, y);
        };
        let changes = sparse
            .moved
            .iter()
            .map(|&(point, image)| (point, images[image as usize]));
        for (point, image) in changes.collect::<Vec<_>>() {
            images[point as usize] = image;
        }
    }
}
