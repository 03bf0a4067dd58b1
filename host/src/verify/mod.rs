//! Checks a chain with no help from the tool that made it. `docs/verification.md` gives the argument.
//!
//! A *state* is what a step's test looks at: `a^g`, or `g` itself in a stage that has no `a`.
//! It may use `stabilisers`, and nothing of the builder.

mod centralisers;
mod cost;
mod fault;
mod link;
mod listing;
mod membership;
mod report;
mod sample;
mod search;
mod share;
mod stage;
#[cfg(test)]
mod tests;
mod trees;
mod trial;

use groupsift_core::Group;

use centralisers::Level;
pub(crate) use cost::WorstCase;
use cost::step_costs;
use fault::Fault;
pub(crate) use fault::Unsound;
use link::{Elements, Link, stages};
use listing::Lister;
pub(crate) use report::{Report, StepReport};
pub(crate) use share::{Ratio, Share};
use stage::Stage;
pub(crate) use trees::verify_trees;

use crate::chain::file::ChainFile;
use crate::chain::plan::{List, Plan};
use crate::element::{Ambient, Element};
use crate::limits::Watch;

/// Checks the black-box chain in `file`, which is written in these generators. The limit on memory
/// is for one list of elements, and a few exist at a time.
pub(crate) fn verify(
    file: &ChainFile,
    (ambient, generators): (&Ambient, &[Element]),
    watch: &Watch,
) -> Result<Report, Unsound> {
    let verdict = check(file, generators, &Lister::new(ambient, watch));
    watch.check().map_err(Fault::from)?;
    verdict
}

fn check(file: &ChainFile, generators: &[Element], lister: &Lister<'_>) -> Result<Report, Unsound> {
    let (chain, ambient) = (file.chain(), lister.ambient);
    let plan = Plan::decode(&chain).map_err(Fault::from)?;
    (chain.check_generators(ambient, generators)).map_err(Fault::from)?;
    let stated = usize::from(chain.body().table_lines_per_answer);
    let found = plan.table_lines_per_answer();
    if stated < found {
        return Err(Fault::LineBound { stated, found }.into());
    }
    if plan.table.lines().len() + chain.stored_elements() > lister.capacity {
        return Err(Fault::TooLarge("the chain's elements").into());
    }
    let (values, identity) = (plan.table.evaluate(ambient, generators), ambient.identity());
    let element = |value: &Option<u16>| value.map_or(&identity, |v| &values[usize::from(v)]);
    let elements = |list: &List| list.iter().map(element).collect();
    let links: Vec<Link<'_>> = (plan.steps.iter().zip(step_costs(&chain)))
        .map(|((step, note), cost)| Link {
            step: step.map(elements),
            group: elements(&note.group),
            subgroup: elements(&note.subgroup),
            subgroup_order: note.subgroup_order,
            cost,
        })
        .collect();

    let mut steps = Vec::new();
    let sizes = check_stages(lister, &links, generators, &mut steps)?;
    let stage_orders = check_orders(plan.order, &links, &sizes, &mut steps[0])?;
    lister.announce("verifying: sifting random members".into());
    let member_multiplications = steps.iter().map(|step| step.worst_multiplications).sum();
    Ok(Report {
        trial_sifts: trial::sift(
            file,
            (ambient, generators),
            lister.watch,
            member_multiplications,
        )?,
        group: plan.group,
        chain: plan.name,
        order: plan.order,
        stage_orders,
        steps,
        worst_case: WorstCase::of(&chain),
        member_multiplications,
    })
}

/// Returns the number of states that each stage starts with, where they were listed.
fn check_stages(
    lister: &Lister<'_>,
    links: &[Link<'_>],
    generators: &[Element],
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
    centralisers::check(lister, &mut levels, &starts, &extras)?;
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
