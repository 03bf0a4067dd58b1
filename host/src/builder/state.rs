//! What a search for a chain is given, and how it keeps to its limits.

use crate::algebra::random::Dice;
use crate::chain::plan::{Plan, WordOrder};
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;

/// No class is listed beyond this size, however much memory there is: no cover of it would fit.
pub(super) const MOST_POINTS: usize = 1 << 21;

/// What to build.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    /// The name to record for the group.
    pub(crate) group: String,
    /// The most stored elements.
    pub(crate) budget: usize,
    pub(crate) seed: u64,
    /// A chain to take the first centraliser from, where no class can be listed.
    pub(crate) known: Option<Plan>,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            group: "G".into(),
            budget: 1024,
            seed: 0,
            known: None,
        }
    }
}

/// Why an attempt ended early.
pub(super) enum Setback {
    /// A randomised computation proved wrong, and another attempt may succeed.
    Unlucky,
    Final(Error),
}

impl<E: Into<Error>> From<E> for Setback {
    fn from(error: E) -> Self {
        Self::Final(error.into())
    }
}

pub(super) struct Builder<'a> {
    pub(super) ambient: &'a Ambient,
    pub(super) generators: &'a [Element],
    pub(super) request: &'a Request,
    pub(super) watch: &'a Watch,
    pub(super) conditions: Vec<WordOrder>,
    pub(super) dice: Dice,
    pub(super) most_points: usize,
}

impl Builder<'_> {
    pub(super) fn over_budget(&self, order: u128) -> Error {
        Error::Limit(format!(
            "no chain was found for this group of order {order} within {} stored elements; \
             try a larger --budget",
            self.request.budget
        ))
    }

    pub(super) fn too_large(&self) -> Error {
        if let Err(late) = self.watch.check() {
            return late;
        }
        let advice = match self.most_points {
            MOST_POINTS => "which is the most that the builder lists",
            _ => "which is the memory limit; see --memory-limit",
        };
        Error::Limit(format!(
            "the group is too large: it, or a centraliser in it, has too many elements for one \
             step, and no non-central class of at most {0} was found in that, {advice}",
            self.most_points
        ))
    }
}
