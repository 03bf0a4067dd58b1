//! `BasicSift`, the search of one step: `BasicSiftRandom` and `BasicSiftCosetReps`, Algorithms 2
//! and 3 of the paper.
//!
//! Each tries elements `y` until `IsMember` accepts `gxy`. The paper then returns `y`. Here
//! [`attempt`](Sift::attempt) multiplies `x` by it at once, which saves forming `gxy` again, so a
//! search returns only whether it has found one.

use super::candidate::Try;
use super::state::{Chance, Sift, Verdict};
use crate::chain::layout::{Pool, Search, Step, Test, Tries};
use crate::error::Error;
use crate::group::Group;
use crate::outcome::Outcome;
use crate::random::{ProductReplacement, below};

impl<'a, G: Group, C: Chance> Sift<'a, G, C> {
    /// `BasicSiftᵢ` for a black-box chain. Unless it `REDUCES`, an image gets no code for a
    /// [reduction](super::reduction).
    #[inline(always)]
    pub(super) fn basic_sift<const REDUCES: bool>(
        &mut self,
        step: &Step,
    ) -> Result<Verdict, Error> {
        let is_found = match &step.test {
            Test::Dihedral(test) if REDUCES => self.reduce(step, test),
            _ => self.search(step),
        };
        if !is_found? {
            return Ok(Verdict::Fail);
        }
        if let Test::Orders { .. } = step.test {
            // This test may have accepted wrongly, so a later failure proves nothing.
            self.failure = Outcome::Undecided;
        }
        self.correct(step.corrections)?;
        self.branch(step)
    }

    /// Runs the search that the step names.
    fn search(&mut self, step: &Step) -> Result<bool, Error> {
        match step.search {
            _ if !C::IS_RANDOM && step.is_randomised() => Err(Error::KindOfChain),
            Search::Random(pool) => self.basic_sift_random(step, pool),
            Search::CosetReps(list) if step.is_randomised() => self.shuffled_coset_reps(step, list),
            Search::CosetReps(list) => self.basic_sift_coset_reps(step, list, false),
            // A covering set begins with the identity, which is not stored.
            Search::Cover(pairs) => {
                Ok(self.attempt(step, None)? || self.basic_sift_coset_reps(step, pairs, true)?)
            }
            // The previous step's match says which element works, so there is just one try.
            Search::Handed(list) => match list.range().nth(self.matched) {
                Some(place) => self.attempt(step, self.stored(place, None)),
                None => Ok(false),
            },
            Search::Tree(_) | Search::Restart(_) => Err(Error::KindOfChain),
        }
    }

    /// `BasicSiftRandom`, Algorithm 2: tries `N` random elements of the subgroup `L`, which the
    /// `pool` generates.
    // Kept out of line so that a deterministic chain does not pay for the pool's stack.
    #[inline(never)]
    fn basic_sift_random(&mut self, step: &Step, pool: Pool) -> Result<bool, Error> {
        // The pool is stored already mixed, so there is no warm-up to pay for or to record.
        let mut random = ProductReplacement::new();
        for place in pool.range() {
            random.add(self.prepared.element(place)?, self.prepared.value(place))?;
        }
        for _ in 0..self.trials.tries {
            let (y, value) = random.record(self.group, self.chance.rng()?, self.program)?;
            let inverse = None;
            if self.attempt(step, value.map(|_| Try { y, value, inverse }))? {
                return Ok(true);
            }
        }
        // A member can be this unlucky, with probability at most εᵢ.
        self.failure = Outcome::Undecided;
        Ok(false)
    }

    /// `BasicSiftCosetReps`, Algorithm 3, for a test that cannot err: tries the stored set `S` in
    /// order. If it is `paired`, it is listed as `y₁, y₁⁻¹, y₂, y₂⁻¹, …`.
    fn basic_sift_coset_reps(
        &mut self,
        step: &Step,
        s: Tries,
        paired: bool,
    ) -> Result<bool, Error> {
        let first = usize::from(s.start);
        for place in s.range() {
            let inverse = paired.then(|| first + ((place - first) ^ 1));
            if self.attempt(step, self.stored(place, inverse))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Algorithm 3 as it is printed: draws from `S` at random, without replacement. The error
    /// bound needs that if the test can err.
    fn shuffled_coset_reps(&mut self, step: &Step, s: Tries) -> Result<bool, Error> {
        // A bit for each element of S. Those that are clear are the paper's T.
        let mut tried = 0u32;
        for left in (1..=usize::from(s.len)).rev() {
            let mut untried = (0..s.len).filter(|n| tried >> n & 1 == 0);
            let n = untried.nth(below(self.chance.rng()?, left)).unwrap_or(0);
            tried |= 1 << n;
            if self.attempt(step, self.stored(usize::from(s.start + n), None))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Returns the stored element at `place` as a try, or `None` if it is the identity.
    #[inline]
    fn stored(&self, place: usize, inverse: Option<usize>) -> Option<Try<'a, G::Element>> {
        let elements = self.prepared.elements;
        Some(Try {
            value: Some(self.prepared.value(place)?),
            y: elements.get(place)?,
            inverse: inverse.and_then(|place| elements.get(place)),
        })
    }
}
