//! Checks a run of stages as a chain for one group, and the orders that they imply.

use super::centralisers::{self, Level};
use super::fault::{Fault, Unsound};
use super::link::{Elements, Link, stages};
use super::listing::Lister;
use super::report::StepReport;
use super::share::{Ratio, Share};
use super::stage::Stage;
use crate::chain::plan::Plan;
use crate::element::Element;

/// What was found.
pub(super) struct Stages {
    pub(super) steps: Vec<StepReport>,
    /// The order of each stage's group.
    pub(super) orders: Vec<u128>,
    /// For each step, the order of the next stage's group.
    later: Vec<u128>,
}

impl Stages {
    /// Checks that `links` sift the group of the `generators`, which has the `stated` order.
    ///
    /// If the caller knows that order to be a bound, Sims' test is needless: each stage's group lies
    /// in the centraliser that it should be, so stages whose sizes reach the bound lack nothing.
    pub(super) fn check(
        lister: &Lister<'_>,
        links: &[Link<'_>],
        generators: &[Element],
        stated: u128,
        is_bound: bool,
    ) -> Result<Self, Unsound> {
        let mut steps = Vec::new();
        let sizes = check_stages(lister, links, generators, is_bound, &mut steps)?;
        let orders = check_orders(stated, links, &sizes, &mut steps[0])?;
        let next = orders.iter().skip(1).chain([&1]);
        let later = (stages(links).into_iter().zip(next))
            .flat_map(|(steps, &order)| steps.map(move |_| order));
        Ok(Self {
            later: later.collect(),
            steps,
            orders,
        })
    }

    /// Checks the sizes that `plan` states for these steps, which are its last ones.
    pub(super) fn check_sizes(&self, plan: &Plan) -> Result<(), Unsound> {
        let steps = self.steps.iter().zip(&self.later).rev();
        // The last step ends at one of its targets, which counts as the end.
        for ((step, later), &stated) in steps.zip(plan.sizes.iter().rev()).skip(1) {
            let found = later.saturating_mul(step.results as u128);
            // A filter may leave out some of the states that the next step is ready for.
            if found > stated || !stated.is_multiple_of(*later) {
                return Err(Fault::Size { stated, found }.at(step.step - 1));
            }
        }
        Ok(())
    }
}

/// Returns the number of states that each stage starts with, where they were listed.
fn check_stages(
    lister: &Lister<'_>,
    links: &[Link<'_>],
    generators: &[Element],
    is_bound: bool,
    reports: &mut Vec<StepReport>,
) -> Result<Vec<Option<usize>>, Unsound> {
    let (mut levels, mut starts) = (Vec::new(), Vec::new());
    for steps in stages(links) {
        starts.push(steps.start);
        let stage = Stage {
            lister,
            links,
            steps,
            generators,
        };
        levels.push(stage.check(reports)?);
    }
    // The first stage's group must be the whole group, and any other must hold the later ones.
    let extras = |(stage, &start): (usize, &usize)| {
        let later = starts[stage + 1..].iter().flat_map(|&i| &links[i].group);
        let mut extras: Elements<'_> = match stage {
            0 => generators.iter().collect(),
            _ => later.copied().collect(),
        };
        extras.retain(|y| !links[start].group.contains(y));
        extras
    };
    let extras: Vec<_> = starts.iter().enumerate().map(extras).collect();
    lister.announce("verifying the stages' groups".into());
    if !is_bound {
        centralisers::check(lister, &mut levels, &starts, &extras)?;
    }
    let size = |level: &Level| level.states().map(|states| states.len());
    Ok(levels.iter().map(size).collect())
}

/// Compares the stated orders with the stages' sizes, and returns the order of each stage's group.
fn check_orders(
    stated: u128,
    links: &[Link<'_>],
    sizes: &[Option<usize>],
    first: &mut StepReport,
) -> Result<Vec<u128>, Unsound> {
    let (mut orders, mut found) = (Vec::new(), 1u128);
    for &size in sizes.iter().rev() {
        let size = size.map_or((stated / found).max(1), |size| size as u128);
        found = found.saturating_mul(size);
        orders.insert(0, found);
    }
    if found != stated {
        return Err(Fault::GroupOrder { stated, found }.into());
    }
    for (steps, &order) in stages(links).iter().zip(&orders) {
        let group = &links[steps.start].group;
        let is_wrong = |link: &Link<'_>| link.subgroup == *group && link.subgroup_order != order;
        if let Some(index) = links.iter().position(is_wrong) {
            return Err(Fault::SubgroupOrder(links[index].subgroup_order).at(index));
        }
    }
    // Without corrections, the results of a sampled step are all that its test accepts.
    if sizes[0].is_none() && links[0].step.corrections.is_empty() {
        let implied = Ratio::new(first.results as u128, orders[0] / orders[1]);
        let (stated, found, sampled) = (first.stated_p, Share::Exact(implied), first.p);
        if !sampled.interval().contains(&implied.value()) {
            return Err(Fault::Inconsistent { implied, sampled }.at(0));
        }
        if !found.allows(stated) {
            return Err(Fault::LargeP { stated, found }.at(0));
        }
        first.implied_p = Some(implied);
    }
    Ok(orders)
}
