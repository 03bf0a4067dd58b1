//! Pseudo-random group elements by product replacement: the paper's `RandomElement`.

use heapless::Vec;
use rand_core::Rng;

use crate::error::Error;
use crate::group::Group;
use crate::program::{ProgramView, Value};

/// The most elements in a pool.
pub(crate) const POOL: usize = 8;

/// A pool of generators, one of which is replaced by its product with another at each step.
///
/// The pool always generates the same group. Its elements are close to uniform once it has been
/// mixed, by some dozens of steps or by starting from elements that are random already.
#[derive(Clone, Debug)]
pub struct ProductReplacement<E> {
    pool: Vec<E, POOL>,
    values: [Value; POOL],
}

impl<E: Clone> ProductReplacement<E> {
    /// Returns an empty pool. It needs from 2 to 8 calls of [`add`](Self::add) before its first
    /// step, and mixes better with more: repeat the generators if they are few.
    pub const fn new() -> Self {
        Self {
            pool: Vec::new(),
            values: [None; POOL],
        }
    }

    /// Adds a generator, with its `value` in the program that [`record`](Self::record) is given.
    pub fn add(&mut self, generator: &E, value: Value) -> Result<(), Error> {
        *(self.values.get_mut(self.pool.len())).ok_or(Error::StorageFull)? = value;
        (self.pool.push(generator.clone())).map_err(|_| Error::StorageFull)
    }

    /// Takes a step, which costs one product, and returns the new element. Later calls of
    /// [`record`](Self::record) do not know about this step.
    pub fn step<G, R>(&mut self, group: &G, rng: &mut R) -> Result<&E, Error>
    where
        G: Group<Element = E>,
        R: Rng + ?Sized,
    {
        let (target, factors) = self.choose(rng)?;
        self.replace(group, target, factors)
            .ok_or(Error::GeneratorCount)
    }

    /// Takes a step and appends its line to `program`. Returns the new element and its value.
    pub fn record<G, R>(
        &mut self,
        group: &G,
        rng: &mut R,
        program: &mut ProgramView,
    ) -> Result<(&E, Value), Error>
    where
        G: Group<Element = E>,
        R: Rng + ?Sized,
    {
        let (target, factors) = self.choose(rng)?;
        let [left, right] = factors.map(|place| self.values[place % POOL]);
        let value = program.multiply(left, right)?;
        self.values[target % POOL] = value;
        let product = self.replace(group, target, factors);
        Ok((product.ok_or(Error::GeneratorCount)?, value))
    }

    fn replace<G: Group<Element = E>>(
        &mut self,
        group: &G,
        target: usize,
        [left, right]: [usize; 2],
    ) -> Option<&E> {
        let product = group.multiply(self.pool.get(left)?, self.pool.get(right)?);
        let target = self.pool.get_mut(target)?;
        *target = product;
        Some(target)
    }

    /// Chooses the place to overwrite and the two factors, one of which is in that place.
    fn choose<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<(usize, [usize; 2]), Error> {
        let size = self.pool.len();
        if size < 2 {
            return Err(Error::GeneratorCount);
        }
        let target = below(rng, size);
        let choice = below(rng, 2 * (size - 1));
        let other = choice / 2 + usize::from(choice / 2 >= target);
        let factors = match choice % 2 {
            0 => [target, other],
            _ => [other, target],
        };
        Ok((target, factors))
    }
}

impl<E: Clone> Default for ProductReplacement<E> {
    fn default() -> Self {
        Self::new()
    }
}

/// Returns a number below `bound`, which is at most 256, with a bias of at most 2⁻¹⁶. It takes
/// neither a division nor a 64-bit product, both of which a Cortex-M0 lacks.
pub(crate) fn below<R: Rng + ?Sized>(rng: &mut R, bound: usize) -> usize {
    (((rng.next_u32() >> 8) * bound as u32) >> 24) as usize
}
