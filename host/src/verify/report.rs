//! What the verification of a sound chain found.

use serde::Serialize;

use super::cost::WorstCase;
use super::share::{Ratio, Share};

/// The figures of a sound chain.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Report {
    pub(crate) group: String,
    pub(crate) chain: String,
    pub(crate) order: u128,
    /// For each stage, the order of its group.
    pub(crate) stage_orders: Vec<u128>,
    pub(crate) steps: Vec<StepReport>,
    /// For a deterministic chain, the bounds that hold for every element.
    pub(crate) worst_case: Option<WorstCase>,
    /// For a deterministic chain, the sum of the steps' dearest states.
    pub(crate) member_multiplications: Option<u64>,
    pub(crate) trial_sifts: usize,
    /// If the first step reduces to the centraliser of an involution, `steps` are the later ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) reduction: Option<ReductionReport>,
}

/// The figures of a reduction to the centraliser of an involution.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct ReductionReport {
    pub(crate) stated_p: Ratio,
    /// The share of the rounds that succeed.
    pub(crate) p: Share,
    pub(crate) centraliser_order: u128,
    /// Each fact that was taken from the ATLAS of Finite Groups.
    pub(crate) literature: Vec<String>,
    /// Where the literature is silent, so many random elements of the centraliser were sifted.
    pub(crate) centraliser_samples: usize,
}

/// The figures of one step.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct StepReport {
    /// Counted from 1.
    pub(crate) step: usize,
    /// How many states can reach the step, if they were listed.
    pub(crate) states: Option<usize>,
    /// How many can leave it.
    pub(crate) results: usize,
    /// The number of orbits of `L_i` on those: the paper's `|T_i|`.
    pub(crate) classes: usize,
    pub(crate) stated_p: Ratio,
    pub(crate) p: Share,
    /// For a sampled step, the share of the results in a class of the size that the orders imply.
    pub(crate) implied_p: Option<Ratio>,
    pub(crate) stated_p0: Option<Ratio>,
    /// The least share of telling orders in any `⟨K, x⟩`.
    pub(crate) p0: Option<Share>,
    /// Whether every `⟨K, x⟩` was listed, and not just the one with the least share.
    pub(crate) p0_is_exact: bool,
    pub(crate) subgroup_order: u128,
    pub(crate) subgroup_listed: bool,
    pub(crate) worst_multiplications: Option<u64>,
}

impl Report {
    /// Tells whether nothing was sampled, so that the chain is proved sound.
    pub(crate) fn is_exact(&self) -> bool {
        let is_exact = |step: &StepReport| step.p.is_exact() && step.p0_is_exact;
        self.reduction.is_none() && self.steps.iter().all(is_exact)
    }
}
