//! One thread's means to sift.

use groupsift_core::chain::layout::Test;
use groupsift_core::{Outcome, ProgramView};

use super::front::Sifter;
use crate::algebra::table::longest_program;
use crate::answer::Answer;
use crate::element::Element;
use crate::error::Error;
use crate::method::proof::Proof;
use crate::method::solver::Workspace;

/// The buffers for one sift at a time. See [`Sifter::worker`].
#[derive(Debug)]
pub struct Worker<'a> {
    sifter: &'a Sifter,
    work: Workspace,
    /// The answer in the user's generators, where those are not the standard ones.
    rewritten: Option<Box<ProgramView>>,
    caveat: Option<&'a str>,
}

impl Sifter {
    fn is_unbounded(&self) -> bool {
        let first = self.chain().chain().steps().next().map(|step| step.test);
        matches!(first, Some(Test::Dihedral(test)) if !test.is_bound)
    }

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
            caveat: None,
        }
    }
}

impl<'a> Worker<'a> {
    /// Sifts `element`. The random numbers depend only on the sifter's seed and on `index`, so
    /// an answer does not depend on which worker gives it.
    ///
    /// The first element that fails may take long, for it starts the proof that every member sifts.
    /// An element of another shape than the generators is no member; see [`Element::convert`].
    pub fn sift(&mut self, element: &Element, index: u64) -> Result<Answer<'_>, Error> {
        let (sifter, work) = (self.sifter, &mut self.work);
        self.caveat = None;
        if element.shape() != sifter.ambient().shape() {
            return Ok(Answer::NotMember);
        }
        let restricted = match sifter
            .group
            .support
            .as_ref()
            .map(|support| support.restrict(element))
        {
            Some(None) => return Ok(Answer::NotMember),
            restricted => restricted.flatten(),
        };
        let (g, seed) = (
            restricted.as_ref().unwrap_or(element),
            sifter.settings.seed.rotate_left(32) ^ index,
        );
        let (mut found, mut outcome) = (&sifter.found, sifter.found.solver.solve(g, seed, work)?);
        // A reduction that knows no bound on the element orders gives up on most outsiders.
        let gave_up = outcome == Outcome::Undecided && sifter.is_unbounded();
        if outcome == Outcome::NotMember || gave_up {
            match sifter.proof() {
                Proof::Complete => {}
                Proof::Assuming(_) if gave_up => {}
                Proof::Instead(proved) => {
                    work.scratch
                        .resize(proved.solver.scratch_len().max(work.scratch.len()), 0);
                    // The proof's work is no part of the paper's counts.
                    let counts = work.counts.take();
                    let second = proved.solver.solve(g, seed, work);
                    (work.counts, found) = (counts, proved);
                    outcome = second?;
                }
                Proof::Assuming(assumption) => self.caveat = Some(assumption),
                Proof::Missing(reason) => {
                    (self.caveat, outcome) = (Some(&**reason), Outcome::Undecided)
                }
            }
        }
        Ok(match (outcome, &found.standard) {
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

    /// Returns what the latest answer assumes if it was `NotMember` without a proof, or why it was
    /// `Undecided` if that was for want of one.
    pub fn caveat(&self) -> Option<&'a str> {
        self.caveat
    }

    /// In black-box mode, returns the multiplications and the comparisons so far.
    pub(crate) fn counts(&self) -> Option<(u64, u64)> {
        self.work.counts
    }
}
