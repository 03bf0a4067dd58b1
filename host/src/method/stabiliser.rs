//! The method for every other group that has short orbits: a stabiliser chain.

use super::solver::{Found, Kind};
use super::task::Task;
use crate::error::Error;
use crate::recognise::names::at_bound;
use crate::stabilisers::{Stabilisers, Storage};

pub(super) fn find(task: &Task<'_>) -> Result<Result<Found, Option<String>>, Error> {
    let mut chain = Stabilisers::new(task.ambient, task.watch, &[], task.settings.seed);
    match chain.generate(task.generators, |_| false) {
        Err(Error::Limit(limit)) if chain.order_from(0).bits() > 1 => Err(Error::Limit(format!(
            "its order is at least 10^{}; {limit}",
            chain.order_from(0).to_string().len() - 1
        ))),
        result => result.and_then(|()| prepare(task, chain)).map(Ok),
    }
}

pub(super) fn prepare(task: &Task<'_>, chain: Stabilisers<'_>) -> Result<Found, Error> {
    let name = at_bound(task.ambient, task.generators, &chain.order_from(0));
    let file = chain.encode(
        name.as_deref().unwrap_or("G"),
        task.generators.len(),
        Storage::Ample,
    )?;
    drop(chain);
    let mut found = task.sifting(task.store(file, task.generators)?, None, Kind::Stabiliser)?;
    (found.proved, found.identity.name) = (name.is_some(), name);
    Ok(found)
}
