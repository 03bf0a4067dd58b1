//! The arithmetic of matrices over the fields other than GF(2), in whichever form they are stored.

use groupsift_core::element::kernel::ByteKernel;
use groupsift_core::element::{Field, InstructionSet};

use super::planes::Planes;
use super::trits::{is_packed, spread, stored, stride};

#[derive(Debug)]
pub(super) struct Bytes {
    /// For vectors and fingerprints it takes the stored form.
    pub(super) kernel: ByteKernel,
    planes: Option<Box<Planes>>,
}

impl Bytes {
    pub(super) fn new(field: Field, dimension: usize, set: InstructionSet) -> Self {
        let is_packed = is_packed(field.order(), dimension);
        let kernel = ByteKernel::new(field, dimension, stride(dimension), set);
        let kernel = if is_packed { kernel.packed() } else { kernel };
        Self {
            planes: Planes::new(&kernel).map(Box::new),
            kernel,
        }
    }

    /// Returns the stored form of what `change` makes of the entries of `x`, unless it fails.
    #[inline]
    pub(super) fn changed(
        &self,
        x: &[u8],
        change: impl FnOnce(&mut [u8]) -> bool,
    ) -> Option<Box<[u8]>> {
        let (field, n) = (self.kernel.field().order(), self.kernel.dimension());
        let mut rows: Box<[u8]> = spread(field, n, x).into();
        change(&mut rows).then(|| stored(field, n, rows))
    }

    #[inline]
    pub(super) fn multiply(&self, x: &[u8], y: &[u8]) -> Box<[u8]> {
        let (field, n) = (self.kernel.field().order(), self.kernel.dimension());
        let (x, y) = (spread(field, n, x), spread(field, n, y));
        // A copy is the cheapest way to get memory that is initialised.
        let mut product = Box::<[u8]>::from(&*x);
        match &self.planes {
            Some(planes) => planes.multiply(&x, &y, &mut product),
            None => self.kernel.multiply(&x, &y, &mut product),
        }
        stored(field, n, product)
    }
}
