//! What one sift carries from step to step, and the ways in which a step changes it.
//!
//! The paper's `x` is never multiplied out. It is a value of the program that the sift writes,
//! while `gx` is an element of the group, and each factor goes into both.

use rand_core::Rng;

use super::prepared::Prepared;
use super::trials::Trials;
use crate::chain::layout::{Corrections, Optional, Step};
use crate::error::Error;
use crate::group::Group;
use crate::outcome::Outcome;
use crate::program::{ProgramView, Value};

/// The caller's random numbers, or `()` for none, which keeps all randomised steps out of an image.
pub(super) trait Chance {
    type Rng: Rng + ?Sized;

    /// Whether there are random numbers, as a constant by which the compiler can drop code.
    const IS_RANDOM: bool = true;

    /// Returns the random numbers, or the error for a randomised step that has none.
    fn rng(&mut self) -> Result<&mut Self::Rng, Error>;
}

impl<R: Rng + ?Sized> Chance for &mut R {
    type Rng = R;

    #[inline(always)]
    fn rng(&mut self) -> Result<&mut R, Error> {
        Ok(self)
    }
}

impl Chance for () {
    type Rng = dyn Rng;
    const IS_RANDOM: bool = false;

    #[inline(always)]
    fn rng(&mut self) -> Result<&mut Self::Rng, Error> {
        Err(Error::KindOfChain)
    }
}

/// How a basic sift ended.
pub(super) enum Verdict {
    /// It found no element: the paper's `Fail`.
    Fail,
    /// `gx` now lies in the next subset.
    Found,
    /// `gx` has fallen further, into the subset with which this later step begins.
    SkipTo(usize),
}

/// One sift in progress.
pub(super) struct Sift<'a, G: Group, C> {
    pub(super) prepared: &'a Prepared<'a, G::Element>,
    pub(super) group: &'a G,
    pub(super) chance: C,
    /// The lines so far. Their inputs are the values of the chain's table.
    pub(super) program: &'a mut ProgramView,
    /// The paper's `x`: the product of the sifting elements so far.
    pub(super) x: Value,
    /// The element `g` that is sifted, times `x`.
    pub(super) gx: G::Element,
    /// The place of a stored `a`, and `a^(gx)`, while that is known. Steps that test conjugates of
    /// the same `a` hand it on.
    pub(super) conjugate: Option<(Optional, G::Element)>,
    /// Which of its targets the latest test matched.
    pub(super) matched: usize,
    /// The current step's share of the error bound, as numbers of trials.
    pub(super) trials: Trials,
    /// The outcome if a step fails. That disproves membership until a randomised step has given up
    /// or may have erred.
    pub(super) failure: Outcome,
}

impl<'a, G: Group, C> Sift<'a, G, C> {
    /// Begins a sift of `g` that appends its lines to `program`.
    pub(super) fn new(
        prepared: &'a Prepared<'a, G::Element>,
        group: &'a G,
        g: &G::Element,
        chance: C,
        program: &'a mut ProgramView,
    ) -> Self {
        Self {
            prepared,
            group,
            chance,
            program,
            x: None,
            gx: g.clone(),
            conjugate: None,
            matched: 0,
            trials: Trials::NONE,
            failure: Outcome::NotMember,
        }
    }

    /// Multiplies `x` by `y`, whose value in the program is `value`.
    pub(super) fn advance(&mut self, y: &G::Element, value: Value) -> Result<(), Error> {
        if value.is_some() {
            self.x = self.program.multiply(self.x, value)?;
            self.gx = self.group.multiply(&self.gx, y);
            self.conjugate = None;
        }
        Ok(())
    }

    /// Multiplies `x` by the correction for the latest match, if there are any. A test can then
    /// accept several targets, each of which its correction takes to the one that is wanted.
    #[cfg_attr(roomy, inline(always))]
    pub(super) fn correct(&mut self, corrections: Corrections) -> Result<(), Error> {
        let Some(y) = self.prepared.list(*corrections).get(self.matched) else {
            return Ok(());
        };
        let place = usize::from(corrections.start) + self.matched;
        self.advance(y, self.prepared.value(place))
    }

    /// Ends a step that has succeeded. If the element that it accepted is one of the exceptions in
    /// the step's branch, a stored factor does the work of the next few steps.
    #[inline]
    pub(super) fn branch(&mut self, step: &Step) -> Result<Verdict, Error> {
        let Some(branch) = step.branch else {
            return Ok(Verdict::Found);
        };
        let subject = self.conjugate.as_ref().map_or(&self.gx, |(_, c)| c);
        let targets = self.prepared.list(*branch.targets);
        let Some(matched) = targets.iter().position(|t| self.group.equal(subject, t)) else {
            return Ok(Verdict::Found);
        };
        self.matched = matched;
        self.correct(branch.corrections)?;
        Ok(Verdict::SkipTo(branch.to.into()))
    }
}

/// Returns `x^y`, which is `y⁻¹xy`.
pub(super) fn conjugate<G: Group>(group: &G, x: &G::Element, y: &G::Element) -> G::Element {
    group.multiply(&group.invert(y), &group.multiply(x, y))
}
