//! The sift: `Sift`, Algorithm 1 of the paper.

mod basic_sift;
mod candidate;
mod index;
mod is_member;
mod prepared;
mod reduction;
mod stabiliser;
mod state;
mod trials;

use rand_core::Rng;

pub use prepared::{Prepared, Steps, Tables};
use state::Sift;
use trials::Trials;

use crate::action::GroupAction;
use crate::chain::layout::{Step, Targets, Test};
use crate::error::Error;
use crate::group::Group;
use crate::outcome::Outcome;
use crate::program::ProgramView;

impl<G: Group, C> Sift<'_, G, C> {
    /// `Sift`: for each link of the chain from the `next` on, find `y` that takes `gx` into the next
    /// subset, and replace `x` by `xy`. At the end `gx` is a stored element `s`, so `g` is `sx⁻¹`.
    ///
    /// It leaves a program whose inputs are the values of the chain's table. Only the code of the
    /// `basic_sift` that it is given goes into an image, and if the steps are `PLAIN`, none for
    /// corrections, branches or chance.
    #[inline(always)]
    fn sift<const PLAIN: bool>(
        &mut self,
        mut next: usize,
        basic_sift: impl Fn(&mut Self, usize, &Step) -> Result<bool, Error>,
        mut finished: impl FnMut(usize),
    ) -> Result<Outcome, Error> {
        let prepared = self.prepared;
        let (mut trials, mut last) = (prepared.trials.iter().copied(), Targets::default());
        let mut step_succeeds = |index, step: &Step| {
            if !PLAIN && step.is_randomised() {
                self.trials = trials.next().unwrap_or(Trials::NONE);
            }
            if index < next {
                return Ok(true);
            }
            let is_found = basic_sift(self, index, step)?;
            if is_found && !PLAIN {
                self.correct(step.corrections)?;
                next = self.branch(step)?.unwrap_or(next);
            }
            finished(index);
            match step.test {
                // It may have accepted wrongly, so a later failure proves nothing.
                Test::Orders { .. } if is_found => self.failure = Outcome::Undecided,
                Test::Equals(targets) => last = targets,
                _ => {}
            }
            Ok(is_found)
        };
        if !prepared.all_steps(&mut step_succeeds)? {
            return Ok(self.failure);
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
        self.sift_observed(group, g, rng, program, scratch, drop)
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
        let mut sift = Sift::new(self, group, g, rng, self.blank(program));
        let outcome = sift.sift::<false>(0, |sift, _, step| sift.any_basic_sift(step), finished)?;
        self.link(outcome, program, scratch)
    }

    /// Like [`sift`](Self::sift), for a chain that does not begin with a reduction to the centraliser
    /// of an involution, such as the paper's. It keeps that code out of an image.
    pub fn sift_unreduced<G: Group<Element = E>, R: Rng + ?Sized>(
        &self,
        group: &G,
        g: &E,
        rng: &mut R,
        program: &mut ProgramView,
        scratch: &mut [u16],
    ) -> Result<Outcome, Error> {
        let mut sift = Sift::new(self, group, g, rng, self.blank(program));
        let outcome = sift.sift::<false>(0, |sift, _, step| sift.basic_sift(step), drop)?;
        self.link(outcome, program, scratch)
    }

    /// Like [`sift`](Self::sift), for a [deterministic](crate::Chain::is_deterministic) black-box
    /// chain. It brings no randomised step into an image.
    #[inline]
    pub fn sift_deterministic<G: Group<Element = E>>(
        &self,
        group: &G,
        g: &E,
        program: &mut ProgramView,
        scratch: &mut [u16],
    ) -> Result<Outcome, Error> {
        let mut sift = Sift::new(self, group, g, (), self.blank(program));
        let outcome = sift.sift::<false>(0, |sift, _, step| sift.basic_sift(step), drop)?;
        self.link(outcome, program, scratch)
    }

    /// Like [`sift`](Self::sift), for a [stabiliser chain](crate::Chain::is_stabiliser_chain).
    #[inline]
    pub fn sift_stabilisers<G: GroupAction<Element = E>>(
        &self,
        group: &G,
        g: &E,
        program: &mut ProgramView,
        scratch: &mut [u16],
    ) -> Result<Outcome, Error> {
        let mut sift = Sift::new(self, group, g, (), self.blank(program));
        let outcome = sift.sift::<true>(
            0,
            |sift, index, step| sift.stabilise((self, group), index, step),
            drop,
        )?;
        self.link(outcome, program, scratch)
    }

    /// Makes `program` the empty one on the values of the chain's table.
    #[inline]
    fn blank<'p>(&self, program: &'p mut ProgramView) -> &'p mut ProgramView {
        program.reset(self.chain.body().table().values() as u16);
        program
    }

    #[inline]
    fn link(
        &self,
        outcome: Outcome,
        program: &mut ProgramView,
        scratch: &mut [u16],
    ) -> Result<Outcome, Error> {
        let table = self.chain.body().table();
        match outcome {
            Outcome::Member if self.is_whole => program.prepend_whole(table)?,
            Outcome::Member => self.index.link(table, program, scratch)?,
            _ => {}
        }
        Ok(outcome)
    }
}
