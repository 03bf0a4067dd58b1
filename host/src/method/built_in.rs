//! The method for the groups that have built-in chains.

use groupsift_core::Group;

use super::cover;
use super::solver::{Found, Kind};
use super::task::{Choice, Task};
use crate::algebra::small_order::SmallOrders;
use crate::chain::actions::Action;
use crate::chain::catalogue::{self, Fit, Known};
use crate::chain::file::{ChainFile, built_in_chains};
use crate::chain::stored::{Stored, check_generators};
use crate::element::{Ambient, Element};
use crate::error::{Error, built_in_names};
use crate::recognise::orders::{LARGEST_ORDER, Orders, suspects};
use crate::recognise::presentation;
use crate::recognise::standard::{Standard, WORKING_ELEMENTS, search};
use crate::stabilisers::transfer;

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
    let other = name.map(|_| ChainFile::built_in(best.stored.file().chain().group(), name));
    best.with_chain(task, other.transpose()?, Kind::BuiltIn)
        .map(Ok)
}

/// Returns the group's best chain among those that fit the memory, or else its smallest.
fn affordable(task: &Task<'_>, group: &Known) -> ChainFile {
    let room = task.watch.limits.memory / task.generators[0].bytes();
    let excess = |file: &ChainFile| (file.chain().stored_elements() * 9 / 8).saturating_sub(room);
    let chains = || built_in_chains(group.name).map(|(_, file)| file);
    (chains().find(|file| excess(file) == 0))
        .or_else(|| chains().min_by_key(excess))
        .expect("each built-in group has a chain")
}

/// A group's best chain, prepared for elements that generate the same group as the user's.
pub(super) struct Recognised {
    stored: Stored<Element>,
    /// `None` if the user's generators are the chain's own.
    standard: Option<Standard>,
    /// If that holds only modulo scalars: the group, and the generators, in which it does.
    quotient: Option<(Ambient, Vec<Element>)>,
    /// See [`Found::portable`].
    portable: Option<ChainFile>,
}

impl Recognised {
    /// Returns the sift with this or an `other` chain for the same standard generators.
    pub(super) fn with_chain(
        self,
        task: &Task<'_>,
        other: Option<ChainFile>,
        method: Kind,
    ) -> Result<Found, Error> {
        let Self {
            mut stored,
            standard,
            quotient,
            portable,
        } = self;
        let own = quotient
            .as_ref()
            .map_or(*task, |quotient| task.in_group(quotient));
        if let Some(file) = other.filter(|file| file != stored.file()) {
            drop(stored);
            let generators = standard.as_ref().map_or(own.generators, |x| &x.elements);
            stored = own.store(file, generators)?;
        }
        let mut found = own.sifting(stored, standard, method)?;
        if let Some(file) = portable {
            found.identity.name = Some(file.chain().group().into());
            (found.portable, found.proved) = (Some(file), true);
        }
        match quotient {
            Some((ambient, _)) => cover::lift(task, ambient, found),
            None => Ok(found),
        }
    }

    /// Tells whether the user's generators are the chain's own, scalars and all.
    pub(super) fn is_as_given(&self) -> bool {
        self.standard.is_none() && self.quotient.is_none()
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
    let product = match task.generators {
        [a, b] => SmallOrders::new(task.ambient, LARGEST_ORDER).of(&task.ambient.multiply(a, b)),
        _ => None,
    };
    let may_be_standard = |group: &&&Known| {
        let file = affordable(task, group);
        let condition = file.chain().conditions().find(|x| x.word() == [0, 1]);
        product.is_some() && product == condition.map(|x| x.order())
    };
    for group in suspects.iter().filter(may_be_standard) {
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
        Some(group) => recognise(task, group, &orders),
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
        return recognise(task, group, &orders);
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
    prepare(task, group, task.generators)
}

/// Prepares the quickest chain that the user allows, if the `generators` are standard.
fn prepare(task: &Task<'_>, group: &Known, generators: &[Element]) -> Result<Recognised, Error> {
    let (file, own) = (affordable(task, group), (task.ambient, generators));
    let is_free = matches!(task.settings.chain, Choice::BuiltIn(None))
        && !task.settings.black_box
        && !task.ambient.is_projective();
    let mut actions = Action::all(group).peekable();
    let is_proved = || match group.fit {
        Fit::Conditions => check_generators(&file.chain(), own, task.watch).map(|()| true),
        Fit::Presentation(text) => {
            Ok(generators.len() == 2 && presentation::holds(text, task.ambient, generators))
        }
        Fit::General | Fit::Assumed => Ok(false),
    };
    let (stored, portable) = if is_free && actions.peek().is_some() && is_proved()? {
        // A limit that stops these either stops the portable chain too, or leaves room for it.
        let transferred = |action| transfer((group, &action), own, task.watch).ok()?;
        let mut actions = actions.take_while(|_| !task.watch.is_expired());
        let chain = actions.find_map(transferred);
        match chain.and_then(|chain| task.store(chain, generators).ok()) {
            Some(stored) => (stored, Some(file)),
            None => (task.store(file, generators)?, None),
        }
    } else {
        (task.prepare(file, generators)?, None)
    };
    Ok(Recognised {
        stored,
        standard: None,
        quotient: None,
        portable,
    })
}

/// Prepares `group`, which the `orders` fit, modulo scalars if there are any.
fn recognise(task: &Task<'_>, group: &Known, orders: &Orders) -> Result<Recognised, Error> {
    let Some(ambient) = task.ambient.projective().filter(|_| orders.has_scalars) else {
        return standardise(task, group, orders);
    };
    let generators = task.generators.iter().map(|x| ambient.scaled(x.clone()));
    let quotient = (ambient.clone(), generators.collect());
    let modulo = task.in_group(&quotient);
    let found = match as_given(&modulo, group) {
        Err(Error::Generators(_)) => standardise(&modulo, group, orders),
        other => other,
    }?;
    let quotient = Some(quotient);
    Ok(Recognised { quotient, ..found })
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
    let (file, own) = (affordable(task, group), (task.ambient, task.generators));
    let found = search(own, (group, &file.chain()), task.settings.seed, task.watch);
    task.watch.check()?;
    let found = found.ok_or_else(|| refuse("no standard generators were found"))?;
    let standard = Standard::new(task.generators.len(), &found)?;
    let prepared = prepare(task, group, &standard.elements).map_err(|error| match error {
        Error::Generators(_) => refuse("some of its elements do not sift"),
        other => other,
    })?;
    if let Some(place) =
        (prepared.stored).first_outsider(task.ambient, task.generators.to_vec(), task.watch)?
    {
        let number = place + 1;
        return Err(refuse(&format!(
            "it is larger: generator {number} lies outside a subgroup {name}"
        )));
    }
    Ok(Recognised {
        standard: Some(standard),
        ..prepared
    })
}
