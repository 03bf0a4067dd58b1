//! What one sift carries from step to step.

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

    #[inline(always)]
    fn rng(&mut self) -> Result<&mut Self::Rng, Error> {
        Err(Error::KindOfChain)
    }
}

/// One sift in progress.
pub(super) struct Sift<'a, G: Group, C> {
    pub(super) prepared: &'a Prepared<'a, G::Element>,
    pub(super) group: &'a G,
    pub(super) chance: C,
    /// Lines that extend the chain's table.
    pub(super) program: &'a mut ProgramView,
    /// The paper's `x`: the product of the sifting elements so far.
    pub(super) x: Value,
    /// The element times `x`.
    pub(super) gx: G::Element,
    /// `a^(gx)` and the place of that `a`, if it is known: a stage carries it from step to step.
    pub(super) conjugate: Option<(Optional, G::Element)>,
    /// The index of the element that the latest test matched.
    pub(super) matched: usize,
    /// The current step's share of the error bound, as numbers of trials.
    pub(super) trials: Trials,
    /// What it means if a step fails: nothing, once one has given up or may have erred.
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

    /// Multiplies `x` by the correction that belongs to the latest match, if there are any.
    #[cfg_attr(roomy, inline(always))]
    pub(super) fn correct(&mut self, corrections: Corrections) -> Result<(), Error> {
        let Some(y) = self.prepared.list(*corrections).get(self.matched) else {
            return Ok(());
        };
        let index = usize::from(corrections.start) + self.matched;
        self.advance(y, self.prepared.chain.body().value(index))
    }

    /// Takes the step's branch if it applies, and returns the index of the step to go on with.
    #[inline]
    pub(super) fn branch(&mut self, step: &Step) -> Result<Option<usize>, Error> {
        let Some(branch) = step.branch else {
            return Ok(None);
        };
        let subject = self.conjugate.as_ref().map_or(&self.gx, |(_, c)| c);
        let targets = self.prepared.list(*branch.targets);
        let Some(matched) = targets.iter().position(|t| self.group.equal(subject, t)) else {
            return Ok(None);
        };
        self.matched = matched;
        self.correct(branch.corrections)?;
        Ok(Some(usize::from(branch.to)))
    }
}
