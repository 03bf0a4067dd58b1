//! What the verification of a sound chain found.

use std::fmt;

use serde::Serialize;

use super::cost::WorstCase;
use super::share::{Ratio, Share};
use crate::chain::show::columns;

/// The figures of a sound chain. It displays as a table, with notes on all that was sampled.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Report {
    pub(super) group: String,
    pub(super) chain: String,
    pub(super) order: u128,
    /// For each stage, the order of its group.
    pub(crate) stage_orders: Vec<u128>,
    pub(crate) steps: Vec<StepReport>,
    /// For a deterministic chain, the bounds that hold for every element.
    pub(super) worst_case: Option<WorstCase>,
    /// For a deterministic chain, the sum of the steps' dearest states.
    pub(super) member_multiplications: Option<u64>,
    pub(super) trial_sifts: usize,
}

/// The figures of one step.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct StepReport {
    /// Counted from 1.
    pub(super) step: usize,
    /// How many states can reach the step, if they were listed.
    pub(super) states: Option<usize>,
    /// How many can leave it.
    pub(super) results: usize,
    /// The number of orbits of `L_i` on those: the paper's `|T_i|`.
    pub(crate) classes: usize,
    pub(super) stated_p: Ratio,
    pub(super) p: Share,
    /// For a sampled step, the share of the results in a class of the size that the orders imply.
    pub(super) implied_p: Option<Ratio>,
    pub(super) stated_p0: Option<Ratio>,
    /// The least share of telling orders in any `⟨K, x⟩`.
    pub(super) p0: Option<Share>,
    /// Whether every `⟨K, x⟩` was listed, and not just the one with the least share.
    pub(super) p0_is_exact: bool,
    pub(super) subgroup_order: u128,
    pub(super) subgroup_listed: bool,
    pub(super) worst_multiplications: Option<u64>,
}

impl Report {
    /// Tells whether nothing was sampled, so that the chain is proved sound.
    pub(crate) fn is_exact(&self) -> bool {
        let is_exact = |step: &StepReport| step.p.is_exact() && step.p0_is_exact;
        self.steps.iter().all(is_exact)
    }
}

impl StepReport {
    fn row(&self) -> Vec<String> {
        let or_dash = |text: Option<String>| text.unwrap_or_else(|| "-".into());
        let brief = |share: Share| match share {
            Share::Exact(ratio) => ratio.to_string(),
            Share::Sampled { .. } => "sampled".into(),
        };
        vec![
            self.step.to_string(),
            or_dash(self.states.map(|states| states.to_string())),
            self.results.to_string(),
            self.classes.to_string(),
            self.subgroup_order.to_string(),
            self.stated_p.to_string(),
            brief(self.p),
            or_dash(self.stated_p0.map(|p0| p0.to_string())),
            or_dash(self.p0.map(brief)),
        ]
    }

    fn write_notes(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let step = self.step;
        if !self.p.is_exact() {
            writeln!(
                f,
                "Step {step}: the class is too large to list. p is {}.",
                self.p
            )?;
        }
        if let Some(implied) = self.implied_p {
            writeln!(
                f,
                "Step {step}: the states found and the stated order imply p = {implied}."
            )?;
        }
        if let (Some(p0), false) = (self.p0, self.p0_is_exact) {
            writeln!(
                f,
                "Step {step}: a group <K, x> is too large to list. p0 is {p0}."
            )?;
        }
        if !self.subgroup_listed {
            writeln!(
                f,
                "Step {step}: L_i is too large to list. Only its generators were checked."
            )?;
        }
        Ok(())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heads = [
            "step",
            "states",
            "results",
            "|T_i|",
            "|L_i|",
            "stated p",
            "true p",
            "stated p0",
            "true p0",
        ];
        let mut rows = vec![heads.map(String::from).to_vec()];
        rows.extend(self.steps.iter().map(StepReport::row));
        writeln!(f, "{}\n", columns(&rows).join("\n"))?;
        for step in &self.steps {
            step.write_notes(f)?;
        }
        let orders: Vec<_> = self.stage_orders.iter().map(u128::to_string).collect();
        let basis = match self.steps.iter().all(|step| step.states.is_some()) {
            true => "proved by Sims' test",
            false => "the first as stated, and Sims' test only on a sample",
        };
        writeln!(
            f,
            "Orders of the stages' groups: {} ({basis}).",
            orders.join(", ")
        )?;
        if let (Some(worst), Some(member)) = (self.worst_case, self.member_multiplications) {
            writeln!(
                f,
                "Worst case: {worst}; for a member, at most {member} multiplications."
            )?;
        }
        writeln!(
            f,
            "{} random members were sifted and their programs checked.",
            self.trial_sifts
        )?;
        let basis = match self.is_exact() {
            true => "nothing was sampled",
            false => "in part by sampling",
        };
        write!(f, "{} {} is sound ({basis}).", self.group, self.chain)
    }
}
