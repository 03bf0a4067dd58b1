//! Large products over the extensions of GF(2), by Karatsuba's method on bit matrices.

use groupsift_core::element::InstructionSet;
use groupsift_core::element::kernel::{BitKernel, ByteKernel};

use super::karatsuba::{Karatsuba, Ring, degree};
use super::trits::stride;

/// For each degree, the dimension from which this beats the byte shuffles.
const LEAST: [usize; 9] = [0, 0, 33, 49, 65, 49, 65, 97, 129];

#[derive(Debug)]
pub(super) struct BitPlanes {
    bits: BitKernel,
    karatsuba: Karatsuba,
}

impl BitPlanes {
    /// Returns `None` in odd characteristic, and where the `kernel` itself is quicker.
    pub(super) fn new(kernel: &ByteKernel) -> Option<Self> {
        let (field, n, set) = (kernel.field(), kernel.dimension(), kernel.instruction_set());
        let is_wanted = field.characteristic() == 2 && n >= LEAST[degree(field)];
        (is_wanted && set != InstructionSet::PORTABLE).then(|| Self {
            bits: BitKernel::new(stride(n), stride(n) / 16, set),
            karatsuba: Karatsuba::new(field),
        })
    }

    /// Writes `xy` over `product`.
    pub(super) fn multiply(&self, kernel: &ByteKernel, x: &[u8], y: &[u8], product: &mut [u8]) {
        let (area, count) = (
            self.bits.side().pow(2),
            degree(kernel.field()).next_power_of_two(),
        );
        let mut memory = vec![0; Karatsuba::memory_len(count, 16 * area)];
        let (left, right) = memory.as_chunks_mut().0.split_at_mut(count * area);
        // The planes are transposed, so the factors change places.
        kernel.split_bits(y, left);
        kernel.split_bits(x, right);
        let planes = self.karatsuba.multiply(self.bits, &mut memory, 16 * area);
        kernel.join_bits(planes.as_chunks().0, product);
    }
}

impl Ring for BitKernel {
    type Item = u16;

    #[inline]
    fn add(&self, x: u16, y: u16) -> u16 {
        x ^ y
    }

    fn add_multiple(&self, sum: &mut [u16], _: u8, x: &[u16]) {
        sum.iter_mut().zip(x).for_each(|(sum, row)| *sum ^= row);
    }

    fn multiply(&mut self, x: &[u16], y: &[u16], product: &mut [u16]) {
        BitKernel::multiply(
            self,
            x.as_chunks().0,
            y.as_chunks().0,
            product.as_chunks_mut().0,
        );
    }
}
