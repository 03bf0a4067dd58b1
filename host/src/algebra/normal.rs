//! Random elements of normal subgroups, and elements that are likely to lie in proper ones.

use groupsift_core::Group;
use num_bigint::BigUint;
use rand_core::{Rng, SeedableRng};

use super::polynomial::Polynomials;
use super::power::large_power;
use super::primes::{Factors, cyclotomic_factors, primes_of};
use super::random::{Dice, RandomElements, choose};
use super::small_order::SmallOrders;
use super::space::Space;
use super::spectrum::Krylov;
use crate::element::{Ambient, Element};

/// So many random elements conjugate, and so many stand for a normal subgroup.
const SAMPLE: usize = super::module::MIXED;

/// Orders up to this are found by following a vector.
const SMALL_ORDER: u32 = 1000;

/// A source of random members of a group, and of random conjugates under it.
pub(crate) struct Conjugator<'a> {
    ambient: &'a Ambient,
    pub(crate) random: RandomElements<Ambient>,
    /// Random members, each after its inverse.
    pairs: Vec<[Element; 2]>,
    pub(crate) dice: Dice,
}

impl<'a> Conjugator<'a> {
    pub(crate) fn new(ambient: &'a Ambient, generators: &[Element], seed: u64) -> Self {
        let mut dice = Dice::seed_from_u64(seed);
        let mut random = RandomElements::new(ambient, generators, dice.next_u64());
        let pair = |x: Element| [ambient.invert(&x), x];
        Self {
            ambient,
            pairs: (0..SAMPLE).map(|_| pair(random.element())).collect(),
            random,
            dice,
        }
    }

    pub(crate) fn conjugate(&mut self, x: &Element) -> Element {
        let [inverse, y] = choose(&mut self.dice, &self.pairs);
        (self.ambient).multiply(&self.ambient.multiply(inverse, x), y)
    }

    /// Returns random elements of the normal closure of `x`. Each step multiplies one of them by a
    /// conjugate of the latest, so even an `x` that moves little soon spreads over everything.
    pub(crate) fn closure(&mut self, x: &Element) -> Vec<Element> {
        let mut pool = vec![x.clone(); SAMPLE];
        for step in 0..4 * SAMPLE {
            let factor = self.conjugate(&pool[step % SAMPLE]);
            let next = &mut pool[(step + 1) % SAMPLE];
            *next = self.ambient.multiply(next, &factor);
        }
        pool
    }

    /// Returns random elements of a normal subgroup that is most often the derived subgroup.
    pub(crate) fn derived(&mut self) -> Vec<Element> {
        let x = self.commutator();
        self.closure(&x)
    }

    /// Returns a product of two commutators of random members.
    pub(crate) fn commutator(&mut self) -> Element {
        let [x, y] = [(); 2].map(|()| {
            let x = self.random.element();
            (self.ambient).multiply(&self.ambient.invert(&x), &self.conjugate(&x))
        });
        self.ambient.multiply(&x, &y)
    }
}

/// Returns a multiple of the order of the matrix `x` on a random vector, split as far as is cheap.
pub(crate) fn exponent(space: &Space, x: &Element, dice: &mut Dice) -> Factors {
    if let Some(order) = SmallOrders::new(&space.ambient, SMALL_ORDER).of(x) {
        let primes = primes_of(order as usize);
        return primes.map(|(prime, k)| (prime.into(), k)).collect();
    }
    let krylov = Krylov::new(space, dice, |vector| space.apply(vector, x));
    let degrees = Vec::from_iter(
        Polynomials(space.field)
            .parts_by_degree(krylov.polynomial)
            .map(|part| part.0 * space.field.degree() as usize),
    );
    let p = space.field.characteristic();
    let mut factors = cyclotomic_factors(p.into(), &degrees);
    factors.insert(p.into(), space.unipotent_depth());
    factors
}

/// Raises `x` to the power `base` at most so many `times`, and returns the last result that is not
/// `trivial`.
pub(crate) fn last_power(
    ambient: &Ambient,
    x: Element,
    (base, times): (&BigUint, u32),
    mut is_trivial: impl FnMut(&Element) -> bool,
) -> Option<Element> {
    let (mut last, mut next) = (None, x);
    for remaining in (0..=times).rev() {
        if is_trivial(&next) {
            break;
        }
        let x = last.insert(next);
        next = match remaining {
            0 => break,
            _ => large_power(ambient, x, base),
        };
    }
    last
}
