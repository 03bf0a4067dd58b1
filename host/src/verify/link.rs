//! A step as the verifier sees it.

use std::ops::Range;

use groupsift_core::chain::layout::Step;

use super::cost::StepCost;
use crate::element::Element;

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
    pub(super) fn conjugates(&self) -> bool {
        !self.step.conjugate.is_empty()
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
