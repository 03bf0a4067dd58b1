//! What the strategies keep from one element to the next. Each tool is made when it is first asked for.

use std::sync::{Arc, Mutex, OnceLock};

use num_bigint::BigUint;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::alphabet::Alphabet;
use super::cheapest::Cheapest;
use super::circuit::{Circuits, Layout};
use super::costs::Costs;
use super::guide::Guides;
use super::insertion::Insertions;
use super::phases::Phases;
use super::store::Store;
use super::subgroup::TwoLegs;
use super::wishes::Wishes;
use crate::algebra::generators::Generated;
use crate::error::Error;
use crate::limits::{Budget, Watch};
use crate::stabilisers::{BasicOrbit, Stabilisers};

/// A tool that takes long to make, or why there is none. An `Error` would keep a `Speller` from being `UnwindSafe`.
type Made<T> = OnceLock<Result<T, String>>;

#[derive(Debug)]
pub(super) struct Tools {
    pub(super) alphabet: Alphabet,
    pub(super) order: BigUint,
    pub(super) wishes: Wishes,
    pub(super) budget: Arc<Budget>,
    pub(super) cheapest: Cheapest,
    seed: u64,
    store: Store,
    /// The stabiliser chain of permutations, until the phases take it over.
    chain: Mutex<Option<Vec<BasicOrbit>>>,
    layout: OnceLock<Option<Layout>>,
    circuits: OnceLock<Option<Circuits>>,
    guides: OnceLock<Option<Guides>>,
    two_legs: Made<Option<TwoLegs>>,
    insertions: Made<Option<Insertions>>,
    phases: Made<Phases>,
}

/// About what the tool takes before any table, and the least limit that it keeps with that included.
const PROGRAM_BYTES: usize = 13 << 20;
const LEAST_WHOLE: usize = 16 << 20;

/// Tables fill the memory that they are given, so they leave some for the group and the program.
fn sparing(watch: &Watch) -> Watch {
    let memory = watch.limits.memory;
    watch.with_memory(if memory < LEAST_WHOLE {
        memory / 2
    } else {
        memory - PROGRAM_BYTES
    })
}

impl Tools {
    pub(super) fn new(
        (group, order): (&Generated, &BigUint),
        (wishes, costs, store): (Wishes, &Costs, Store),
        seed: u64,
        (budget, watch): (&Arc<Budget>, &Watch),
    ) -> Result<Self, Error> {
        let (generators, watch) = (&group.generators, &sparing(watch));
        // Each generator, its inverse, and the inverses of both are held in full.
        let bytes = 5 * generators.len() * generators[0].dense().bytes();
        watch.afford(bytes, "the letters of words")?;
        let alphabet = Alphabet::new(group, (wishes.inverses, costs), watch);
        let settings = (
            wishes.inverses,
            costs.any_power,
            costs.each.as_deref(),
            seed,
            watch.limits.memory,
        );
        let store = store.with(settings);
        // The base of a group that is anywhere near a giant is hardly shorter than the degree.
        let has_base = order.bits() < 2 * generators[0].degree().unwrap_or(0) as u64;
        let chain =
            (has_base.then(|| alphabet.chain(&[], seed, &watch.until(0.5)))).and_then(Result::ok);
        Ok(Self {
            cheapest: Cheapest::new(
                &alphabet,
                (order, chain.as_deref()),
                (wishes, &store),
                watch,
            )?,
            alphabet,
            order: order.clone(),
            wishes,
            budget: budget.clone(),
            seed,
            store,
            chain: Mutex::new(chain),
            layout: OnceLock::new(),
            circuits: OnceLock::new(),
            guides: OnceLock::new(),
            two_legs: OnceLock::new(),
            insertions: OnceLock::new(),
            phases: OnceLock::new(),
        })
    }

    /// Returns the tools for the `group` that is the action of this one on some `points`.
    pub(super) fn for_action(&self, group: &Generated, points: &[u32]) -> Result<Self, Error> {
        let make = |watch: &Watch| {
            let order = Stabilisers::of(group, watch, &[], self.seed)?.order_from(0);
            let terms = (self.wishes, &self.alphabet.costs, self.store.with(points));
            Self::new((group, &order), terms, self.seed, (&self.budget, watch))
        };
        self.budget.run(make).flatten()
    }

    /// Returns the tool in a `cell`. The first call reads it from the store or makes it, out of the budget.
    fn made<'a, T: Serialize + DeserializeOwned>(
        &self,
        (cell, name): (&'a Made<T>, &str),
        make: impl FnOnce(&Watch) -> Result<T, Error>,
    ) -> Option<&'a T> {
        let keep = |watch: &Watch| self.store.keep(name, watch, || make(&sparing(watch)));
        cell.get_or_init(|| (self.budget.run(keep).flatten()).map_err(|error| error.to_string()))
            .as_ref()
            .ok()
    }

    pub(super) fn layout(&self) -> Option<&Layout> {
        self.layout
            .get_or_init(|| Layout::find(&self.alphabet))
            .as_ref()
    }

    pub(super) fn circuits(&self) -> Option<&Circuits> {
        let find = || Circuits::new(&self.alphabet, self.layout()?);
        self.circuits.get_or_init(find).as_ref()
    }

    pub(super) fn guides(&self, watch: &Watch) -> Option<&Guides> {
        self.guides
            .get_or_init(|| Guides::new(&self.alphabet, watch))
            .as_ref()
    }

    pub(super) fn two_legs(&self) -> Option<&TwoLegs> {
        let make = |watch: &Watch| Ok(TwoLegs::new(&self.alphabet, &self.order, self.seed, watch));
        self.made((&self.two_legs, "two legs"), make)?.as_ref()
    }

    pub(super) fn insertions(&self) -> Option<&Insertions> {
        let make = |watch: &Watch| Ok(Insertions::new(&self.alphabet, watch));
        self.made((&self.insertions, "insertions"), make)?.as_ref()
    }

    pub(super) fn phases(&self) -> Option<&Phases> {
        self.made((&self.phases, "phases"), |watch| {
            let chain = self.chain.lock().ok().and_then(|mut chain| chain.take());
            Phases::new(
                &self.alphabet,
                chain,
                (self.wishes.effort, self.seed),
                watch,
            )
        })
    }

    /// Returns why the phases, which serve where all else fails, could not be made.
    pub(super) fn why_no_phases(&self) -> Option<&str> {
        self.phases.get()?.as_ref().err().map(String::as_str)
    }

    /// Fails if a tool could not be written to the file.
    pub(super) fn check_store(&self) -> Result<(), Error> {
        self.store.check()
    }
}
