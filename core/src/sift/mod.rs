//! The sift: `Sift`, Algorithm 1 of the paper.

mod basic_sift;
mod candidate;
mod index;
mod is_member;
mod prepared;
mod stabiliser;
mod state;
mod trials;

use rand_core::Rng;

pub use prepared::Prepared;
use state::Sift;

use crate::action::GroupAction;
use crate::chain::layout::{Search, Step, Targets, Test};
use crate::error::Error;
use crate::group::Group;
use crate::outcome::Outcome;
use crate::program::ProgramView;

impl<G: Group, R: ?Sized> Sift<'_, G, R> {
    /// `Sift`: for each link of the chain, find `y` that takes `gx` into the next subset, and
    /// replace `x` by `xy`. At the end `gx` is a stored element `s`, so `g` is `sx⁻¹`.
    ///
    /// It leaves a program whose inputs are the values of the chain's table. Only the code of the
    /// `basic_sift` that it is given goes into an image.
    fn sift(
        &mut self,
        basic_sift: impl Fn(&mut Self, &Step) -> Result<bool, Error>,
        mut finished: impl FnMut(usize),
    ) -> Result<Outcome, Error> {
        let prepared = self.prepared;
        let mut trials = prepared.trials.iter().copied();
        let (mut next, mut failure, mut last) = (0, Outcome::NotMember, Targets::default());
        for (index, step) in prepared.steps().enumerate() {
            if step.is_randomised() {
                self.trials = trials.next().unwrap_or_default();
            }
            if index < next {
                continue;
            }
            if !basic_sift(self, &step)? {
                finished(index);
                let gave_up = matches!(step.search, Search::Random(_));
                return Ok(if gave_up { Outcome::Undecided } else { failure });
            }
            self.correct(step.corrections)?;
            next = self.branch(&step)?.unwrap_or(index + 1);
            finished(index);
            match step.test {
                // It may have accepted wrongly, so a later failure proves nothing.
                Test::Orders { .. } => failure = Outcome::Undecided,
                Test::Equals(targets) => last = targets,
                _ => {}
            }
        }
        // The last test compared gx in full with s, which the paper takes to be 1.
        let s = (prepared.chain.body()).value(usize::from(last.start) + self.matched);
        let x_inverse = self.program.invert(self.x)?;
        let g = self.program.multiply(s, x_inverse)?;
        self.program.set_output(g)?;
        Ok(Outcome::Member)
    }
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
        let outcome = Sift::new(self, group, g, rng, program).sift(Sift::basic_sift, finished)?;
        self.link(outcome, program, scratch)
    }

    /// Like [`sift`](Self::sift), for a [stabiliser chain](crate::Chain::is_stabiliser_chain).
    pub fn sift_stabilisers<G: GroupAction<Element = E>>(
        &self,
        group: &G,
        g: &E,
        program: &mut ProgramView,
        scratch: &mut [u16],
    ) -> Result<Outcome, Error> {
        let outcome = Sift::new(self, group, g, &mut (), program).sift(Sift::stabilise, |_| ())?;
        self.link(outcome, program, scratch)
    }

    fn link(
        &self,
        outcome: Outcome,
        program: &mut ProgramView,
        scratch: &mut [u16],
    ) -> Result<Outcome, Error> {
        if outcome == Outcome::Member {
            self.index
                .link(self.chain.body().table(), program, scratch)?;
        }
        Ok(outcome)
    }
}
