//! Large products over the extensions of GF(2), by Karatsuba's method on bit matrices.

use groupsift_core::element::InstructionSet;
use groupsift_core::element::kernel::{BitKernel, ByteKernel};

use super::karatsuba::{Term, degree, factor, terms};
use super::trits::stride;

/// For each degree, the dimension from which this beats the byte shuffles.
const LEAST: [usize; 9] = [0, 0, 33, 49, 65, 49, 65, 97, 129];

#[derive(Debug)]
pub(super) struct BitPlanes {
    bits: BitKernel,
    terms: Vec<Term>,
}

impl BitPlanes {
    /// Returns `None` in odd characteristic, and where the `kernel` itself is quicker.
    pub(super) fn new(kernel: &ByteKernel) -> Option<Self> {
        let (field, n, set) = (kernel.field(), kernel.dimension(), kernel.instruction_set());
        let is_wanted = field.characteristic() == 2 && n >= LEAST[degree(field)];
        (is_wanted && set != InstructionSet::PORTABLE).then(|| Self {
            bits: BitKernel::new(stride(n), stride(n) / 16, set),
            terms: terms(field),
        })
    }

    /// Writes `xy` over `product`.
    pub(super) fn multiply(&self, kernel: &ByteKernel, x: &[u8], y: &[u8], product: &mut [u8]) {
        let (area, count) = (
            self.bits.side().pow(2),
            degree(kernel.field()).next_power_of_two(),
        );
        let mut memory = vec![[0; 16]; (3 * count + 3) * area];
        let (sums, rest) = memory.split_at_mut(count * area);
        let (term, rest) = rest.split_at_mut(area);
        let (left, right) = rest.split_at_mut((count + 1) * area);
        // The planes are transposed, so the factors change places.
        kernel.split_bits(y, left);
        kernel.split_bits(x, right);
        for &(pair, scalar) in &self.terms {
            let [x, y] = [&mut *left, &mut *right]
                .map(|planes| factor(planes.as_flattened_mut(), 16 * area, pair, |x, y| x ^ y));
            self.bits.multiply(x.as_chunks().0, y.as_chunks().0, term);
            for (bit, sum) in sums.chunks_exact_mut(area).enumerate() {
                if scalar >> bit & 1 == 1 {
                    let pairs = sum.as_flattened_mut().iter_mut().zip(term.as_flattened());
                    pairs.for_each(|(sum, row)| *sum ^= row);
                }
            }
        }
        kernel.join_bits(sums, product);
    }
}
