//! The method for the groups that have built-in chains.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::chain::Fitted;
use crate::algebra::generators::Generated;
use crate::algebra::small_order::SmallOrders;
use crate::chain::actions::Action;
use crate::chain::catalogue::{self, Fit, GROUPS, Known};
use crate::chain::file::{ChainFile, built_in_chains};
use crate::error::{Pass, built_in_names};
use crate::method::node::{Inputs, Node, Standing, Task};
use crate::method::settings::{Choice, Splits};
use crate::method::split::scalars;
use crate::recognise::orders::{LARGEST_ORDER, Orders, suspects};
use crate::recognise::presentation;
use crate::recognise::standard::{WORKING_ELEMENTS, search};
use crate::stabilisers::{Stabilisers, transfer};

const METHOD: &str = "built-in chain";

/// On so many points a stabiliser chain costs less than the search for standard generators and a
/// built-in chain, and sifts quicker.
pub(super) const PLAIN_DEGREES: RangeInclusive<usize> = 257..=8192;

const ADVICE: &str = "any other group needs neither the option `group` nor the option `chain`, \
    unless it has a chain from `groupsift chain build`";

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let settings = task.settings;
    let is_optional = settings.splits == Splits::ByCost && !settings.black_box && !task.is_part;
    let is_costly =
        (task.generators[0].degree()).is_some_and(|degree| PLAIN_DEGREES.contains(&degree));
    match identify(task, is_optional && is_costly) {
        Ok(Err(_)) | Err(Pass::NotMine(_)) => {
            Err(Pass::NotMine("it is none of the built-in groups".into()))
        }
        Ok(Ok(recognised)) => recognised.into_node(task, None, METHOD),
        Err(pass) => Err(pass),
    }
}

/// Tells whether a presentation shows that the permutations generate the built-in group of this `order`.
pub(in crate::method) fn is_presented(task: &Task<'_>, order: &BigUint) -> bool {
    let is_wanted =
        |group: &&Known| *order == group.order.into() && matches!(group.fit, Fit::Presentation(_));
    let (seed, watch) = (task.settings.seed, task.watch);
    GROUPS.iter().find(is_wanted).is_some_and(|group| {
        let file = affordable(task, group);
        let pair = search(task.group, (group, &file.chain()), seed, watch);
        let standard = pair.map(|pair| task.group.with_generators(pair.map(|x| x.value).into()));
        standard.is_some_and(|standard| {
            presentation::completes_conditions(&file, &standard)
                && Stabilisers::of(&standard, watch, &[], seed)
                    .is_ok_and(|mut chain| task.generators.iter().all(|x| chain.contains(x)))
        })
    })
}

/// Returns the built-in group that has this `order`, if the element orders fit it too.
pub(super) fn of_order(task: &Task<'_>, order: &BigUint) -> Option<&'static Known> {
    let order = u128::try_from(order).ok()?;
    let group = GROUPS.iter().find(|group| group.order == order)?;
    let fits = |orders: &Orders| orders.fit(group);
    let orders = Orders::sample(
        task.group,
        &[group],
        Some(&fits),
        task.settings.seed,
        task.watch,
    )
    .ok()?;
    fits(&orders).then_some(group)
}

/// Does what [`find`] does where the user has named the group, or one of its chains. A misfit is then
/// explained in full.
pub(in crate::method) fn find_named(task: &Task<'_>) -> Result<Node, Pass> {
    let name = match &task.settings.chain {
        Choice::BuiltIn(name) => name.as_deref(),
        Choice::File(_) => None,
    };
    let recognised = match &task.settings.group {
        Some(group) => {
            ChainFile::built_in(group, name)?;
            confirm(task, catalogue::find(group)?)?
        }
        None => identify(task, false)?.map_err(|seen| {
            let names = built_in_names();
            Pass::NotMine(format!(
                "the generators generate none of the built-in groups ({names}): {seen}; {ADVICE}"
            ))
        })?,
    };
    let group = recognised.fitted.stored.file().chain().group();
    let named = name.map(|_| ChainFile::built_in(group, name)).transpose()?;
    recognised.into_node(task, named, METHOD)
}

/// Returns the group's best chain among those that fit the memory, or else its smallest.
fn affordable(task: &Task<'_>, group: &Known) -> ChainFile {
    let room = task.watch.limits.memory / task.generators[0].dense().bytes();
    let excess = |file: &ChainFile| (file.chain().stored_elements() * 9 / 8).saturating_sub(room);
    let chains = || built_in_chains(group.name).map(|(_, file)| file);
    (chains().find(|file| excess(file) == 0))
        .or_else(|| chains().min_by_key(excess))
        .expect("each built-in group has a chain")
}

/// A group's best chain, prepared for elements that generate the same group as the user's.
pub(super) struct Recognised {
    fitted: Fitted,
    /// `None` if the user's generators are the chain's own.
    standard: Option<Inputs>,
    /// If that holds only modulo scalars: the group in which it does.
    quotient: Option<Generated>,
}

impl Recognised {
    /// Returns the node that runs this chain, or an `other` one for the same standard generators.
    pub(super) fn into_node(
        self,
        task: &Task<'_>,
        other: Option<ChainFile>,
        method: &'static str,
    ) -> Result<Node, Pass> {
        let Self {
            mut fitted,
            standard,
            quotient,
        } = self;
        let own = quotient
            .as_ref()
            .map_or(*task, |quotient| task.in_group(quotient));
        if let Some(file) = other.filter(|file| file != fitted.stored.file()) {
            // Only the built-in chains are known to be sound.
            let standing = match fitted.standing {
                Standing::Proved if !file.is_built_in() => Standing::Sampled,
                standing => standing,
            };
            drop(fitted);
            let group = standard.as_ref().map_or(own.group, |x| &x.group);
            fitted = Fitted::new(&own.in_group(group), file, standing)?;
        }
        let node = Node {
            inputs: standard,
            ..fitted.into_node(&own, method)?
        };
        match quotient {
            Some(quotient) => scalars::find(task, quotient, node),
            None => Ok(node),
        }
    }

    /// Tells whether the user's generators are the chain's own, scalars and all.
    pub(super) fn is_as_given(&self) -> bool {
        self.standard.is_none() && self.quotient.is_none()
    }
}

/// Finds out which built-in group it is: at once if the generators are standard, and otherwise by
/// the orders of random elements. If it is none, the inner error says what was seen. A caller that
/// `is_choosy` wants only standard generators that have a built-in stabiliser chain.
fn identify(task: &Task<'_>, is_choosy: bool) -> Result<Result<Recognised, String>, Pass> {
    let suspects = suspects(task.ambient, task.generators);
    if suspects.is_empty() {
        return Ok(Err("none has such a representation".into()));
    }
    task.afford(12)?;
    // The first standard generator is always an involution.
    let orders = SmallOrders::new(task.ambient, LARGEST_ORDER);
    if let [a, b] = task.generators
        && orders.of_product(&[a], 2) == Some(2)
        && let product @ Some(_) = orders.of_product(&[a, b], LARGEST_ORDER)
    {
        let may_be_standard = |group: &&&Known| {
            let file = affordable(task, group);
            let condition = file.chain().conditions().find(|x| x.word() == [0, 1]);
            product == condition.map(|x| x.order())
                && (!is_choosy || Action::all(group).next().is_some())
        };
        for group in suspects.iter().filter(may_be_standard) {
            match as_given(task, group) {
                Err(Pass::NotMine(_)) => {}
                other => return other.map(Ok),
            }
        }
    }
    if is_choosy {
        return Err(Pass::NotApplicable);
    }
    let orders = sample(task, &suspects)?;
    match (orders.group()).filter(|group| suspects.iter().any(|x| x.name == group.name)) {
        Some(group) => recognise(task, group, &orders).map(Ok),
        None => Ok(Err(orders.to_string())),
    }
}

fn sample(task: &Task<'_>, suspects: &[&Known]) -> Result<Orders, Pass> {
    Ok(Orders::sample(
        task.group,
        suspects,
        None,
        task.settings.seed,
        task.watch,
    )?)
}

/// Confirms that the group is `group`.
pub(super) fn confirm(task: &Task<'_>, group: &Known) -> Result<Recognised, Pass> {
    task.afford(12)?;
    let fault = match as_given(task, group) {
        Err(Pass::NotMine(fault)) => fault,
        other => return other,
    };
    let orders = sample(task, &[])?;
    if orders.fit(group) {
        return recognise(task, group, &orders);
    }
    let hint = match orders.group() {
        Some(other) => format!(
            "they fit {0}, so try the option `group = {0}`; {ADVICE}",
            other.name
        ),
        None => ADVICE.to_owned(),
    };
    Err(Pass::NotMine(format!(
        "these are not standard generators of {name} ({fault}), nor do they generate {name}: \
         {orders}, and {}; {hint}",
        orders.misfit(group),
        name = group.name
    )))
}

/// Prepares the quickest chain that the user allows, if the generators are standard ones of `group`.
fn as_given(task: &Task<'_>, group: &Known) -> Result<Recognised, Pass> {
    let (file, own) = (affordable(task, group), task.group);
    let may_use_points = matches!(task.settings.chain, Choice::BuiltIn(None))
        && !task.settings.black_box
        && !task.ambient.is_projective();
    let mut actions = Action::all(group).peekable();
    let fitted = if may_use_points && actions.peek().is_some() && presentation::proves(&file, own)?
    {
        // A limit that stops these either stops the portable chain too, or leaves room for it.
        let transferred = |action| transfer((group, &action), own, task.watch).ok()?;
        let mut actions = actions.take_while(|_| !task.watch.is_expired());
        let chain = actions.find_map(transferred);
        match chain.and_then(|chain| Fitted::new(task, chain, Standing::Proved).ok()) {
            Some(fitted) => Fitted {
                portable: Some(file),
                ..fitted
            },
            None => Fitted::new(task, file, Standing::Proved)?,
        }
    } else {
        Fitted::checked(task, file)?
    };
    Ok(Recognised {
        fitted,
        standard: None,
        quotient: None,
    })
}

/// Prepares `group`, which the `orders` fit, modulo scalars if there are any.
fn recognise(task: &Task<'_>, group: &Known, orders: &Orders) -> Result<Recognised, Pass> {
    let Some(ambient) = task.ambient.projective().filter(|_| orders.has_scalars) else {
        return standardise(task, group, orders);
    };
    let generators = task.generators.iter().map(|x| ambient.scaled(x.clone()));
    let quotient = Generated {
        generators: generators.collect(),
        ambient,
    };
    let modulo = task.in_group(&quotient);
    let found = match as_given(&modulo, group) {
        Err(Pass::NotMine(_)) => standardise(&modulo, group, orders),
        other => other,
    }?;
    let quotient = Some(quotient);
    Ok(Recognised { quotient, ..found })
}

/// Finds standard generators of `group`, then sifts the user's generators to show that they
/// generate nothing larger.
fn standardise(task: &Task<'_>, group: &Known, orders: &Orders) -> Result<Recognised, Pass> {
    let name = group.name;
    let refuse = |reason: &str| {
        Pass::NotMine(format!(
            "the generators do not generate {name}: {orders}, as in {name}, but {reason}; {ADVICE}"
        ))
    };
    task.afford(WORKING_ELEMENTS)?;
    let (file, own) = (affordable(task, group), task.group);
    let found = search(own, (group, &file.chain()), task.settings.seed, task.watch);
    task.watch.check()?;
    let found = found.ok_or_else(|| refuse("no standard generators were found"))?;
    let standard = Inputs::new(task.group, &found);
    let prepared =
        as_given(&task.in_group(&standard.group), group).map_err(|error| match error {
            Pass::NotMine(_) => refuse("some of its elements do not sift"),
            other => other,
        })?;
    if let Some(place) = (prepared.fitted.stored).first_outsider(
        task.ambient,
        task.generators.to_vec(),
        task.watch,
    )? {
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
