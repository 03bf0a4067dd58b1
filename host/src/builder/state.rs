//! What a search for a chain is given, and how it keeps to its limits.

use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use crate::algebra::random::Dice;
use crate::chain::plan::{Plan, WordOrder};
use crate::element::{Ambient, Element};
use crate::error::Error;

/// No class is listed beyond this size, however much memory there is: no cover of it would fit.
pub(super) const MOST_POINTS: usize = 1 << 21;

/// What to build, and within which limits.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    /// The name to record for the group.
    pub(crate) group: String,
    /// The most stored elements.
    pub(crate) budget: usize,
    pub(crate) seed: u64,
    pub(crate) time_limit: Duration,
    /// The most bytes for one listed class.
    pub(crate) memory_limit: usize,
    /// A chain to take the first centraliser from, where no class can be listed.
    pub(crate) known: Option<Plan>,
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
    pub(super) progress: &'a ProgressBar,
    pub(super) conditions: Vec<WordOrder>,
    pub(super) dice: Dice,
    pub(super) start: Instant,
    pub(super) most_points: usize,
}

impl Builder<'_> {
    /// Shows what is going on, and checks the time.
    pub(super) fn report(&self, message: String) -> Result<(), Error> {
        self.progress.set_message(message);
        self.check_time()
    }

    pub(super) fn check_time(&self) -> Result<(), Error> {
        let limit = self.request.time_limit;
        if self.start.elapsed() < limit {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "no chain was found within the time limit of {limit:?}; see --time-limit"
        )))
    }

    pub(super) fn too_large(&self) -> Error {
        let advice = match self.most_points {
            MOST_POINTS => "which is the most that the builder lists",
            _ => "which is the memory limit; see --memory-limit",
        };
        Error::Limit(format!(
            "the group is too large: it, or a centraliser in it, has more than {0} elements, and \
             no non-central class of at most {0} was found in that, {advice}",
            self.most_points
        ))
    }
}
