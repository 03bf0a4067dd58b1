//! The arithmetic of matrices over the fields of order 3 to 256, in whichever form they are stored.

use groupsift_core::element::InstructionSet;
use groupsift_core::element::kernel::ByteKernel;

use super::bit_planes::BitPlanes;
use super::planes::Planes;
use super::trits::{kernel, spread, stored};

/// Those of a matrix of dimension 16.
pub(super) const SMALL_BYTES: usize = 256;

#[derive(Debug)]
pub(super) struct Bytes {
    /// For products, vectors and fingerprints it takes the stored form.
    pub(super) kernel: ByteKernel,
    product: Product,
}

#[derive(Debug)]
enum Product {
    /// By the kernel, with so many words of scratch.
    Direct(usize),
    Planes(Box<Planes>),
    BitPlanes(BitPlanes),
}

impl Bytes {
    pub(super) fn new(field: u16, dimension: usize, set: InstructionSet) -> Option<Self> {
        let kernel = kernel(field, dimension, set)?;
        let product = (Planes::new(&kernel).map(|planes| Product::Planes(planes.into())))
            .or_else(|| BitPlanes::new(&kernel).map(Product::BitPlanes))
            .unwrap_or(Product::Direct(kernel.scratch_len()));
        Some(Self { kernel, product })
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

    /// Tells whether a matrix takes at most [`SMALL_BYTES`], and the kernel multiplies it by itself.
    #[inline]
    pub(super) fn is_small(&self) -> bool {
        matches!(self.product, Product::Direct(0)) && self.kernel.dimension() <= 16
    }

    #[inline]
    pub(super) fn multiply(&self, x: &[u8], y: &[u8]) -> Box<[u8]> {
        // A copy is the cheapest way to get memory that is initialised.
        let mut product = Box::<[u8]>::from(x);
        match &self.product {
            Product::Direct(0) => self.kernel.multiply(x, y, &mut product),
            &Product::Direct(words) => {
                self.kernel
                    .multiply_with((x, y), &mut product, &mut vec![0; words])
            }
            Product::Planes(planes) => planes.multiply(x, y, &mut product),
            Product::BitPlanes(planes) => planes.multiply(&self.kernel, x, y, &mut product),
        }
        product
    }
}
