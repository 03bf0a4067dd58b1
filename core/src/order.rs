//! Powers and element orders, by black-box operations alone.

use crate::group::Group;

/// Returns `x` to the power `exponent`, by repeated squaring.
pub fn power<G: Group>(group: &G, x: &G::Element, exponent: u32) -> G::Element {
    // A Cortex-M0 has no instruction that finds the highest bit.
    let Some(top) = (0..u32::BITS).find(|&bit| exponent >> bit == 1) else {
        return group.identity();
    };
    let mut result = x.clone();
    for bit in (0..top).rev() {
        result = group.multiply(&result, &result);
        if exponent >> bit & 1 == 1 {
            result = group.multiply(&result, x);
        }
    }
    result
}

/// Returns the order of `x`, or `None` if it is above `limit`. Takes fewer than `limit` products.
pub fn order<G: Group>(group: &G, x: &G::Element, limit: u32) -> Option<u32> {
    let mut power = x.clone();
    for exponent in 1..=limit {
        if group.is_identity(&power) {
            return Some(exponent);
        }
        if exponent < limit {
            power = group.multiply(&power, x);
        }
    }
    None
}

/// Tells whether the order of `x` is exactly `n`: whether `x^n` is the identity and `x^d` is not,
/// for each maximal proper divisor `d`.
pub fn has_order<G: Group>(group: &G, x: &G::Element, n: u32) -> bool {
    let kills = |exponent| group.is_identity(&power(group, x, exponent));
    if n == 0 || !kills(n) {
        return false;
    }
    let (mut rest, mut prime) = (n, 2);
    while rest > 1 {
        if prime > rest / prime {
            prime = rest;
        }
        if rest.is_multiple_of(prime) && kills(n / prime) {
            return false;
        }
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
        prime += 1;
    }
    true
}
