//! The membership tests, written from their definitions and not taken from the engine, and the
//! conditions under which `IsMemberOrders` is a membership test.

use groupsift_core::Group;
use groupsift_core::chain::layout::{Fraction, Test};
use groupsift_core::order::{order, power};
use rustc_hash::FxHashMap;

use super::fault::Fault;
use super::link::{Elements, LARGEST_SUBGROUP};
use super::listing::{Listed, Lister, Set};
use super::share::Share;
use crate::algebra::mover::{Action, Mover};
use crate::algebra::random::RandomElements;
use crate::element::Element;

/// How many elements of a group `⟨K, x⟩` are drawn if it is too large to list.
const SAMPLES: usize = 20_000;

/// A step's test as it would be if it never erred.
pub(super) enum Membership<'a> {
    Commutes(&'a [&'a Element]),
    /// The element, and the first index of each of its images.
    Normalises(&'a Element, FxHashMap<&'a Element, u16>),
    /// The first index of each element.
    Equals(FxHashMap<&'a Element, u16>),
    Orders(OrderTest),
    OrderDivides(u32),
}

/// `IsMemberOrders`, with its subgroup listed.
pub(super) struct OrderTest {
    k: Listed,
    orders: u32,
    p0: Fraction,
}

impl<'a> Membership<'a> {
    pub(super) fn new(lister: &Lister<'_>, test: &'a Test<Elements<'a>>) -> Result<Self, Fault> {
        let places = |list: &[&'a Element]| {
            let places = list.iter().enumerate().rev();
            places.map(|(place, &x)| (x, place as u16)).collect()
        };
        Ok(match *test {
            Test::Commutes(ref list) => Self::Commutes(list),
            Test::Normalises {
                ref element,
                ref images,
            } => Self::Normalises(element[0], places(images)),
            Test::Equals(ref list) => Self::Equals(places(list)),
            Test::Orders {
                ref generators,
                orders,
                p0,
            } => {
                let k = lister.group(generators, usize::MAX);
                let k = k.ok_or(Fault::TooLarge("the subgroup of the order test"))?;
                Self::Orders(OrderTest { k, orders, p0 })
            }
            Test::Fixes(_) => return Err(Fault::Unsupported("a tree among black-box steps")),
            Test::Dihedral(_) => return Err(Fault::Unsupported("a reduction among other steps")),
            Test::OrderDivides(n) => Self::OrderDivides(n),
        })
    }

    /// Returns the index of the element that `x` matches, if it passes.
    pub(super) fn matches(&self, lister: &Lister<'_>, x: &Element) -> Option<u16> {
        let ambient = lister.ambient;
        match self {
            Self::Commutes(list) => {
                let place = list.iter().position(|z| lister.ambient.commute(x, z));
                place.map(|place| place as u16)
            }
            Self::Normalises(z, images) => {
                let image = Mover::new(ambient, x, Action::Conjugation).apply(ambient, z);
                images.get(&image).copied()
            }
            Self::Equals(places) => places.get(x).copied(),
            Self::Orders(test) => test.k.elements.contains(x).then_some(0),
            Self::OrderDivides(n) => ambient.is_identity(&power(ambient, x, *n)).then_some(0),
        }
    }
}

impl OrderTest {
    /// Checks that the test never rejects an element of `K`, and that the stated `p0` holds for
    /// every other state. Returns the share of telling orders for each orbit of those.
    pub(super) fn check(
        &self,
        lister: &Lister<'_>,
        states: &Set,
        action: Action,
    ) -> Result<Vec<Share>, Fault> {
        if let Some(&n) = self.telling_orders(lister, &self.k.elements).first() {
            return Err(Fault::OrderInSubgroup(n));
        }
        // All the states in one orbit of K generate the same group with K.
        let movers = lister.movers(&self.k.generators, action);
        let forest = lister.orbits(states, &movers, false);
        let forest = forest.ok_or(Fault::Escapes("the subgroup of the order test"))?;
        let roots = forest.orbits().map(|orbit| orbit[0] as usize);
        let outside = roots.filter(|&root| !self.k.elements.contains(&states[root]));
        let share = |root: usize| self.share(lister, &states[root], root);
        let shares: Vec<Share> = outside.map(share).collect();
        let stated = self.p0.into();
        match Share::least(shares.iter().copied()) {
            Some(found) if !found.allows(stated) => Err(Fault::LargeP0 { stated, found }),
            _ => Ok(shares),
        }
    }

    /// Returns the share of the elements of `⟨K, x⟩` that have an order in `I`.
    fn share(&self, lister: &Lister<'_>, x: &Element, seed: usize) -> Share {
        let may_fit = 2 * self.k.elements.len() <= LARGEST_SUBGROUP;
        let listed = may_fit.then(|| lister.extend(self.k.clone(), x, LARGEST_SUBGROUP));
        if let Some(Listed { elements, .. }) = listed.flatten() {
            return Share::exact(self.telling_orders(lister, &elements).len(), elements.len());
        }
        let generators = [&self.k.generators[..], std::slice::from_ref(x)].concat();
        let mut random = RandomElements::new(lister.ambient, &generators, seed as u64);
        let hits = (0..SAMPLES).filter_map(|_| self.telling_order(lister, &random.element()));
        Share::sampled(hits.count(), SAMPLES)
    }

    fn telling_orders(&self, lister: &Lister<'_>, elements: &Set) -> Vec<u32> {
        let orders = lister.map(elements.len(), |i| self.telling_order(lister, &elements[i]));
        orders.into_iter().flatten().collect()
    }

    /// Returns the order of `h` if it is in `I`.
    fn telling_order(&self, lister: &Lister<'_>, h: &Element) -> Option<u32> {
        order(lister.ambient, h, self.orders.ilog2()).filter(|n| self.orders >> n & 1 == 1)
    }
}
