//! The searches for one step's sifting element: `BasicSiftRandom` and `BasicSiftCosetReps`,
//! Algorithms 2 and 3, with `IsMemberConjugates`, Algorithm 4.

use super::candidate::Candidate;
use super::state::{Chance, Sift};
use crate::chain::layout::{Pool, Search, Step, Tries};
use crate::error::Error;
use crate::group::Group;
use crate::outcome::Outcome;
use crate::program::Value;
use crate::random::{ProductReplacement, below};

/// A try: `y`, its value in the program, and its inverse if that is stored.
struct Try<'a, E> {
    y: &'a E,
    value: Value,
    inverse: Option<&'a E>,
}

impl<'a, G: Group, C: Chance> Sift<'a, G, C> {
    /// Looks for `y` that the step's test accepts, multiplies `x` by it, and tells whether there
    /// was one.
    pub(super) fn basic_sift(&mut self, step: &Step) -> Result<bool, Error> {
        match step.search {
            _ if step.is_randomised() && self.chance.rng().is_err() => Err(Error::KindOfChain),
            Search::Random(pool) => self.basic_sift_random(step, pool),
            Search::CosetReps(list) if step.is_randomised() => self.shuffled_coset_reps(step, list),
            Search::CosetReps(list) => self.basic_sift_coset_reps(step, list, false),
            Search::Cover(pairs) => {
                Ok(self.attempt(step, None)? || self.basic_sift_coset_reps(step, pairs, true)?)
            }
            Search::Tree(_) | Search::Restart(_) => Err(Error::KindOfChain),
            Search::Handed(list) => match list.range().nth(self.matched) {
                Some(index) => self.attempt(step, self.stored(index, None)),
                None => Ok(false),
            },
        }
    }

    // Kept out of line so that a deterministic chain does not pay for the pool's stack.
    #[inline(never)]
    fn basic_sift_random(&mut self, step: &Step, pool: Pool) -> Result<bool, Error> {
        // The pool is stored already mixed, so there is no warm-up to pay for or to record.
        let mut random = ProductReplacement::new();
        for index in pool.range() {
            let prepared = self.prepared;
            random.add(prepared.element(index)?, prepared.chain.body().value(index))?;
        }
        for _ in 0..self.trials.tries {
            let (y, value) = random.record(self.group, self.chance.rng()?, self.program)?;
            let inverse = None;
            if self.attempt(step, value.map(|_| Try { y, value, inverse }))? {
                return Ok(true);
            }
        }
        self.failure = Outcome::Undecided;
        Ok(false)
    }

    fn basic_sift_coset_reps(
        &mut self,
        step: &Step,
        list: Tries,
        paired: bool,
    ) -> Result<bool, Error> {
        let first = usize::from(list.start);
        for index in list.range() {
            let inverse = paired.then(|| first + ((index - first) ^ 1));
            if self.attempt(step, self.stored(index, inverse))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `BasicSiftCosetReps` in random order, which its error bound needs if the test can err.
    fn shuffled_coset_reps(&mut self, step: &Step, list: Tries) -> Result<bool, Error> {
        let mut tried = 0u32;
        for left in (1..=usize::from(list.len)).rev() {
            let mut untried = (0..list.len).filter(|place| tried >> place & 1 == 0);
            let place = untried.nth(below(self.chance.rng()?, left)).unwrap_or(0);
            tried |= 1 << place;
            if self.attempt(step, self.stored(usize::from(list.start + place), None))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Returns a stored element as a try, or `None` if it is the identity.
    #[inline]
    fn stored(&self, index: usize, inverse: Option<usize>) -> Option<Try<'a, G::Element>> {
        let (elements, value) = (
            self.prepared.elements,
            self.prepared.chain.body().value(index)?,
        );
        Some(Try {
            y: elements.get(index)?,
            value: Some(value),
            inverse: inverse.and_then(|index| elements.get(index)),
        })
    }

    /// Tests `gxy`, and if it passes makes `xy` the new `x`. `None` tries the identity.
    #[cfg_attr(roomy, inline(always))]
    fn attempt(&mut self, step: &Step, y: Option<Try<'_, G::Element>>) -> Result<bool, Error> {
        if let Some(a) = self.prepared.list(*step.conjugate).first() {
            return self.is_member_conjugates(step, a, y);
        }
        let mut gxy = Candidate::new(self.group, None, &self.gx, y.as_ref().map(|y| y.y));
        let samples = self.trials.samples;
        let Some(matched) =
            self.prepared
                .is_member(&step.test, &mut gxy, samples, &mut self.chance)?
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

    /// Tests `a^(gxy)` in place of `gxy`, as `c^y` with `c = a^(gx)` computed once.
    #[cfg_attr(roomy, inline(always))]
    fn is_member_conjugates(
        &mut self,
        step: &Step,
        a: &G::Element,
        y: Option<Try<'_, G::Element>>,
    ) -> Result<bool, Error> {
        let group = self.group;
        self.conjugate.take_if(|(of, _)| *of != step.conjugate);
        let (_, c) = match &self.conjugate {
            Some(known) => known,
            None => {
                let c = group.multiply(&group.invert(&self.gx), &group.multiply(a, &self.gx));
                self.conjugate.insert((step.conjugate, c))
            }
        };
        let computed;
        let inverse = match &y {
            Some(Try {
                y, inverse: None, ..
            }) => {
                computed = group.invert(y);
                Some(&computed)
            }
            y => y.as_ref().and_then(|y| y.inverse),
        };
        let mut cy = Candidate::new(group, inverse, c, y.as_ref().map(|y| y.y));
        let samples = self.trials.samples;
        let Some(matched) =
            self.prepared
                .is_member(&step.test, &mut cy, samples, &mut self.chance)?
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
