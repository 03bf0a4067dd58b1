//! A first step for groups with no small class: Ryba's reduction to the centraliser of an involution.
//!
//! Two involutions generate a dihedral group. If their product has odd order, a power of it
//! conjugates one to the other. If it has even order, a power of it is an involution that commutes
//! with both. Either power can enter the program only once both involutions have values there, and
//! an involution gets one when it commutes with `a`, so that the later steps can sift it.
//!
//! The step stores a few dozen conjugates of `a`, each with the element that takes it back to `a`. A
//! round takes `c = a^g` to `a`:
//!
//! 1. Find a stored conjugate whose product with `c` has an even order that usually leads back to the
//!    class of `a`. Move that conjugate to `a`. The middle involution `m` now commutes with `a` and `c`.
//! 2. Sift `m` in `C(a)`, which gives it a program. Find a stored conjugate whose product with `m` has
//!    odd order, and so move `m` to `a`.
//! 3. Now `c` commutes with `a`. Treat it as `m` was treated.
//!
//! If no stored conjugate serves, the next round starts from `g` times a random product of stored
//! elements. Outside black-box mode an order is read off one vector, and confirmed in full.

use super::state::{Chance, Sift, conjugate};
use crate::chain::layout::{Dihedral, RESTART_FACTORS, Step};
use crate::error::Error;
use crate::group::Group;
use crate::outcome::Outcome;
use crate::random::below;

/// Why a round ends early.
enum Halt {
    /// No stored conjugate would do.
    Unlucky,
    /// Something that would be a member if `g` were one is not.
    Outside,
    Error(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Half way round a product `t` of two involutions, which has order `2k` or `2k + 1`.
struct Half<E> {
    k: u32,
    is_odd: bool,
    /// `tᵏ`.
    power: E,
}

impl<G: Group, C: Chance> Sift<'_, G, C> {
    /// The basic sift into the centraliser of `a`, but for the correction that belongs to the last
    /// match. Each round that is unlucky is followed by one from another random `x`.
    // Kept out of line so that other chains do not pay for its stack.
    #[inline(never)]
    pub(super) fn reduce(&mut self, step: &Step, test: &Dihedral) -> Result<bool, Error> {
        let (prepared, factors) = (self.prepared, step.search.elements());
        let g = self.gx.clone();
        for _ in 0..self.trials.tries {
            match self.round(step, test) {
                Ok(()) => return Ok(true),
                Err(Halt::Outside) => return Ok(false),
                Err(Halt::Error(error)) => return Err(error),
                Err(Halt::Unlucky) => {}
            }
            self.program.reset(self.program.inputs());
            (self.x, self.gx) = (None, g.clone());
            for _ in 0..RESTART_FACTORS {
                let n = below(self.chance.rng()?, factors.len.into());
                let place = usize::from(factors.start) + n;
                self.advance(prepared.element(place)?, prepared.value(place))?;
            }
        }
        self.failure = Outcome::Undecided;
        Ok(false)
    }

    /// Conjugates `c = a^(gx)` to `a`, by way of an involution `m` that commutes with both.
    fn round(&mut self, step: &Step, test: &Dihedral) -> Result<(), Halt> {
        let (group, prepared) = (self.group, self.prepared);
        let a = prepared.element(step.conjugate.start.into())?;
        let c = conjugate(group, a, &self.gx);
        let mut conjugates = prepared.list(*test.conjugates).iter();
        if let Some(matched) = conjugates.position(|known| group.equal(known, &c)) {
            self.matched = matched;
            return Ok(());
        }
        // An involution m that commutes with both, and is likely to be conjugate to a.
        let is_central =
            |half: &Half<_>| !half.is_odd && test.halves.unbounded_shr(half.k) & 1 == 1;
        let half = self.partner(&c, test, is_central)?;
        let correction = prepared.element(usize::from(step.corrections.start) + self.matched)?;
        let m = conjugate(group, &half.power, correction);
        self.correct(step.corrections)?;
        // Now m commutes with a and with c. Once m has become a, c commutes with a.
        self.align(&m, test)?;
        self.correct(step.corrections)?;
        self.align(&conjugate(group, a, &self.gx), test)
    }

    /// Multiplies `x` by an element that conjugates `involution`, which commutes with `a`, to one
    /// of the stored conjugates.
    fn align(&mut self, involution: &G::Element, test: &Dihedral) -> Result<(), Halt> {
        // The later steps write the involution as a program. They draw no random numbers, but with
        // them this sift shares the outer one's code.
        let rng = self.chance.rng()?;
        let mut inner = Sift::new(self.prepared, self.group, involution, rng, self.program);
        if inner.sift(1, |sift, _, step| sift.basic_sift::<false>(step))? != Outcome::Member {
            return Err(Halt::Outside);
        }
        let half = self.partner(involution, test, |half| half.is_odd)?;
        let index = usize::from(test.conjugates.start) + self.matched;
        let t = (self.program).multiply(self.prepared.value(index), self.program.output())?;
        let value = self.program.power(t, half.k)?;
        Ok(self.advance(&half.power, value)?)
    }

    /// Matches the first stored conjugate whose product with `involution` is `wanted`.
    fn partner(
        &mut self,
        involution: &G::Element,
        test: &Dihedral,
        wanted: impl Fn(&Half<G::Element>) -> bool,
    ) -> Result<Half<G::Element>, Halt> {
        for (index, partner) in self.prepared.list(*test.conjugates).iter().enumerate() {
            match halve(self.group, partner, involution, test.limit) {
                Some(half) if wanted(&half) => {
                    self.matched = index;
                    return Ok(half);
                }
                None if test.is_bound => return Err(Halt::Outside),
                _ => {}
            }
        }
        Err(Halt::Unlucky)
    }
}

/// Powers the product of the involution `x` and `y`, unless its order is above `limit`.
fn halve<G: Group>(
    group: &G,
    x: &G::Element,
    y: &G::Element,
    limit: u8,
) -> Option<Half<G::Element>> {
    // The order shows half way: it is 2k if tᵏ is its own inverse, and 2k + 1 if tᵏ⁺¹ is that.
    let one = group.fingerprint(&[x, x]);
    let are_inverses = |p: &G::Element, q: &G::Element| {
        group.fingerprint(&[p, q]) == one && group.is_identity(&group.multiply(p, q))
    };
    let t = group.multiply(x, y);
    let mut power = t.clone();
    let half = |k, is_odd, power| Some(Half { k, is_odd, power });
    if group.equal(x, y) {
        return half(0, true, power);
    }
    for k in 1..=u32::from(limit / 2) {
        if are_inverses(&power, &power) {
            return half(k, false, power);
        }
        let next = group.multiply(&power, &t);
        if are_inverses(&power, &next) {
            return half(k, true, power);
        }
        power = next;
    }
    None
}
