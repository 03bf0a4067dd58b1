//! Conjugates and powers in any group.

use groupsift_core::Group;
use num_bigint::BigUint;

pub(crate) fn conjugate<G: Group>(group: &G, x: &G::Element, y: &G::Element) -> G::Element {
    group.multiply(&group.invert(y), &group.multiply(x, y))
}

pub(crate) fn power<G: Group>(group: &G, x: &G::Element, exponent: i128) -> G::Element {
    let result = large_power(group, x, &exponent.unsigned_abs().into());
    match exponent < 0 {
        true => group.invert(&result),
        false => result,
    }
}

/// Returns `x` to a power of any size.
pub(crate) fn large_power<G: Group>(group: &G, x: &G::Element, exponent: &BigUint) -> G::Element {
    let Some(top) = exponent.bits().checked_sub(1) else {
        return group.identity();
    };
    (0..top).rev().fold(x.clone(), |result, bit| {
        let square = group.multiply(&result, &result);
        match exponent.bit(bit) {
            true => group.multiply(&square, x),
            false => square,
        }
    })
}
