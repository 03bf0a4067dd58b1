//! How elements act on points, vectors and subspaces.

use groupsift_core::element::kernel::points;
use groupsift_core::element::kernel::vectors::{self, Vectors};
use groupsift_core::{BasePoint, Group, GroupAction};

use super::ambient::{Ambient, Kernel};
use super::scratch::with_scratch;
use super::value::{Element, Storage};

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
    pub(crate) fn trace(
        &self,
        point: &BasePoint<'_>,
        x: &Element,
        image: &mut [u8],
    ) -> Option<u64> {
        let apply = |vector: &[u8], image: &mut [u8]| self.apply(vector, x, image);
        match &self.kernel {
            Kernel::Small(_, kernel) | Kernel::Bits(kernel) => {
                vectors::locate(kernel, point, apply, image)
            }
            Kernel::Bytes(bytes) => vectors::locate(&bytes.kernel, point, apply, image),
            Kernel::Wide(wide) => vectors::locate(wide, point, apply, image),
            Kernel::Exact(..) | Kernel::Images(_) => None,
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
        self.spend();
        if let (&Kernel::Images(degree), Storage::Images(x)) = (&self.kernel, &mut x.0)
            && x.len() == degree
            && let Some(y) = y.images().filter(|y| y.len() == degree)
        {
            points::fetch(y);
            match z.map(Element::images) {
                None => return points::apply(x, |i| y[i as usize]),
                Some(Some(z)) if z.len() == degree => {
                    points::fetch(z);
                    return points::apply(x, |i| z[y[i as usize] as usize]);
                }
                Some(_) => {}
            }
        }
        *x = self.multiply(x, y);
        if let Some(z) = z {
            *x = self.multiply(x, z);
        }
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
                with_scratch::<_, 64, _>(given.rows.len(), |image| self.trace(point, x, image))
            }
            _ => None,
        }
    }
}
