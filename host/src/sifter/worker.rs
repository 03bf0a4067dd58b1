//! One thread's means to sift.

use groupsift_core::Outcome;

use super::front::{Need, Sifter};
use crate::answer::Answer;
use crate::element::Element;
use crate::error::Error;
use crate::method::node::Workspace;

/// The buffers for one sift at a time. See [`Sifter::worker`].
#[derive(Debug)]
pub struct Worker<'a> {
    sifter: &'a Sifter,
    pub(crate) work: Workspace,
    caveat: Option<&'a str>,
}

impl Sifter {
    /// Returns the buffers for one thread.
    pub fn worker(&self) -> Worker<'_> {
        Worker {
            sifter: self,
            work: Workspace {
                counts: self.settings.black_box.then_some((0, 0)),
                ..Workspace::default()
            },
            caveat: None,
        }
    }
}

impl<'a> Worker<'a> {
    /// Sifts `element`. The random numbers depend only on the sifter's seed and on `index`, so
    /// an answer does not depend on which worker gives it.
    ///
    /// The first element that fails may take long, for it starts the proof that every member sifts.
    /// The element is [converted](Element::convert) to the generators' shape, and is no member if
    /// that is impossible.
    ///
    /// # Errors
    /// The program has more than the 65,534 values that core can number.
    /// [`Group::program`](crate::Group::program) has no such limit.
    pub fn sift(&mut self, element: &Element, index: u64) -> Result<Answer<'_>, Error> {
        Ok(match self.solve(element, index)? {
            Outcome::Member => Answer::Member(self.work.answer.fixed()?),
            Outcome::NotMember => Answer::NotMember,
            Outcome::Undecided => Answer::Undecided,
        })
    }

    /// The same, but a member's program is left in the buffers, whatever its length.
    #[inline]
    pub(crate) fn solve(&mut self, element: &Element, index: u64) -> Result<Outcome, Error> {
        let outcome;
        (outcome, self.caveat) =
            (self.sifter).decide(element, index, Need::Program, &mut self.work)?;
        Ok(outcome)
    }

    /// Returns what the latest answer assumes if it was `NotMember` without a proof, or why it was
    /// `Undecided` if that was for want of one.
    pub fn caveat(&self) -> Option<&'a str> {
        self.caveat
    }
}
