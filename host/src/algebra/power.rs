//! Conjugates and powers in any group.

use groupsift_core::Group;

pub(crate) fn conjugate<G: Group>(group: &G, x: &G::Element, y: &G::Element) -> G::Element {
    group.multiply(&group.invert(y), &group.multiply(x, y))
}

pub(crate) fn power<G: Group>(group: &G, x: &G::Element, exponent: i128) -> G::Element {
    let Some(top) = exponent.unsigned_abs().checked_ilog2() else {
        return group.identity();
    };
    let base = if exponent < 0 {
        group.invert(x)
    } else {
        x.clone()
    };
    (0..top).rev().fold(base.clone(), |result, bit| {
        let square = group.multiply(&result, &result);
        if exponent.unsigned_abs() >> bit & 1 == 1 {
            group.multiply(&square, &base)
        } else {
            square
        }
    })
}
