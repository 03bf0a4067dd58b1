//! Karatsuba's method for matrices over an extension field of degree k.
//!
//! A matrix is a polynomial in z whose k coefficients, its planes, hold the digits of its entries.
//! The product takes k(k + 1)/2 products of a plane, or of a sum of two, by the like.

use groupsift_core::element::Field;

/// The planes i ≤ j of a product, and the scalar with which it enters the result.
pub(super) type Term = ([usize; 2], u8);

pub(super) fn degree(field: &Field) -> usize {
    field.order().ilog(field.characteristic()) as usize
}

pub(super) fn terms(field: &Field) -> Vec<Term> {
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
    pairs.map(|(i, j)| ([i, j], scalar(i, j))).collect()
}

/// Returns plane `i`, or its sum with another plane `j`, for which there is room after the `planes`.
#[inline]
pub(super) fn factor<T: Copy>(
    planes: &mut [T],
    area: usize,
    [i, j]: [usize; 2],
    add: impl Fn(T, T) -> T,
) -> &[T] {
    let (planes, sum) = planes.split_at_mut(planes.len() - area);
    if i == j {
        return &planes[i * area..][..area];
    }
    for ((sum, &x), &y) in sum
        .iter_mut()
        .zip(&planes[i * area..])
        .zip(&planes[j * area..])
    {
        *sum = add(x, y);
    }
    sum
}
