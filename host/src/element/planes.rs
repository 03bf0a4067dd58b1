//! Products over the extensions of an odd prime field, by Karatsuba's method on the prime field's.

use groupsift_core::element::Field;
use groupsift_core::element::kernel::ByteKernel;
use groupsift_core::element::kernel::vectors::Vectors;

use super::karatsuba::{Term, degree, factor, terms};
use super::trits::{is_packed, kernel, pack, unpack};

#[derive(Debug)]
pub(super) struct Planes {
    prime: ByteKernel,
    degree: usize,
    terms: Vec<Term>,
}

impl Planes {
    /// Returns `None` for a prime field, and in characteristic 2.
    pub(super) fn new(own: &ByteKernel) -> Option<Self> {
        let field = own.field();
        let p = Some(field.characteristic()).filter(|&p| p != 2 && p != field.order())?;
        Some(Self {
            prime: kernel(Field::new(p)?, own.dimension(), own.instruction_set()),
            degree: degree(field),
            terms: terms(field),
        })
    }

    /// Writes `xy` over `product`.
    pub(super) fn multiply(&self, x: &[u8], y: &[u8], product: &mut [u8]) {
        let (area, p, n) = (
            x.len(),
            self.prime.field().order() as u8,
            self.prime.dimension(),
        );
        let mut memory = vec![0; (3 * self.degree + 2) * area + 3 * area / 4];
        let (sums, rest) = memory.split_at_mut(self.degree * area);
        let (packed, rest) = rest.split_at_mut(3 * area / 4);
        let (left, right) = rest.split_at_mut((self.degree + 1) * area);
        let scratch = &mut vec![0; self.prime.scratch_len()];
        self.split(x, left);
        self.split(y, right);
        let add = |x: u8, y: u8| x.wrapping_add(y).min(x.wrapping_add(y).wrapping_sub(p));
        for &(pair, scalar) in &self.terms {
            let (x, y) = (
                factor(left, area, pair, add),
                factor(right, area, pair, add),
            );
            if is_packed(p.into(), n) {
                let (factors, term) = packed.split_at_mut(area / 2);
                let (first, second) = factors.split_at_mut(area / 4);
                pack(n, x, first);
                pack(n, y, second);
                self.prime.multiply_with((first, second), term, scratch);
                unpack(n, term, product);
            } else {
                self.prime.multiply_with((x, y), product, scratch);
            }
            let digits = std::iter::successors(Some(scalar), |rest| Some(rest / p));
            for (sum, digit) in sums.chunks_exact_mut(area).zip(digits) {
                self.prime.subtract(sum, (p - digit % p) % p, product);
            }
        }
        let (lower, highest) = sums.split_at(sums.len() - area);
        product.copy_from_slice(highest);
        for plane in lower.chunks_exact(area).rev() {
            for (entry, digit) in product.iter_mut().zip(plane) {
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
