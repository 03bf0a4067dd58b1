//! A step as the verifier sees it.

use std::ops::Range;

use groupsift_core::Chain;
use groupsift_core::chain::layout::Step;
use rustc_hash::FxHashMap;

use super::cost::{StepCost, step_costs};
use crate::algebra::mover::Action;
use crate::chain::plan::{List, Plan};
use crate::element::{Ambient, Element};
use crate::program::lines::Value;

/// The order up to which a subgroup is listed although the argument can do without.
pub(super) const LARGEST_SUBGROUP: usize = 500_000;

pub(super) type Elements<'a> = Vec<&'a Element>;

/// A step and its note, with their elements evaluated.
pub(super) struct Link<'a> {
    pub(super) step: Step<Elements<'a>>,
    pub(super) group: Elements<'a>,
    pub(super) subgroup: Elements<'a>,
    pub(super) subgroup_order: u128,
    pub(super) cost: StepCost,
}

impl Link<'_> {
    /// Returns how the step's elements move its states.
    pub(super) fn action(&self) -> Action {
        match self.step.conjugate.is_empty() {
            true => Action::Multiplication,
            false => Action::Conjugation,
        }
    }
}

/// The elements that a plan names.
pub(super) struct Values(pub(super) FxHashMap<Value, Element>);

impl Values {
    pub(super) fn new(plan: &Plan, ambient: &Ambient, generators: &[Element]) -> Self {
        let named = [vec![None], Self::named(plan, 0)].concat();
        let elements = plan.table.values_of(&named, ambient, generators);
        Self(named.into_iter().zip(elements).collect())
    }

    /// Returns, ascending, the values that the steps from the `first` on name.
    pub(super) fn named(plan: &Plan, first: usize) -> List {
        let mut named = Vec::new();
        for (step, note) in &plan.steps[first..] {
            step.map(|list| named.extend(list));
            note.map(|list| named.extend(list));
        }
        named.sort_unstable();
        named.dedup();
        named
    }

    pub(super) fn list(&self, list: &List) -> Elements<'_> {
        list.iter().map(|value| &self.0[value]).collect()
    }

    /// Returns the steps from the `first` on.
    pub(super) fn links(&self, plan: &Plan, chain: &Chain<'_>, first: usize) -> Vec<Link<'_>> {
        let steps = plan.steps.iter().zip(step_costs(chain)).skip(first);
        let links = steps.map(|((step, note), cost)| {
            let mut step = step.map(|list| self.list(list));
            step.branch
                .iter_mut()
                .for_each(|branch| branch.to -= first as u16);
            Link {
                step,
                group: self.list(&note.group),
                subgroup: self.list(&note.subgroup),
                subgroup_order: note.subgroup_order,
                cost,
            }
        });
        links.collect()
    }
}

/// Returns the indices of each stage's steps.
pub(super) fn stages(links: &[Link<'_>]) -> Vec<Range<usize>> {
    let mut start = 0;
    let stages = links.chunk_by(|x, y| x.step.conjugate == y.step.conjugate);
    let range = |stage: &[Link<'_>]| {
        start += stage.len();
        start - stage.len()..start
    };
    stages.map(range).collect()
}
