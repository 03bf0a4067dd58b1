//! One thread's means to sift.

use groupsift_core::{Outcome, ProgramView};

use super::front::Sifter;
use crate::algebra::table::longest_program;
use crate::answer::Answer;
use crate::element::Element;
use crate::error::Error;
use crate::method::solver::Workspace;

/// The buffers for one sift at a time. See [`Sifter::worker`].
#[derive(Debug)]
pub struct Worker<'a> {
    sifter: &'a Sifter,
    work: Workspace,
    /// The answer in the user's generators, where those are not the standard ones.
    rewritten: Option<Box<ProgramView>>,
}

impl Sifter {
    /// Returns the buffers for one thread.
    pub fn worker(&self) -> Worker<'_> {
        let work = Workspace {
            program: longest_program(),
            scratch: vec![0; self.found.solver.scratch_len()],
            counts: self.settings.black_box.then_some((0, 0)),
        };
        Worker {
            sifter: self,
            work,
            rewritten: None,
        }
    }
}

impl Worker<'_> {
    /// Sifts `element`. The random numbers depend only on the sifter's seed and on `index`, so
    /// an answer does not depend on which worker gives it.
    ///
    /// An element of another shape than the generators is no member; see [`Element::convert`].
    pub fn sift(&mut self, element: &Element, index: u64) -> Result<Answer<'_>, Error> {
        let (sifter, work) = (self.sifter, &mut self.work);
        if element.shape() != sifter.ambient().shape() {
            return Ok(Answer::NotMember);
        }
        let seed = sifter.settings.seed.rotate_left(32) ^ index;
        let outcome = sifter.found.solver.solve(element, seed, work)?;
        Ok(match (outcome, &sifter.found.standard) {
            (Outcome::Member, None) => Answer::Member(&work.program),
            (Outcome::Member, Some(standard)) => {
                let rewritten = self.rewritten.get_or_insert_with(longest_program);
                standard.rewrite(&work.program, rewritten, &mut work.scratch)?;
                Answer::Member(rewritten)
            }
            (Outcome::NotMember, _) => Answer::NotMember,
            (Outcome::Undecided, _) => Answer::Undecided,
        })
    }

    /// In black-box mode, returns the multiplications and the comparisons so far.
    pub(crate) fn counts(&self) -> Option<(u64, u64)> {
        self.work.counts
    }
}
