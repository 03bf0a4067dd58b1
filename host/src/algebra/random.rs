//! Random elements of a group with any number of generators, for searches, samples and tests.

use groupsift_core::Group;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::element::{Ambient, Element, Finite, Scalar};
use crate::error::Error;
use crate::limits::Watch;

/// The generator of all the host's random numbers.
pub(crate) type Dice = Xoshiro256PlusPlus;

/// Returns a number below `bound`.
pub(crate) fn below(dice: &mut Dice, bound: usize) -> usize {
    ((u128::from(dice.next_u64()) * bound as u128) >> 64) as usize
}

/// Returns any element of a finite `ring`.
pub(crate) fn scalar(dice: &mut Dice, ring: Finite) -> Scalar {
    ((u128::from(dice.next_u64()) * u128::from(ring.order())) >> 64) as Scalar
}

/// Returns one of `items`, of which there must be some.
pub(crate) fn choose<'a, T>(dice: &mut Dice, items: &'a [T]) -> &'a T {
    &items[below(dice, items.len())]
}

/// A group that can write a product over an element that is no longer needed.
pub(crate) trait Reusing: Group + Clone {
    fn multiply_into(&self, product: &mut Self::Element, x: &Self::Element, y: &Self::Element) {
        *product = self.multiply(x, y);
    }
}

impl Reusing for Ambient {
    #[inline]
    fn multiply_into(&self, product: &mut Element, x: &Element, y: &Element) {
        self.write_product(product, x, y);
    }
}

/// Product replacement with an accumulator, whose values tend to the uniform distribution.
///
/// Core's product replacement has a fixed pool and spends one product on an element, as the sift
/// needs. This one takes any number of generators and spends two.
pub(crate) struct RandomElements<G: Group> {
    group: G,
    pool: Vec<G::Element>,
    accumulator: G::Element,
    /// The element that was replaced last, whose memory takes the next product.
    spare: G::Element,
    dice: Dice,
}

impl<G: Reusing> RandomElements<G> {
    /// Returns a source whose first elements are short words in the generators.
    pub(crate) fn unmixed(group: &G, generators: &[G::Element], seed: u64) -> Self {
        let size = generators.len().max(10);
        let mut pool: Vec<_> = generators.iter().cycle().take(size).cloned().collect();
        pool.resize_with(size, || group.identity());
        Self {
            group: group.clone(),
            pool,
            accumulator: group.identity(),
            spare: group.identity(),
            dice: Dice::seed_from_u64(seed),
        }
    }

    /// Returns a source that is mixed already.
    pub(crate) fn new(group: &G, generators: &[G::Element], seed: u64) -> Self {
        let mut source = Self::unmixed(group, generators, seed);
        source.stir(10);
        source
    }

    /// Replaces each element of the pool about so many `times`.
    pub(crate) fn stir(&mut self, times: usize) {
        for _ in 0..times * self.pool.len() {
            self.replace();
        }
    }

    /// Mixes the source as [`new`](Self::new) does, within the time limit.
    pub(crate) fn mix(&mut self, watch: &Watch) -> Result<(), Error> {
        for step in 0..10 * self.pool.len() {
            if step.is_multiple_of(50) {
                watch.check()?;
            }
            self.replace();
        }
        Ok(())
    }

    /// Returns the next element.
    pub(crate) fn element(&mut self) -> G::Element {
        let place = self.replace();
        (self.group).multiply_into(&mut self.spare, &self.accumulator, &self.pool[place]);
        std::mem::swap(&mut self.accumulator, &mut self.spare);
        self.accumulator.clone()
    }

    fn replace(&mut self) -> usize {
        let size = self.pool.len();
        let target = below(&mut self.dice, size);
        let other = target + 1 + below(&mut self.dice, size - 1);
        let other = other.checked_sub(size).unwrap_or(other);
        let (x, y) = *choose(&mut self.dice, &[(target, other), (other, target)]);
        (self.group).multiply_into(&mut self.spare, &self.pool[x], &self.pool[y]);
        std::mem::swap(&mut self.pool[target], &mut self.spare);
        target
    }
}
