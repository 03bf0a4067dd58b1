//! The two kinds of element that can be uploaded, as one arithmetic, so that the image has one sift for both.

use groupsift_core::BasePoint;
use groupsift_core::element::arena::{Arithmetic, Degree};
use groupsift_core::element::kernel::BitKernel;

pub enum Kind {
    Bits(BitKernel),
    Points(Degree),
}

/// Passes a call on to the arithmetic of either kind.
macro_rules! either {
    ($kind:expr, $method:ident($($argument:expr),*)) => {
        match $kind {
            Kind::Bits(own) => Arithmetic::$method(own, $($argument),*),
            Kind::Points(own) => Arithmetic::$method(own, $($argument),*),
        }
    };
}

impl Arithmetic for Kind {
    type Word = u16;

    fn words(&self) -> usize {
        either!(self, words())
    }

    fn given_words(&self) -> usize {
        either!(self, given_words())
    }

    fn memory(&self, slots: usize) -> usize {
        either!(self, memory(slots))
    }

    fn load(&self, given: &[u16], x: &mut [u16]) -> Option<()> {
        either!(self, load(given, x))
    }

    fn identity(&self, x: &mut [u16]) -> Option<()> {
        either!(self, identity(x))
    }

    fn multiply(&self, x: &[u16], y: &[u16], product: &mut [u16]) -> Option<()> {
        either!(self, multiply(x, y, product))
    }

    fn invert(&self, x: &[u16], inverse: &mut [u16], scratch: &mut [u16]) -> Option<()> {
        either!(self, invert(x, inverse, scratch))
    }

    fn fingerprint<'a>(
        &self,
        factors: impl Iterator<Item = Option<&'a [u16]>>,
        scratch: &mut [u16],
    ) -> Option<u32> {
        either!(self, fingerprint(factors, scratch))
    }

    fn locate(&self, point: &BasePoint<'_>, x: &[u16], scratch: &mut [u16]) -> Option<u64> {
        either!(self, locate(point, x, scratch))
    }
}
