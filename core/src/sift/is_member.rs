//! The membership tests: by centraliser, normaliser, stored set, and element orders, which is
//! `IsMemberOrders`, Algorithm 5.
//!
//! Fingerprints only ever reject. Whatever they let through is decided by a full comparison.

use rand_core::Rng;

use super::candidate::Candidate;
use super::prepared::Prepared;
use super::state::Chance;
use crate::chain::layout::{Targets, Test};
use crate::error::Error;
use crate::group::Group;
use crate::order::{order, power};
use crate::random::ProductReplacement;

/// The steps that mix the pool for `⟨K, x⟩` before its elements count as random.
const WARM_UP: u32 = 48;

/// The pool elements by which one sample differs from the last.
const STRIDE: u32 = 2;

impl<E: Clone> Prepared<'_, E> {
    /// Runs `test` on `x`, and if it passes returns the index of the element that matched.
    #[cfg_attr(roomy, inline(always))]
    pub(super) fn is_member<G: Group<Element = E>>(
        &self,
        test: &Test,
        x: &mut Candidate<'_, G>,
        samples: u32,
        chance: &mut impl Chance,
    ) -> Result<Option<usize>, Error> {
        let group = x.group;
        Ok(match *test {
            Test::Commutes(list) => {
                // Many fingerprints of one factor are cheaper than as many of three.
                if list.len > 1 {
                    x.value();
                }
                self.list(*list).iter().position(|z| commutes(x, z))
            }
            Test::Normalises { element, images } => {
                let z = self.element(element.start.into())?;
                image(group, x.value(), z, self.list(*images))
            }
            Test::Equals(list) => self.find(x, list),
            Test::Orders {
                generators, orders, ..
            } => {
                let (rng, generators) = (chance.rng()?, self.list(*generators));
                is_member_orders(group, generators, x.value(), orders, samples, rng)?.then_some(0)
            }
            Test::Fixes(_) | Test::Dihedral(_) => None,
            Test::OrderDivides(n) => group.is_identity(&power(group, x.value(), n)).then_some(0),
        })
    }

    /// Returns the first place of `x` in `list`.
    #[cfg_attr(roomy, inline(always))]
    pub(super) fn find<G: Group<Element = E>>(
        &self,
        x: &mut Candidate<'_, G>,
        list: Targets,
    ) -> Option<usize> {
        let (group, elements) = (x.group, self.list(*list));
        let fingerprint = if self.index.is_empty() {
            None
        } else {
            x.fingerprint()
        };
        let Some(wanted) = fingerprint else {
            let x = x.value();
            return elements.iter().position(|s| group.equal(x, s));
        };
        for place in self.index.places(wanted) {
            let place = place.wrapping_sub(list.start.into());
            if elements
                .get(place)
                .is_some_and(|s| group.equal(x.value(), s))
            {
                return Some(place);
            }
        }
        None
    }
}

#[cfg_attr(roomy, inline(always))]
fn commutes<G: Group>(x: &mut Candidate<'_, G>, z: &G::Element) -> bool {
    if !x.may_commute(z) {
        return false;
    }
    let group = x.group;
    let x = x.value();
    group.equal(&group.multiply(x, z), &group.multiply(z, x))
}

/// Returns the place of `z^x` in `images`.
fn image<G: Group>(
    group: &G,
    x: &G::Element,
    z: &G::Element,
    images: &[G::Element],
) -> Option<usize> {
    let zx = group.multiply(z, x);
    // A product for each image, or two operations for any number of them.
    if images.len() <= 2 {
        let mut images = images.iter();
        return images.position(|w| group.equal(&zx, &group.multiply(x, w)));
    }
    let conjugate = group.multiply(&group.invert(x), &zx);
    images.iter().position(|w| group.equal(&conjugate, w))
}

/// Tells whether `⟨K, x⟩` shows, in so many samples, none of the orders that `K` lacks.
// Kept out of line so that other tests do not pay for the pool's stack.
#[inline(never)]
fn is_member_orders<G: Group, R: Rng + ?Sized>(
    group: &G,
    generators: &[G::Element],
    x: &G::Element,
    orders: u32,
    samples: u32,
    rng: &mut R,
) -> Result<bool, Error> {
    let mut random = ProductReplacement::new();
    for generator in generators.iter().chain([x]) {
        random.add(generator, None)?;
    }
    let largest = orders.checked_ilog2().unwrap_or(0);
    for _ in 1..WARM_UP {
        random.step(group, rng)?;
    }
    // The orders of successive pool elements are correlated. Those of their running product are
    // much less so.
    let mut h = random.step(group, rng)?.clone();
    for _ in 0..samples {
        for _ in 0..STRIDE {
            h = group.multiply(&h, random.step(group, rng)?);
        }
        if order(group, &h, largest).is_some_and(|n| orders >> n & 1 == 1) {
            return Ok(false);
        }
    }
    Ok(true)
}
