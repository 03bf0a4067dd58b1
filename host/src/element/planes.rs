//! Products over the extensions of an odd prime field, by Karatsuba's method on the prime field's.
//!
//! A matrix is a polynomial in z whose k coefficients, its planes, hold the digits of its entries.
//! The product takes k(k + 1)/2 products of a plane, or of a sum of two, by the like.

use groupsift_core::element::Field;
use groupsift_core::element::kernel::ByteKernel;
use groupsift_core::element::kernel::vectors::Vectors;

use super::trits::stride;

#[derive(Debug)]
pub(super) struct Planes {
    prime: ByteKernel,
    degree: usize,
    /// The planes i ≤ j of each product, and the scalar with which it enters the result.
    terms: Vec<(usize, usize, u8)>,
}

impl Planes {
    /// Returns `None` for a prime field, and in characteristic 2.
    pub(super) fn new(kernel: &ByteKernel) -> Option<Self> {
        let (field, n) = (kernel.field(), kernel.dimension());
        let p = Some(field.characteristic()).filter(|&p| p != 2 && p != field.order())?;
        let degree = field.order().ilog(p) as usize;
        let power = |exponent: usize| field.primitive_power(exponent as u32);
        // The product of two sums also holds those of both planes alone, which is made up for here.
        let scalar = |i, j| {
            let others = (0..degree).filter(|&other| i == j && other != i);
            others.fold(power(i + j), |sum, other| {
                field.add(sum, field.negate(power(i + other)))
            })
        };
        let pairs = (0..degree).flat_map(|i| (i..degree).map(move |j| (i, j)));
        Some(Self {
            prime: ByteKernel::new(Field::new(p)?, n, stride(n), kernel.instruction_set()),
            terms: pairs.map(|(i, j)| (i, j, scalar(i, j))).collect(),
            degree,
        })
    }

    /// Writes `xy` over `product`.
    pub(super) fn multiply(&self, x: &[u8], y: &[u8], product: &mut [u8]) {
        let (area, p) = (x.len(), self.prime.field().order() as u8);
        let mut memory = vec![0; (3 * self.degree + 2) * area];
        let (sums, rest) = memory.split_at_mut(self.degree * area);
        let (left, right) = rest.split_at_mut((self.degree + 1) * area);
        self.split(x, left);
        self.split(y, right);
        for &(i, j, scalar) in &self.terms {
            self.prime.multiply(
                factor(p, left, area, [i, j]),
                factor(p, right, area, [i, j]),
                product,
            );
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

/// Returns plane `i`, or its sum with another plane `j`, for which there is room after the `planes`.
fn factor(p: u8, planes: &mut [u8], area: usize, [i, j]: [usize; 2]) -> &[u8] {
    let (planes, sum) = planes.split_at_mut(planes.len() - area);
    if i == j {
        return &planes[i * area..][..area];
    }
    for ((sum, x), y) in sum
        .iter_mut()
        .zip(&planes[i * area..])
        .zip(&planes[j * area..])
    {
        let both = x.wrapping_add(*y);
        *sum = both.min(both.wrapping_sub(p));
    }
    sum
}
