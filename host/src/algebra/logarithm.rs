//! Discrete logarithms, by Pohlig and Hellman's reduction to the primes, and then by baby steps and
//! giant steps.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use groupsift_core::Group;
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::power::{large_power, power};
use super::primes::{Factors, components, product};
use super::space::Space;
use crate::element::{Ambient, Element};
use crate::error::Error;

/// The most baby steps, the bytes that each takes, and the steps for a prime that would need more.
const MOST_STEPS: u64 = 1 << 22;
const STEP_BYTES: usize = 48;
const FEW_STEPS: u64 = 1 << 16;

/// A group in which the powers of an element can be told apart at little cost.
pub(crate) trait Walk: Group<Element: PartialEq> {
    /// Returns a key for `start` times each power of `step`, from the zeroth on.
    fn walk(&self, start: &Self::Element, step: Self::Element) -> impl Iterator<Item = u64>;
}

/// Matrices are followed on their first row, which tells apart those of an irreducible cyclic group.
impl Walk for Ambient {
    fn walk(&self, start: &Element, step: Element) -> impl Iterator<Item = u64> {
        let space = Space::of(self).expect("the elements are matrices");
        let (mut vector, mut next) = (space.apply(&space.unit(0), start), space.zero());
        std::iter::repeat_with(move || {
            self.apply(&vector, &step, &mut next);
            std::mem::swap(&mut vector, &mut next);
            FxBuildHasher.hash_one(&next)
        })
    }
}

/// The logarithms to one base.
#[derive(Debug)]
pub(crate) struct Logarithms<G, E> {
    pub(crate) group: G,
    pub(crate) order: BigUint,
    primes: Factors,
    /// The [`components`] of the base, each with its baby steps once they have been needed.
    parts: Vec<(E, OnceLock<FxHashMap<u64, u32>>)>,
    most_steps: u64,
}

impl<G: Walk<Element = E>, E: Clone + PartialEq> Logarithms<G, E> {
    /// Takes a `base` whose order has these `primes`. The tables stay within the `memory`.
    pub(crate) fn new(group: G, base: &E, primes: Factors, memory: usize) -> Self {
        Self {
            parts: (components(&group, base, &primes).map(|(_, x)| (x, OnceLock::new()))).collect(),
            most_steps: MOST_STEPS.min((memory / STEP_BYTES / primes.len().max(1)) as u64),
            order: product(&primes),
            primes,
            group,
        }
    }

    /// Tells whether `x` is a power of the base, given that both lie in one cyclic group.
    pub(crate) fn reaches(&self, x: &E) -> bool {
        self.group
            .is_identity(&large_power(&self.group, x, &self.order))
    }

    /// Returns the exponent of a power `x` of the base.
    pub(crate) fn of(&self, x: &E) -> Result<BigUint, Error> {
        let (group, mut exponent) = (&self.group, BigUint::ZERO);
        for ((prime, mut rest), (part, babies)) in
            components(group, x, &self.primes).zip(&self.parts)
        {
            let (digits, mut own) = (self.primes[prime], BigUint::ZERO);
            let base = large_power(group, part, &prime.pow(digits - 1));
            for digit in 0..digits {
                let top = large_power(group, &rest, &prime.pow(digits - 1 - digit));
                if !group.is_identity(&top) {
                    let known = prime.pow(digit) * self.search((&base, prime, babies), &top)?;
                    rest = group.multiply(&rest, &group.invert(&large_power(group, part, &known)));
                    own += known;
                }
            }
            // The Chinese remainder theorem.
            let (modulus, others) = (prime.pow(digits), &self.order / prime.pow(digits));
            exponent += own * others.modinv(&modulus).unwrap_or_default() * others;
        }
        Ok(exponent % &self.order)
    }

    /// Returns the exponent of `base`, whose order is the `prime`, that gives its power `x`.
    fn search(
        &self,
        (base, prime, babies): (&E, &BigUint, &OnceLock<FxHashMap<u64, u32>>),
        x: &E,
    ) -> Result<u64, Error> {
        let group = &self.group;
        // Where the whole search is out of reach, small exponents are still worth a look.
        let needed = u64::try_from(prime.sqrt() + 1u8)
            .ok()
            .filter(|&steps| steps <= self.most_steps);
        let mut steps = needed.unwrap_or(FEW_STEPS.min(self.most_steps));
        // A table serves many searches, so one that is small may as well be larger.
        if (8..1024).contains(&steps) {
            steps *= 4;
        }
        let babies = babies.get_or_init(|| {
            group
                .walk(&group.identity(), base.clone())
                .zip(0..steps as u32)
                .collect()
        });
        let giants = group
            .walk(x, power(group, base, -i128::from(steps)))
            .zip(0..steps);
        let mut exponents =
            giants.filter_map(|(key, giant)| Some(giant * steps + u64::from(*babies.get(&key)?)));
        let found = exponents.find(|&exponent| power(group, base, exponent.into()) == *x);
        found.ok_or_else(|| {
            Error::Limit(format!("a member's program is a discrete logarithm for the prime {prime}, which is too large"))
        })
    }
}
