//! The products of an involution with others: its conjugates, and its centraliser.

use groupsift_core::Group;
use groupsift_core::order::power;

use super::power::conjugate;
use super::small_order::SmallOrders;
use crate::element::{Ambient, Element};

/// An involution `a`, for products whose order is at most some limit.
pub(crate) struct Involution<'a> {
    ambient: &'a Ambient,
    a: &'a Element,
    orders: SmallOrders<'a>,
}

impl<'a> Involution<'a> {
    pub(crate) fn new(ambient: &'a Ambient, a: &'a Element, limit: u32) -> Self {
        let orders = SmallOrders::new(ambient, limit);
        Self { ambient, a, orders }
    }

    pub(crate) fn conjugate(&self, y: &Element) -> Element {
        conjugate(self.ambient, self.a, y)
    }

    /// Returns the order of `xy`, and `xy`.
    pub(crate) fn product(&self, x: &Element, y: &Element) -> Option<(u32, Element)> {
        let t = self.ambient.multiply(x, y);
        Some((self.orders.of(&t)?, t))
    }

    /// Returns the place of the first of `conjugates` whose product with the involution `x` has odd
    /// order, and the power of that product which conjugates `x` to it.
    pub(crate) fn odd_partner<'c>(
        &self,
        conjugates: impl IntoIterator<Item = &'c Element>,
        x: &Element,
    ) -> Option<(usize, Element)> {
        conjugates.into_iter().enumerate().find_map(|(place, y)| {
            let (order, t) = self.product(y, x).filter(|(order, _)| order % 2 == 1)?;
            Some((place, power(self.ambient, &t, order / 2)))
        })
    }

    /// Bray's method: if `a·a^y` has odd order, returns an element of the centraliser, which is
    /// uniform there if `y` is uniform. The elements of `group` may carry more than their `value`.
    pub(crate) fn centralising<G: Group>(
        &self,
        group: &G,
        a: &G::Element,
        y: &G::Element,
        value: impl Fn(&G::Element) -> &Element,
    ) -> Option<G::Element> {
        let t = group.multiply(a, &conjugate(group, a, y));
        let order = self.orders.of(value(&t)).filter(|order| order % 2 == 1)?;
        let x = group.multiply(y, &power(group, &t, order / 2));
        self.ambient.commute(value(&x), self.a).then_some(x)
    }
}
