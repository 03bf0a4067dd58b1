//! The sift: `Sift`, Algorithm 1 of the paper.

mod basic_sift;
mod candidate;
pub(crate) mod index;
mod is_member;
mod prepared;
mod trials;

use rand_core::Rng;

use crate::chain::layout::{Search, Span, Step, Test};
use crate::program::{ProgramView, Value};
use crate::{Error, Group};
pub use prepared::Prepared;
use trials::Trials;

/// The most randomised steps in a chain.
pub(crate) const MAX_RANDOMISED: usize = 8;

/// The most coset representatives that can be tried in random order: the bits of a mask.
pub(crate) const MAX_SHUFFLED: usize = 32;

/// What a sift found. These three cases are complete for good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Outcome {
    /// The element is a member, and the program evaluates to it. This is always right.
    Member,
    /// The element is no member, given that the generators generate the chain's group.
    NotMember,
    /// A randomised step gave up or may have erred. For a member, the probability of this is at
    /// most the error bound.
    Undecided,
}

/// One sift in progress.
struct Sift<'a, G: Group, R: ?Sized> {
    prepared: &'a Prepared<'a, G::Element>,
    group: &'a G,
    rng: &'a mut R,
    /// Lines that extend the chain's table.
    program: &'a mut ProgramView,
    /// The paper's `x`: the product of the sifting elements so far.
    x: Value,
    /// The element times `x`.
    gx: G::Element,
    /// `a^(gx)` and the place of that `a`, if it is known: a stage carries it from step to step.
    conjugate: Option<(Span, G::Element)>,
    /// The index of the element that the latest test matched.
    matched: usize,
    /// The current step's share of the error bound, as numbers of trials.
    trials: Trials,
}

impl<E: Clone> Prepared<'_, E> {
    /// Sifts `g`. For a member, `program` becomes a program in the generators that evaluates to
    /// `g`; otherwise its contents mean nothing. A deterministic chain never calls `rng`.
    ///
    /// See [`program_capacity`](Self::program_capacity) and [`scratch_len`](Self::scratch_len)
    /// for sizes with which there is never an error.
    pub fn sift<G, R>(
        &self,
        group: &G,
        g: &E,
        rng: &mut R,
        program: &mut ProgramView,
        scratch: &mut [u16],
    ) -> Result<Outcome, Error>
    where
        G: Group<Element = E>,
        R: Rng + ?Sized,
    {
        self.sift_observed(group, g, rng, program, scratch, |_| ())
    }

    /// Like [`sift`](Self::sift), and calls `finished` with the index of each step that ends.
    pub fn sift_observed<G, R>(
        &self,
        group: &G,
        g: &E,
        rng: &mut R,
        program: &mut ProgramView,
        scratch: &mut [u16],
        finished: impl FnMut(usize),
    ) -> Result<Outcome, Error>
    where
        G: Group<Element = E>,
        R: Rng + ?Sized,
    {
        let outcome = self.sift_to_table(group, g, rng, program, finished)?;
        if outcome == Outcome::Member {
            program.link(self.chain.table(), scratch)?;
        }
        Ok(outcome)
    }

    /// The sift itself. It leaves a program whose inputs are the values of the chain's table.
    #[doc(hidden)]
    pub fn sift_to_table<G, R>(
        &self,
        group: &G,
        g: &E,
        rng: &mut R,
        program: &mut ProgramView,
        mut finished: impl FnMut(usize),
    ) -> Result<Outcome, Error>
    where
        G: Group<Element = E>,
        R: Rng + ?Sized,
    {
        let mut sift = Sift::new(self, group, g, rng, program);
        let mut trials = self.trials.iter().copied();
        let (mut next, mut certain, mut last) = (0, true, Span::default());
        for (index, step) in self.steps().enumerate() {
            if step.is_randomised() {
                sift.trials = trials.next().unwrap_or_default();
            }
            if index < next {
                continue;
            }
            let found = sift.basic_sift(&step)?;
            if found {
                sift.correct(step.corrections)?;
                next = sift.branch(&step)?.unwrap_or(index + 1);
            }
            finished(index);
            if !found {
                let proved = certain && !matches!(step.search, Search::Random(_));
                return Ok(if proved {
                    Outcome::NotMember
                } else {
                    Outcome::Undecided
                });
            }
            match step.test {
                // It may have accepted wrongly, so a later failure proves nothing.
                Test::Orders { .. } => certain = false,
                Test::Equals(list) => last = list,
                _ => {}
            }
        }
        // The last test compared gx in full with a stored s, which the paper takes to be 1.
        let s = self.chain.value(usize::from(last.start) + sift.matched);
        let x = sift.x;
        let x_inverse = program.invert(x)?;
        let g = program.multiply(s, x_inverse)?;
        program.set_output(g)?;
        Ok(Outcome::Member)
    }
}

impl<'a, G: Group, R: Rng + ?Sized> Sift<'a, G, R> {
    fn new(
        prepared: &'a Prepared<'a, G::Element>,
        group: &'a G,
        g: &G::Element,
        rng: &'a mut R,
        program: &'a mut ProgramView,
    ) -> Self {
        program.reset(prepared.chain.table().values() as u16);
        Self {
            prepared,
            group,
            rng,
            program,
            x: None,
            gx: g.clone(),
            conjugate: None,
            matched: 0,
            trials: Trials::default(),
        }
    }

    /// Multiplies `x` by `y`, whose value in the program is `value`.
    fn advance(&mut self, y: &G::Element, value: Value) -> Result<(), Error> {
        if value.is_some() {
            self.x = self.program.multiply(self.x, value)?;
            self.gx = self.group.multiply(&self.gx, y);
            self.conjugate = None;
        }
        Ok(())
    }

    /// Multiplies `x` by the correction that belongs to the latest match, if there are any.
    #[inline]
    fn correct(&mut self, corrections: Span) -> Result<(), Error> {
        let Some(y) = self.prepared.list(corrections).get(self.matched) else {
            return Ok(());
        };
        let index = usize::from(corrections.start) + self.matched;
        self.advance(y, self.prepared.chain.value(index))
    }

    /// Takes the step's branch if it applies, and returns the index of the step to go on with.
    #[inline]
    fn branch(&mut self, step: &Step) -> Result<Option<usize>, Error> {
        let Some(branch) = step.branch else {
            return Ok(None);
        };
        let subject = self.conjugate.as_ref().map_or(&self.gx, |(_, c)| c);
        let targets = self.prepared.list(branch.targets);
        let Some(matched) = targets.iter().position(|t| self.group.equal(subject, t)) else {
            return Ok(None);
        };
        self.matched = matched;
        self.correct(branch.corrections)?;
        Ok(Some(usize::from(branch.to)))
    }
}
