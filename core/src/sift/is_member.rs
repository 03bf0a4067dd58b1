//! `IsMember`, the test of one step: has `gxy` reached the next subset?
//!
//! The deterministic tests ask whether an element centralises or normalises something, lies in a
//! stored set, or has a certain order. `IsMemberConjugates`, Algorithm 4 of the paper, applies a
//! test to a conjugate in place of `gxy`. `IsMemberOrders`, Algorithm 5, is randomised.
//!
//! Fingerprints only ever reject. Whatever they let through is decided by a full comparison.

use rand_core::Rng;

use super::candidate::{Candidate, Try};
use super::prepared::Prepared;
use super::state::{Chance, Sift, conjugate};
use crate::chain::layout::{Step, Targets, Test};
use crate::error::Error;
use crate::group::Group;
use crate::order::{order, power};
use crate::random::ProductReplacement;

/// The steps that mix the pool for `⟨K, x⟩` before its elements count as random.
const WARM_UP: u32 = 48;

/// The pool elements by which one sample differs from the last.
const STRIDE: u32 = 2;

impl<G: Group, C: Chance> Sift<'_, G, C> {
    /// Runs `IsMember(gxy)`, and if that accepts makes `xy` the new `x`. `None` tries the identity.
    #[cfg_attr(roomy, inline(always))]
    pub(super) fn attempt(
        &mut self,
        step: &Step,
        y: Option<Try<G::Element>>,
    ) -> Result<bool, Error> {
        let (prepared, samples) = (self.prepared, self.trials.samples);
        if let Some(a) = prepared.list(*step.conjugate).first() {
            return self.is_member_conjugates(step, a, y);
        }
        let mut gxy = Candidate::new(self.group, None, &self.gx, y.as_ref().map(|y| y.y));
        let Some(matched) = prepared.is_member(&step.test, &mut gxy, samples, &mut self.chance)?
        else {
            return Ok(false);
        };
        if let Some(gxy) = gxy.into_product() {
            self.gx = gxy;
        }
        self.x = self.program.multiply(self.x, y.and_then(|y| y.value))?;
        (self.matched, self.conjugate) = (matched, None);
        Ok(true)
    }

    /// `IsMemberConjugates`, Algorithm 4: runs `IsMember(a^(gxy))`, and if that accepts makes `xy`
    /// the new `x`.
    #[cfg_attr(roomy, inline(always))]
    fn is_member_conjugates(
        &mut self,
        step: &Step,
        a: &G::Element,
        y: Option<Try<G::Element>>,
    ) -> Result<bool, Error> {
        let (prepared, group, samples) = (self.prepared, self.group, self.trials.samples);
        // a^(gxy) is c^y for c = a^(gx), which serves every try of every step with this `a`.
        self.conjugate.take_if(|(of, _)| *of != step.conjugate);
        let (_, c) = match &self.conjugate {
            Some(known) => known,
            None => (self.conjugate).insert((step.conjugate, conjugate(group, a, &self.gx))),
        };
        let mut computed = None;
        let y_inverse = match &y {
            Some(y) if y.inverse.is_none() => Some(&*computed.insert(group.invert(y.y))),
            y => y.as_ref().and_then(|y| y.inverse),
        };
        let mut cy = Candidate::new(group, y_inverse, c, y.as_ref().map(|y| y.y));
        let Some(matched) = prepared.is_member(&step.test, &mut cy, samples, &mut self.chance)?
        else {
            return Ok(false);
        };
        self.matched = matched;
        if let (Some(cy), Some(y)) = (cy.into_product(), y) {
            self.advance(y.y, y.value)?;
            self.conjugate = Some((step.conjugate, cy));
        }
        Ok(true)
    }
}

impl<E: Clone> Prepared<'_, E> {
    /// `IsMember(x, e)`, where the number of `samples` stands for `e`. If the test accepts, this
    /// returns which of its targets matched, or 0 if it has none.
    #[cfg_attr(roomy, inline(always))]
    fn is_member<G: Group<Element = E>>(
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
                self.list(*list).iter().position(|z| x.commutes(z))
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
            Test::OrderDivides(n) => group.is_identity(&power(group, x.value(), n)).then_some(0),
            // These belong to basic sifts of their own, which make no tries.
            Test::Fixes(_) | Test::Dihedral(_) => None,
        })
    }

    /// Returns the first position of `x` in `list`, through the index if there is one.
    #[cfg_attr(roomy, inline(always))]
    pub(super) fn find<G: Group<Element = E>>(
        &self,
        x: &mut Candidate<'_, G>,
        list: Targets,
    ) -> Option<usize> {
        let (group, elements) = (x.group, self.list(*list));
        let Some(wanted) = (!self.index.is_empty()).then(|| x.fingerprint()).flatten() else {
            let x = x.value();
            return elements.iter().position(|s| group.equal(x, s));
        };
        // The index is shared by all the steps, so a place may lie outside this one's list.
        for place in self.index.places(wanted) {
            let n = place.wrapping_sub(list.start.into());
            if elements.get(n).is_some_and(|s| group.equal(x.value(), s)) {
                return Some(n);
            }
        }
        None
    }
}

/// Returns the position of `z^x` in `images`.
fn image<G: Group>(
    group: &G,
    x: &G::Element,
    z: &G::Element,
    images: &[G::Element],
) -> Option<usize> {
    let zx = group.multiply(z, x);
    // A product for each image, or two operations for any number of them.
    if images.len() <= 2 {
        return (images.iter()).position(|w| group.equal(&zx, &group.multiply(x, w)));
    }
    let conjugate = group.multiply(&group.invert(x), &zx);
    images.iter().position(|w| group.equal(&conjugate, w))
}

/// `IsMemberOrders`, Algorithm 5: takes `x` for a member of `K` unless one of `N` random elements of
/// `⟨K, x⟩` has its order in the set `I`. No element of `K` has, so a rejection is always right.
///
/// `generators` generate `K`, `orders` has a bit for each number in `I`, and `samples` is `N`.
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
