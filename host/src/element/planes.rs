//! Products over the extensions of an odd prime field, by Karatsuba's method on the prime field's.

use groupsift_core::element::InstructionSet;
use groupsift_core::element::kernel::ByteKernel;
use groupsift_core::element::kernel::vectors::Vectors;

use super::karatsuba::{Karatsuba, Ring, degree};
use super::trits::{self, is_packed, kernel, pack, unpack};

/// Up to this dimension the vector kernels are quicker on the entries themselves.
const LARGEST_DIRECT: usize = 10;

#[derive(Debug)]
pub(super) struct Planes {
    prime: ByteKernel,
    degree: usize,
    karatsuba: Karatsuba,
}

/// The prime field's matrices, which may be `PACKED`, with scratch for their products.
struct Prime<'a, const PACKED: bool>(&'a ByteKernel, Vec<u64>);

impl<const PACKED: bool> Ring for Prime<'_, PACKED> {
    type Item = u8;

    #[inline]
    fn add(&self, x: u8, y: u8) -> u8 {
        let (sum, p) = (x.wrapping_add(y), self.0.field().order() as u8);
        if PACKED {
            trits::add(x, y)
        } else {
            sum.min(sum.wrapping_sub(p))
        }
    }

    fn add_multiple(&self, sum: &mut [u8], scalar: u8, x: &[u8]) {
        let pairs = sum.iter_mut().zip(x);
        match scalar {
            1 if PACKED => pairs.for_each(|(sum, &x)| *sum = trits::add(*sum, x)),
            _ if PACKED => pairs.for_each(|(sum, &x)| *sum = trits::add(*sum, trits::negate(x))),
            _ => self
                .0
                .subtract(sum, self.0.field().negate(scalar).into(), x),
        }
    }

    fn multiply(&mut self, x: &[u8], y: &[u8], product: &mut [u8]) {
        self.0.multiply_with((x, y), product, &mut self.1);
    }
}

impl Planes {
    /// Returns `None` for a prime field, in characteristic 2, and where the `own` kernel is quicker.
    pub(super) fn new(own: &ByteKernel) -> Option<Self> {
        let (field, n, set) = (own.field(), own.dimension(), own.instruction_set());
        let is_large = n > LARGEST_DIRECT || set == InstructionSet::PORTABLE;
        let p =
            Some(field.characteristic()).filter(|&p| is_large && p != 2 && p != field.order())?;
        Some(Self {
            prime: kernel(p, n, set)?,
            degree: degree(field),
            karatsuba: Karatsuba::new(field),
        })
    }

    /// Writes `xy` over `product`.
    pub(super) fn multiply(&self, x: &[u8], y: &[u8], product: &mut [u8]) {
        let (n, size) = (self.prime.dimension(), self.degree * x.len());
        let scratch = vec![0; self.prime.scratch_len()];
        if is_packed(self.prime.field().order(), n) {
            let mut memory = vec![0; size + Karatsuba::memory_len(self.degree, x.len() / 4)];
            let (digits, memory) = memory.split_at_mut(size);
            for (factor, planes) in [x, y].into_iter().zip(memory.chunks_mut(size / 4)) {
                self.split(factor, digits);
                pack(n, digits, planes);
            }
            let ring = Prime::<true>(&self.prime, scratch);
            unpack(
                n,
                self.karatsuba.multiply(ring, memory, x.len() / 4),
                digits,
            );
            self.join(digits, product);
        } else {
            let mut memory = vec![0; Karatsuba::memory_len(self.degree, x.len())];
            for (factor, planes) in [x, y].into_iter().zip(memory.chunks_mut(size)) {
                self.split(factor, planes);
            }
            let ring = Prime::<false>(&self.prime, scratch);
            self.join(self.karatsuba.multiply(ring, &mut memory, x.len()), product);
        }
    }

    fn join(&self, planes: &[u8], x: &mut [u8]) {
        let (area, p) = (x.len(), self.prime.field().order() as u8);
        let (lower, highest) = planes.split_at(planes.len() - area);
        x.copy_from_slice(highest);
        for plane in lower.chunks_exact(area).rev() {
            for (entry, digit) in x.iter_mut().zip(plane) {
                *entry = entry.wrapping_mul(p).wrapping_add(*digit);
            }
        }
    }

    fn split(&self, x: &[u8], planes: &mut [u8]) {
        let p = self.prime.field().order();
        let reciprocal = u16::MAX / p + 1;
        planes[..x.len()].copy_from_slice(x);
        for i in 0..self.degree - 1 {
            let (digits, quotients) = planes[i * x.len()..].split_at_mut(x.len());
            for (digit, quotient) in digits.iter_mut().zip(quotients) {
                *quotient = ((u32::from(*digit) * u32::from(reciprocal)) >> 16) as u8;
                *digit = digit.wrapping_sub(quotient.wrapping_mul(p as u8));
            }
        }
    }
}
