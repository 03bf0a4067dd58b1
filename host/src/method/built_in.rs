//! The method for the groups that have built-in chains.

use super::solver::{Found, Kind};
use super::task::{Choice, Task};
use crate::chain::catalogue::{self, Known};
use crate::chain::file::{ChainFile, built_in_chains};
use crate::chain::stored::Stored;
use crate::element::Element;
use crate::error::{Error, built_in_names};
use crate::recognise::orders::{Orders, suspects};
use crate::recognise::standard::{Standard, WORKING_ELEMENTS};

const ADVICE: &str = "any other group needs neither --group nor --chain, unless it has a chain \
                      from `groupsift chain build`";

pub(super) fn find(task: &Task<'_>) -> Result<Result<Found, Option<String>>, Error> {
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
            Err(Error::Generators(_)) if name.is_none() => {
                return Ok(Err(Some("it is none of the built-in groups".into())));
            }
            best => best?,
        },
    };
    let file = match name {
        Some(_) => ChainFile::built_in(best.stored.file().chain().group(), name)?,
        None => best.stored.file().clone(),
    };
    best.with_chain(task, file, Kind::BuiltIn).map(Ok)
}

/// Returns the group's best chain among those that fit the memory, or else its smallest.
fn affordable(task: &Task<'_>, group: &Known) -> ChainFile {
    let room = task.watch.limits.memory / task.generators[0].bytes();
    let excess = |file: &ChainFile| (file.chain().stored_elements() * 9 / 8).saturating_sub(room);
    let chains = built_in_chains(group.name).map(|(_, file)| file);
    chains
        .min_by_key(excess)
        .expect("each built-in group has a chain")
}

/// A group's best chain, prepared for elements that generate the same group as the user's.
pub(super) struct Recognised {
    stored: Stored<Element>,
    /// `None` if the user's generators are the chain's own.
    pub(super) standard: Option<Standard>,
}

impl Recognised {
    /// Returns the sift with this or another chain for the same standard generators.
    pub(super) fn with_chain(
        self,
        task: &Task<'_>,
        file: ChainFile,
        method: Kind,
    ) -> Result<Found, Error> {
        let Self {
            mut stored,
            standard,
        } = self;
        if *stored.file() != file {
            drop(stored);
            let generators = standard.as_ref().map_or(task.generators, |x| &x.elements);
            stored = task.store(file, generators)?;
        }
        task.sifting(stored, standard, method)
    }
}

fn identify(task: &Task<'_>) -> Result<Recognised, Error> {
    let refuse = |seen: String| {
        let names = built_in_names();
        Error::Generators(format!(
            "the generators generate none of the built-in groups ({names}): {seen}; {ADVICE}"
        ))
    };
    let suspects = suspects(task.ambient, task.generators);
    if suspects.is_empty() {
        return Err(refuse("none has so small a representation".into()));
    }
    task.afford(12)?;
    for group in &suspects {
        match as_given(task, group) {
            Err(Error::Generators(_)) => {}
            other => return other,
        }
    }
    let orders = sample(task, &suspects)?;
    match orders
        .group()
        .filter(|group| suspects.iter().any(|x| x.name == group.name))
    {
        Some(group) => standardise(task, group, &orders),
        None => Err(refuse(orders.to_string())),
    }
}

fn sample(task: &Task<'_>, suspects: &[&Known]) -> Result<Orders, Error> {
    Orders::sample(
        (task.ambient, task.generators),
        suspects,
        task.settings.seed,
        task.watch,
    )
}

/// Confirms that the group is `group`.
pub(super) fn confirm(task: &Task<'_>, group: &Known) -> Result<Recognised, Error> {
    task.afford(12)?;
    let fault = match as_given(task, group) {
        Err(Error::Generators(fault)) => fault,
        other => return other,
    };
    let orders = sample(task, &[])?;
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

fn as_given(task: &Task<'_>, group: &Known) -> Result<Recognised, Error> {
    let (stored, standard) = (
        task.prepare(affordable(task, group), task.generators)?,
        None,
    );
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
    task.afford(WORKING_ELEMENTS)?;
    let (file, search) = (affordable(task, group), (task.settings.seed, task.watch));
    let standard = Standard::find(task.ambient, task.generators, &file.chain(), search);
    task.watch.check()?;
    let standard = standard.ok_or_else(|| refuse("no standard generators were found"))?;
    let stored = (task.prepare(file, &standard.elements)).map_err(|error| match error {
        Error::Generators(_) => refuse("some of its elements do not sift"),
        other => other,
    })?;
    if let Some(place) =
        stored.first_outsider(task.ambient, task.generators.to_vec(), task.watch)?
    {
        let number = place + 1;
        return Err(refuse(&format!(
            "it is larger: generator {number} lies outside a subgroup {name}"
        )));
    }
    let standard = Some(standard);
    Ok(Recognised { stored, standard })
}
