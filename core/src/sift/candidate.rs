//! An element under test, kept as a product that is multiplied out only when it must be.
//!
//! Most tries fail, and a [fingerprint](Group::fingerprint) of the factors shows that for a
//! fraction of the cost of their product.

use crate::group::Group;
use crate::program::Value;

/// An element `y` that a search tries, its value in the program, and its inverse if that is stored.
pub(super) struct Try<'a, E> {
    pub(super) y: &'a E,
    pub(super) value: Value,
    pub(super) inverse: Option<&'a E>,
}

/// The product `before · middle · after`: either `gx · y`, or the conjugate `y⁻¹ · c · y`.
pub(super) struct Candidate<'a, G: Group> {
    pub(super) group: &'a G,
    before: Option<&'a G::Element>,
    middle: &'a G::Element,
    after: Option<&'a G::Element>,
    product: Option<G::Element>,
}

impl<'a, G: Group> Candidate<'a, G> {
    /// A missing factor is the identity, and `before` comes only with `after`.
    pub(super) fn new(
        group: &'a G,
        before: Option<&'a G::Element>,
        middle: &'a G::Element,
        after: Option<&'a G::Element>,
    ) -> Self {
        Self {
            group,
            before,
            middle,
            after,
            product: None,
        }
    }

    /// Returns the product, computing it at most once.
    #[cfg_attr(roomy, inline)]
    #[cfg_attr(not(roomy), inline(never))]
    pub(super) fn value(&mut self) -> &G::Element {
        let Some(after) = self.after else {
            return self.middle;
        };
        self.product.get_or_insert_with(|| {
            let right = self.group.multiply(self.middle, after);
            match self.before {
                Some(before) => self.group.multiply(before, &right),
                None => right,
            }
        })
    }

    /// Returns the product, or `None` if it is just the middle factor.
    #[inline]
    pub(super) fn into_product(mut self) -> Option<G::Element> {
        self.value();
        self.product
    }

    /// Returns the fingerprint of the product.
    // The slices here and below have fixed lengths, so that the group's loops are unrolled.
    #[cfg_attr(roomy, inline(always))]
    pub(super) fn fingerprint(&self) -> Option<u32> {
        match (self.before, self.after) {
            (Some(before), Some(after)) => self.group.fingerprint(&[before, self.middle, after]),
            (_, Some(after)) => self.group.fingerprint(&[self.middle, after]),
            (_, None) => self.group.fingerprint(&[self.middle]),
        }
    }

    /// Tells whether the product commutes with `z`. Fingerprints are compared first.
    #[cfg_attr(roomy, inline(always))]
    pub(super) fn commutes(&mut self, z: &G::Element) -> bool {
        let (group, x) = (self.group, self.product.as_ref().unwrap_or(self.middle));
        let may_commute = match (self.before, self.after.filter(|_| self.product.is_none())) {
            (_, None) => group.fingerprint(&[x, z]) == group.fingerprint(&[z, x]),
            (None, Some(y)) => group.fingerprint(&[x, y, z]) == group.fingerprint(&[z, x, y]),
            (Some(w), Some(y)) => {
                group.fingerprint(&[w, x, y, z]) == group.fingerprint(&[z, w, x, y])
            }
        };
        may_commute && {
            let x = self.value();
            group.equal(&group.multiply(x, z), &group.multiply(z, x))
        }
    }
}
