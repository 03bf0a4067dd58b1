//! An element under test, kept as a product that is multiplied out only when it must be.

use crate::Group;

/// The product `before · middle · after`, which fingerprints can often reject unevaluated.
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
    pub(super) fn into_product(mut self) -> Option<G::Element> {
        self.value();
        self.product
    }

    /// Returns the fingerprint of `left · self · right`.
    #[inline]
    pub(super) fn fingerprint(
        &self,
        left: Option<&G::Element>,
        right: Option<&G::Element>,
    ) -> Option<u32> {
        let own = match &self.product {
            Some(product) => [None, Some(product), None],
            None => [self.before, Some(self.middle), self.after],
        };
        let (mut factors, mut count) = ([self.middle; 5], 0);
        for factor in [left, own[0], own[1], own[2], right].into_iter().flatten() {
            factors[count] = factor;
            count += 1;
        }
        self.group.fingerprint(&factors[..count])
    }
}
