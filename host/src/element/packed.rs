//! Many permutations of up to 65,536 points in one list, with 16 bits to an image.
//!
//! They take half of the cache, and a product of several takes one pass for every few.

use groupsift_core::element::InstructionSet;
use groupsift_core::element::kernel::points::{BLOCK, PASS, multiply_blocks};
use groupsift_core::element::kernel::vectorised;

use super::ambient::{Ambient, Kernel};
use super::value::Element;
use crate::meter;

#[derive(Debug)]
pub(crate) struct Packed {
    set: InstructionSet,
    degree: usize,
    /// Its length is that of each permutation: fixed points fill the last block.
    identity: Vec<u16>,
    images: Vec<u16>,
}

/// A permutation times some of a [`Packed`] list.
pub(crate) struct Product<'a> {
    list: &'a Packed,
    images: &'a mut [u16],
    /// The factors that have yet to be applied to all points are the first `count` of these.
    pending: [&'a [u16]; PASS],
    count: usize,
}

impl Packed {
    /// Returns the bytes of each element of `ambient`, if those can be packed.
    pub(crate) fn bytes(ambient: &Ambient) -> Option<usize> {
        match ambient.kernel {
            Kernel::Images(degree @ ..=0x1_0000) => Some(2 * degree.next_multiple_of(BLOCK)),
            _ => None,
        }
    }

    /// Returns an empty list with room for `count` elements.
    pub(crate) fn new(ambient: &Ambient, count: usize) -> Option<Self> {
        let (len, Kernel::Images(degree)) = (Self::bytes(ambient)? / 2, &ambient.kernel) else {
            return None;
        };
        Some(Self {
            set: ambient.instruction_set(),
            degree: *degree,
            identity: (0..len).map(|point| point as u16).collect(),
            images: Vec::with_capacity(count * len),
        })
    }

    /// Appends `x`, times the `earlier` element with this number if there is one.
    pub(crate) fn push(&mut self, x: &Element, earlier: Option<usize>) {
        let (len, end) = (self.identity.len(), self.images.len());
        meter::spend(4 * len);
        pack(
            self.set,
            x.images().unwrap_or_default(),
            &self.identity,
            &mut self.images,
        );
        let (known, new) = self.images.split_at_mut(end);
        earlier.inspect(|number| multiply_blocks(self.set, new, &[&known[number * len..][..len]]));
    }

    /// Begins a product with `x`, if that is a permutation of the same points. It is kept in `room`.
    #[inline]
    pub(crate) fn begin<'a>(&'a self, x: &Element, room: &'a mut Vec<u16>) -> Option<Product<'a>> {
        room.clear();
        pack(
            self.set,
            x.images().filter(|x| x.len() == self.degree)?,
            &self.identity,
            room,
        );
        Some(Product {
            list: self,
            images: room,
            pending: [&[]; PASS],
            count: 0,
        })
    }
}

/// Appends the `images`, and the points of the `identity` that come after them.
#[inline]
fn pack(set: InstructionSet, images: &[u32], identity: &[u16], list: &mut Vec<u16>) {
    let end = list.len();
    list.extend_from_slice(identity);
    let pairs = list[end..].iter_mut().zip(images);
    vectorised(
        set,
        #[inline(always)]
        || pairs.for_each(|(short, &image)| *short = image as u16),
    );
}

impl Product<'_> {
    #[inline]
    pub(crate) fn image(&self, point: usize) -> u16 {
        let pending = self.pending[..self.count].iter();
        pending.fold(self.images[point], |point, factor| {
            factor[usize::from(point)]
        })
    }

    /// Multiplies by the element with this `number`.
    #[inline]
    pub(crate) fn multiply_by(&mut self, number: usize) {
        let len = self.images.len();
        self.pending[self.count] = &self.list.images[number * len..][..len];
        self.count += 1;
        if self.count == PASS {
            self.apply();
        }
    }

    pub(crate) fn is_identity(&mut self) -> bool {
        self.apply();
        *self.images == self.list.identity
    }

    #[inline]
    fn apply(&mut self) {
        meter::spend(PASS * size_of_val(self.images));
        let pending = &self.pending[..std::mem::take(&mut self.count)];
        multiply_blocks(self.list.set, self.images, pending);
    }
}
