//! What a search for a chain is given, and how it keeps to its limits.

use groupsift_core::Group;
use rand_core::SeedableRng;

use crate::algebra::generators::Generated;
use crate::algebra::random::Dice;
use crate::chain::conditions;
use crate::chain::plan::WordOrder;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;

/// No class is listed beyond this size, however much memory there is: no cover of it would fit.
const MOST_POINTS: usize = 1 << 21;

/// What to build.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    /// The name to record for the group.
    pub(crate) group: String,
    /// The most stored elements.
    pub(crate) budget: usize,
    /// The most memory for one listed class. A search holds two or three at a time.
    pub(crate) list_bytes: usize,
    pub(crate) seed: u64,
    /// Whether to reduce to the centraliser of an involution, even if a class can be listed.
    pub(crate) reduce: bool,
    /// The order of the group, or 0 if it is not known. Only a reduction cannot find it.
    pub(crate) order: u128,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            group: "G".into(),
            budget: 1024,
            list_bytes: usize::MAX,
            seed: 0,
            reduce: false,
            order: 0,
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
    pub(super) group: &'a Generated,
    /// The group's two parts.
    pub(super) ambient: &'a Ambient,
    pub(super) generators: &'a [Element],
    pub(super) request: &'a Request,
    pub(super) watch: &'a Watch,
    pub(super) conditions: Vec<WordOrder>,
    pub(super) dice: Dice,
    pub(super) most_points: usize,
}

impl<'a> Builder<'a> {
    pub(super) fn new(
        group @ Generated {
            ambient,
            generators,
        }: &'a Generated,
        request: &'a Request,
        watch: &'a Watch,
    ) -> Result<Self, Error> {
        // A listed point also takes its places in the hash table, the Schreier tree and the moves.
        let point_bytes = ambient.identity().bytes() + 256;
        let bytes = (request.budget + 3 * generators.len()) * point_bytes;
        watch.afford(bytes, "the stored elements")?;
        Ok(Self {
            group,
            ambient,
            generators,
            request,
            watch,
            conditions: conditions::observe(ambient, generators, watch)?,
            dice: Dice::seed_from_u64(request.seed),
            most_points: (watch.limits.memory / point_bytes).clamp(1, MOST_POINTS),
        })
    }

    pub(super) fn over_budget(&self, order: u128) -> Error {
        Error::Limit(format!(
            "no chain was found for this group of order {order} within {} stored elements; \
             raise the option `budget`",
            self.request.budget
        ))
    }

    pub(super) fn too_large(&self) -> Error {
        if let Err(late) = self.watch.check() {
            return late;
        }
        let advice = match self.most_points {
            MOST_POINTS => "which is the most that the builder lists",
            _ => "which is the memory limit; see the option `memory_limit`",
        };
        Error::Limit(format!(
            "the group is too large: it, or a centraliser in it, has too many elements for one \
             step, and no non-central class of at most {0} was found in that, {advice}",
            self.most_points
        ))
    }
}
