//! The method for the groups that have built-in chains.

use super::solver::Found;
use super::task::{Choice, Task};
use crate::chain::catalogue::{self, GROUPS, Known};
use crate::chain::file::{ChainFile, built_in_chains};
use crate::chain::stored::Stored;
use crate::element::Element;
use crate::error::{Error, built_in_names};
use crate::recognise::orders::Orders;
use crate::recognise::standard::Standard;

const ADVICE: &str = "for a group that is not built in, make a chain with `groupsift chain build`";

pub(super) fn find(task: &Task<'_>) -> Result<Result<Found, String>, Error> {
    let name = match &task.settings.chain {
        Choice::BuiltIn(name) => name.as_deref(),
        Choice::File(_) => None,
    };
    let best = match &task.settings.group {
        Some(group) => {
            ChainFile::built_in(group, name)?;
            confirm(task, catalogue::find(group)?)?
        }
        None => match identify(task) {
            Err(Error::Generators(reason)) => return Ok(Err(reason)),
            best => best?,
        },
    };
    let file = ChainFile::built_in(best.stored.file().chain().group(), name)?;
    best.with_chain(task, file).map(Ok)
}

/// A group's best chain, prepared for elements that generate the same group as the user's.
pub(super) struct Recognised {
    stored: Stored<Element>,
    /// `None` if the user's generators are the chain's own.
    pub(super) standard: Option<Standard>,
}

impl Recognised {
    /// Returns the sift with this or another chain for the same standard generators.
    pub(super) fn with_chain(self, task: &Task<'_>, file: ChainFile) -> Result<Found, Error> {
        let Self {
            mut stored,
            standard,
        } = self;
        if *stored.file() != file {
            drop(stored);
            let generators = standard.as_ref().map_or(task.generators, |x| &x.elements);
            stored = Stored::new(file, task.ambient, generators, task.settings.epsilon)?;
        }
        task.sifting(stored, standard)
    }
}

fn identify(task: &Task<'_>) -> Result<Recognised, Error> {
    let mut best_chains = GROUPS.iter().flat_map(|g| built_in_chains(g.name).take(1));
    if let Some(recognised) = best_chains.find_map(|(_, file)| as_given(task, file).ok()) {
        return Ok(recognised);
    }
    let orders = Orders::sample(task.ambient, task.generators, task.settings.seed);
    let Some(group) = orders.group() else {
        return Err(Error::Generators(format!(
            "the generators generate none of the built-in groups ({}): {orders}; {ADVICE}",
            built_in_names()
        )));
    };
    standardise(task, group, &orders)
}

/// Confirms that the group is `group`.
pub(super) fn confirm(task: &Task<'_>, group: &Known) -> Result<Recognised, Error> {
    let fault = match as_given(task, ChainFile::built_in(group.name, None)?) {
        Err(Error::Generators(fault)) => fault,
        other => return other,
    };
    let orders = Orders::sample(task.ambient, task.generators, task.settings.seed);
    if orders.fit(group) {
        return standardise(task, group, &orders);
    }
    let hint = match orders.group() {
        Some(other) => format!("they fit {0}, so try `--group {0}`; {ADVICE}", other.name),
        None => ADVICE.to_owned(),
    };
    Err(Error::Generators(format!(
        "these are not standard generators of {name} ({fault}), nor do they generate {name}: \
         {orders}, and {}; {hint}",
        orders.misfit(group),
        name = group.name
    )))
}

fn as_given(task: &Task<'_>, file: ChainFile) -> Result<Recognised, Error> {
    let (stored, standard) = (task.prepare(file, task.generators)?, None);
    Ok(Recognised { stored, standard })
}

/// Finds standard generators of `group`, then sifts the user's generators to show that they
/// generate nothing larger.
fn standardise(task: &Task<'_>, group: &Known, orders: &Orders) -> Result<Recognised, Error> {
    let name = group.name;
    let refuse = |reason: &str| {
        Error::Generators(format!(
            "the generators do not generate {name}: {orders}, as in {name}, but {reason}; {ADVICE}"
        ))
    };
    let file = ChainFile::built_in(name, None)?;
    let standard = Standard::find(
        task.ambient,
        task.generators,
        &file.chain(),
        task.settings.seed,
    )
    .ok_or_else(|| refuse("no standard generators were found"))?;
    let stored = (task.prepare(file, &standard.elements)).map_err(|error| match error {
        Error::Generators(_) => refuse("some of its elements do not sift"),
        other => other,
    })?;
    if let Some(place) = stored.first_outsider(task.ambient, task.generators.to_vec())? {
        let number = place + 1;
        return Err(refuse(&format!(
            "it is larger: generator {number} lies outside a subgroup {name}"
        )));
    }
    let standard = Some(standard);
    Ok(Recognised { stored, standard })
}
