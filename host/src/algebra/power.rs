//! Conjugates and powers in any group.

use groupsift_core::Group;
use num_bigint::BigUint;

pub(crate) fn conjugate<G: Group>(group: &G, x: &G::Element, y: &G::Element) -> G::Element {
    group.multiply(&group.invert(y), &group.multiply(x, y))
}

/// Returns x⁻¹y⁻¹xy.
pub(crate) fn commutator<G: Group>(group: &G, x: &G::Element, y: &G::Element) -> G::Element {
    group.multiply(&group.invert(&group.multiply(y, x)), &group.multiply(x, y))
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
    square_and_multiply(x, exponent, |x, y| group.multiply(x, y))
        .unwrap_or_else(|| group.identity())
}

/// Returns a power of anything that multiplies, or `None` for the exponent 0.
pub(crate) fn square_and_multiply<T: Clone>(
    x: &T,
    exponent: &BigUint,
    mut multiply: impl FnMut(&T, &T) -> T,
) -> Option<T> {
    let mut result = x.clone();
    for bit in (0..exponent.bits().checked_sub(1)?).rev() {
        result = multiply(&result, &result);
        if exponent.bit(bit) {
            result = multiply(&result, x);
        }
    }
    Some(result)
}
