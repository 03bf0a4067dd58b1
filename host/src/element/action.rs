//! How elements act on points, vectors and subspaces.

use groupsift_core::element::kernel::vectors::{self, Vectors};
use groupsift_core::{BasePoint, GroupAction};

use super::ambient::{Ambient, Kernel};
use super::scratch::with_scratch;
use super::value::{Element, Storage};
use crate::meter;

impl Ambient {
    /// Returns the row operations, if the elements are matrices over a finite ring.
    pub(crate) fn vectors(&self) -> Option<&dyn Vectors> {
        match &self.kernel {
            Kernel::Small(_, kernel) | Kernel::Bits(kernel) => Some(kernel),
            Kernel::Bytes(bytes) => Some(&bytes.kernel),
            Kernel::Wide(wide) => Some(wide),
            Kernel::Exact(..) | Kernel::Images(_) => None,
        }
    }

    /// Writes the image of `vector` under the matrix `x`.
    #[inline]
    pub(crate) fn apply(&self, vector: &[u8], x: &Element, image: &mut [u8]) {
        self.spend();
        match (&self.kernel, &x.0) {
            (Kernel::Small(_, kernel), Storage::Small { matrix, .. }) => {
                kernel.apply_to_bytes(vector, &[matrix.rows()], image);
            }
            (Kernel::Bits(kernel), Storage::Bits { tiles, .. }) => {
                kernel.apply_to_bytes(vector, tiles, image);
            }
            (Kernel::Bytes(bytes), Storage::Bytes { rows, .. }) => {
                bytes.kernel.apply(vector, rows, image)
            }
            (Kernel::Wide(wide), Storage::Wide { entries, .. }) => {
                wide.apply(vector, entries, image)
            }
            _ => image.fill(0),
        }
    }

    /// [`locate`](GroupAction::locate) for a matrix, which also writes the image's normal form.
    #[inline]
    pub(crate) fn trace(
        &self,
        point: &BasePoint<'_>,
        x: &Element,
        image: &mut [u8],
    ) -> Option<u64> {
        match (&self.kernel, &x.0) {
            (Kernel::Bytes(bytes), Storage::Bytes { rows, .. }) => {
                meter::spend(image.len() * bytes.kernel.dimension());
                bytes.kernel.locate(point, rows, image)
            }
            (Kernel::Small(_, kernel), Storage::Small { matrix, .. }) => {
                self.spend();
                let x = [matrix.rows()];
                vectors::locate(
                    kernel,
                    point,
                    #[inline(always)]
                    |vector, image| kernel.apply_to_bytes(vector, &x, image),
                    image,
                )
            }
            _ => self.trace_long(point, x, image),
        }
    }

    /// The same for the other kernels, whose vectors take longer than a call.
    fn trace_long(&self, point: &BasePoint<'_>, x: &Element, image: &mut [u8]) -> Option<u64> {
        let apply = |vector: &[u8], image: &mut [u8]| self.apply(vector, x, image);
        match &self.kernel {
            Kernel::Bits(kernel) => vectors::locate(kernel, point, apply, image),
            Kernel::Wide(wide) => vectors::locate(wide, point, apply, image),
            _ => None,
        }
    }

    /// Returns what users and chain files call `point`.
    #[inline]
    pub(crate) fn name_of(&self, point: u32) -> u32 {
        self.names
            .as_ref()
            .map_or(point, |names| names[point as usize])
    }

    /// Returns the point of this name, if the elements act on it.
    #[inline]
    pub(crate) fn point_named(&self, name: u32) -> Option<u32> {
        match (&self.names, &self.kernel) {
            (Some(names), _) => names.binary_search(&name).ok().map(|point| point as u32),
            (None, &Kernel::Images(degree)) => Some(name).filter(|&x| (x as usize) < degree),
            _ => None,
        }
    }
}

impl GroupAction for Ambient {
    #[inline]
    fn multiply_by(&self, x: &mut Element, y: &Element, z: Option<&Element>) {
        self.multiply_by_all(x, [y].into_iter().chain(z));
    }

    #[inline]
    fn locate(&self, point: &BasePoint<'_>, x: &Element) -> Option<u64> {
        match *point {
            _ if x.shape() != self.shape() => None,
            BasePoint::Point(name) => {
                let image = x.images()?[self.point_named(name)? as usize];
                Some(self.name_of(image).into())
            }
            BasePoint::Vector(given) | BasePoint::Subspace(given) => {
                if let (Kernel::Small(group, _), Some(x)) = (&self.kernel, x.as_small()) {
                    return group.locate(point, x);
                }
                with_scratch::<_, 64, _>(given.rows.len(), |image| self.trace(point, x, image))
            }
            _ => None,
        }
    }
}
