//! The public ways to sift. Each is Algorithm 1 with a choice of basic sifts.
//!
//! [`Prepared::sift`] serves every black-box chain. The narrower ones give the same answers, and
//! exist because a firmware image holds only the code of the basic sifts that it names.
//! On a Cortex-M0, the randomised steps would add an eighth to the flash for M11's `fast` chain, and
//! half to its worst stack.

use rand_core::Rng;

use super::prepared::Prepared;
use super::state::{Chance, Sift, Verdict};
use crate::action::GroupAction;
use crate::chain::layout::Step;
use crate::error::Error;
use crate::group::Group;
use crate::outcome::Outcome;
use crate::program::ProgramView;

impl<E: Clone> Prepared<'_, E> {
    /// Sifts `g`. For a member, `program` becomes a program in the generators that evaluates to
    /// `g`; otherwise its contents mean nothing. A deterministic chain never calls `rng`.
    ///
    /// See [`program_capacity`](Self::program_capacity) and [`scratch_len`](Self::scratch_len)
    /// for sizes with which there is never an error.
    pub fn sift<G: Group<Element = E>, R: Rng + ?Sized>(
        &self,
        group: &G,
        g: &E,
        rng: &mut R,
        program: &mut ProgramView,
        scratch: &mut [u16],
    ) -> Result<Outcome, Error> {
        self.sift_observed(group, g, rng, program, scratch, drop)
    }

    /// Like [`sift`](Self::sift), and calls `finished` with the index of each step that ends.
    pub fn sift_observed<G: Group<Element = E>, R: Rng + ?Sized>(
        &self,
        group: &G,
        g: &E,
        rng: &mut R,
        program: &mut ProgramView,
        scratch: &mut [u16],
        mut finished: impl FnMut(usize),
    ) -> Result<Outcome, Error> {
        self.run(group, g, rng, program, scratch, |sift, i, step| {
            (sift.basic_sift::<true>(step)).inspect(|_| finished(i))
        })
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
        self.run(group, g, rng, program, scratch, |sift, _, step| {
            sift.basic_sift::<false>(step)
        })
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
        self.run(group, g, (), program, scratch, |sift, _, step| {
            sift.basic_sift::<false>(step)
        })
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
        self.run(group, g, (), program, scratch, |sift, i, step| {
            sift.basic_sift_stabiliser(self, group, i, step)
        })
    }

    /// Gives the outcome of [`sift_stabilisers`](Self::sift_stabilisers), and saves the making of a
    /// program. `record` is only scratch.
    #[doc(hidden)]
    pub fn test_stabilisers<G: GroupAction<Element = E>>(
        &self,
        group: &G,
        g: &E,
        record: &mut ProgramView,
    ) -> Result<Outcome, Error> {
        record.reset(self.chain.body().table().values() as u16);
        Sift::new(self, group, g, (), record).sift(0, |sift, i, step| {
            sift.basic_sift_stabiliser(self, group, i, step)
        })
    }

    /// Runs Algorithm 1 with `basic_sift`, and makes its answer a program in the generators.
    #[inline(always)]
    fn run<G: Group<Element = E>, C: Chance>(
        &self,
        group: &G,
        g: &E,
        chance: C,
        program: &mut ProgramView,
        scratch: &mut [u16],
        basic_sift: impl FnMut(&mut Sift<G, C>, usize, &Step) -> Result<Verdict, Error>,
    ) -> Result<Outcome, Error> {
        // The sift takes every value of the chain's table for an input. The lines of the table
        // that compute them are put in front afterwards.
        let table = self.chain.body().table();
        program.reset(table.values() as u16);
        let mut sift = Sift::new(self, group, g, chance, program);
        let outcome = sift.sift(0, basic_sift)?;
        match outcome {
            Outcome::Member if self.is_whole => program.prepend_whole(table)?,
            Outcome::Member => self.index.link(table, program, scratch)?,
            _ if !group.is_element(g) => return Err(Error::BadElement),
            _ => {}
        }
        Ok(outcome)
    }
}
