//! Karatsuba's method for matrices over an extension field of degree k.
//!
//! A matrix is a polynomial in z whose k coefficients, its planes, hold the digits of its entries.
//! The product takes k(k + 1)/2 products of a plane, or of a sum of two, by the like.

use groupsift_core::element::Field;

/// The arithmetic of the planes, each of which is a slice.
pub(super) trait Ring {
    type Item: Copy;

    fn add(&self, x: Self::Item, y: Self::Item) -> Self::Item;
    fn add_multiple(&self, sum: &mut [Self::Item], scalar: u8, x: &[Self::Item]);
    fn multiply(&mut self, x: &[Self::Item], y: &[Self::Item], product: &mut [Self::Item]);
}

#[derive(Debug)]
pub(super) struct Karatsuba {
    p: u8,
    /// The planes i ≤ j of each product, and the scalar with which it enters the result.
    terms: Vec<([usize; 2], u8)>,
}

pub(super) fn degree(field: &Field) -> usize {
    field.order().ilog(field.characteristic()) as usize
}

impl Karatsuba {
    pub(super) fn new(field: &Field) -> Self {
        let (degree, power) = (degree(field), |exponent: usize| {
            field.primitive_power(exponent as u32)
        });
        // The product of two sums also holds those of both planes alone, which is made up for here.
        let scalar = |i, j| {
            let others = (0..degree).filter(|&other| i == j && other != i);
            others.fold(power(i + j), |sum, other| {
                field.add(sum, field.negate(power(i + other)))
            })
        };
        let pairs = (0..degree).flat_map(|i| (i..degree).map(move |j| (i, j)));
        Self {
            p: field.characteristic() as u8,
            terms: pairs.map(|(i, j)| ([i, j], scalar(i, j))).collect(),
        }
    }

    /// Returns the length of the memory for so many `planes` of that `area`: those of each factor and
    /// of the product, and three more.
    pub(super) fn memory_len(planes: usize, area: usize) -> usize {
        3 * (planes + 1) * area
    }

    /// Multiplies the first planes of the `memory` by the next, and returns those of the product.
    /// The rest of the memory is zero.
    #[inline]
    pub(super) fn multiply<'a, R: Ring>(
        &self,
        mut ring: R,
        memory: &'a mut [R::Item],
        area: usize,
    ) -> &'a [R::Item] {
        let size = memory.len() / 3 - area;
        let (factors, rest) = memory.split_at_mut(2 * size);
        let (sums, rest) = rest.split_at_mut(size);
        let (term, rest) = rest.split_at_mut(area);
        let ((left, right), (first, second)) = (factors.split_at(size), rest.split_at_mut(area));
        for &(pair, mut scalar) in &self.terms {
            let (x, y) = (
                factor(&ring, left, pair, first),
                factor(&ring, right, pair, second),
            );
            ring.multiply(x, y, term);
            for sum in sums.chunks_exact_mut(area) {
                if let digit @ 1.. = scalar % self.p {
                    ring.add_multiple(sum, digit, term);
                }
                scalar /= self.p;
            }
        }
        sums
    }
}

/// Returns plane `i`, or its `sum` with another plane `j`.
#[inline]
fn factor<'a, R: Ring>(
    ring: &R,
    planes: &'a [R::Item],
    [i, j]: [usize; 2],
    sum: &'a mut [R::Item],
) -> &'a [R::Item] {
    let [x, y] = [i, j].map(|i| &planes[i * sum.len()..][..sum.len()]);
    if i == j {
        return x;
    }
    for ((sum, &x), &y) in sum.iter_mut().zip(x).zip(y) {
        *sum = ring.add(x, y);
    }
    sum
}
