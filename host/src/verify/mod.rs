//! Checks a chain with no help from the tool that made it. `docs/chains.md` gives the argument.
//!
//! A *state* is what a step's test looks at: `a^g`, or `g` itself in a stage that has no `a`.
//! It may use `stabilisers`, and nothing of the builder.

mod centralisers;
mod cost;
mod fault;
mod link;
mod listing;
mod membership;
mod reduction;
mod report;
mod sample;
mod search;
mod share;
mod stage;
mod stages;
#[cfg(test)]
mod tests;
mod trees;
mod trial;

pub(crate) use cost::WorstCase;
use fault::Fault;
pub(crate) use fault::Unsound;
use link::Values;
use listing::Lister;
pub(crate) use report::{ReductionReport, Report, StepReport};
pub(crate) use share::{Ratio, Share};
use stages::Stages;
pub(crate) use trees::verify_trees;

use crate::algebra::generators::Generated;
use crate::chain::file::ChainFile;
use crate::chain::plan::Plan;
use crate::limits::Watch;

/// Checks the black-box chain in `file`, which is written in these generators. The limit on memory
/// is for one list of elements, and a few exist at a time.
pub(crate) fn verify(
    file: &ChainFile,
    group: &Generated,
    watch: &Watch,
) -> Result<Report, Unsound> {
    let lister = Lister::new(&group.ambient, watch);
    let verdict = check(file, group, &lister);
    (lister
        .stopped
        .into_inner()
        .map_or_else(|| watch.check(), Err))
    .map_err(Fault::from)?;
    verdict
}

fn check(file: &ChainFile, group: &Generated, lister: &Lister<'_>) -> Result<Report, Unsound> {
    let (
        chain,
        Generated {
            ambient,
            generators,
        },
    ) = (file.chain(), group);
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
    let values = Values::new(&plan, ambient, generators);
    let (stages, reduction) = if chain.is_reduction() {
        let (stages, report) = reduction::check(file, &plan, &values, group, lister)?;
        (stages, Some(report))
    } else {
        let links = values.links(&plan, &chain, 0);
        let stages = Stages::check(lister, &links, generators, plan.order, false)?;
        (stages, None)
    };
    drop(values);
    stages.check_sizes(&plan)?;
    lister.announce("verifying: sifting random members".into());
    let worst = stages.steps.iter().map(|step| step.worst_multiplications);
    let member_multiplications = worst.sum::<Option<u64>>().filter(|_| reduction.is_none());

    Ok(Report {
        trial_sifts: trial::sift(file, group, lister.watch, member_multiplications)?,
        group: plan.group,
        chain: plan.name,
        order: plan.order,
        stage_orders: stages.orders,
        steps: stages.steps,
        worst_case: WorstCase::of(&chain),
        member_multiplications,
        reduction,
    })
}
