//! The verifier's report as a table, with notes on all that was sampled.

use std::fmt;

use super::columns::columns;
use crate::verify::{ReductionReport, Report, Share, StepReport};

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

impl fmt::Display for ReductionReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (stated, p) = (self.stated_p, self.p);
        writeln!(
            f,
            "Step 1 reduces to the centraliser of an involution, whose conjugates were checked."
        )?;
        writeln!(
            f,
            "Step 1: the stated p of a round is {stated}, and the true one {p}."
        )?;
        let (order, samples) = (self.centraliser_order, self.centraliser_samples);
        write!(
            f,
            "The later steps are proved to sift a subgroup of it of order {order}"
        )?;
        match samples {
            0 => writeln!(f, ", which is all of it.")?,
            _ => writeln!(
                f,
                ". That this is all of it rests on {samples} random elements."
            )?,
        }
        match &self.literature[..] {
            [] => writeln!(f, "The group's order was not checked."),
            facts => writeln!(
                f,
                "Taken from the ATLAS of Finite Groups: {}.",
                facts.join("; ")
            ),
        }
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
        self.reduction
            .iter()
            .try_for_each(|reduction| reduction.fmt(f))?;
        let is_bound = (self.reduction.as_ref()).is_some_and(|x| x.centraliser_samples == 0);
        let basis = match self.steps.iter().all(|step| step.states.is_some()) {
            true if is_bound => "listed, and together they reach the centraliser's",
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
            false if is_bound => "in part by sampling and by the literature",
            false => "in part by sampling",
        };
        write!(f, "{} {} is sound ({basis}).", self.group, self.chain)
    }
}
