//! What a failed sift proves. It proves non-membership only if every member sifts, which is shown
//! when the first element fails, so that members pay nothing for it.

use super::leaf::stabiliser;
use super::node::{Inputs, Node, Standing};
use super::task::Task;
use crate::error::Error;
use crate::limits::Watch;
use crate::stabilisers::Stabilisers;
use crate::verify::verify;

/// What stands behind a node's order, and so behind each element that fails in it.
#[derive(Debug)]
pub(crate) enum Proof {
    /// Every member sifts.
    Complete,
    /// This proved node has the last word on an element that fails.
    Instead(Box<Node>),
    /// No proof is within reach, but there is good evidence for what the text says.
    Assuming(String),
    /// No proof is within reach, for the reason that the text gives.
    Missing(String),
}

impl Node {
    /// Proves the order of the group of `task`, for which the node was found.
    ///
    /// Sims' test on a stabiliser chain is tried first. Failing that, a black-box chain is verified
    /// in this representation.
    pub(crate) fn prove(&self, task: &Task<'_>) -> Proof {
        let task = &task.in_group(self.inputs.as_ref().map_or(task.group, |x| &x.group));
        let chain = self.solver.chains().map(|chains| chains.running);
        let is_black_box = match self.standing {
            Standing::Proved => return Proof::Complete,
            Standing::Assumed => return self.assumption(),
            Standing::LowerBound => false,
            Standing::Sampled => chain.is_none_or(|file| !file.chain().is_stabiliser_chain()),
        };
        let share = if is_black_box { 0.5 } else { 1.0 };
        let limit = match task
            .watch
            .until(share)
            .run(|watch| self.by_stabilisers(task, watch))
            .flatten()
        {
            Ok(proof) => return proof,
            Err(limit) if is_black_box => limit,
            Err(limit) => {
                return Proof::Missing(format!(
                    "the stabiliser chain is not proved complete: {limit}"
                ));
            }
        };
        // The verification of a reduction takes samples, so it would prove nothing.
        let exact = chain.filter(|file| !file.chain().is_reduction());
        match exact.and_then(|file| task.watch.run(|watch| verify(file, task.group, watch)).ok()) {
            Some(Ok(report)) if report.is_exact() => Proof::Complete,
            Some(Err(unsound)) if !unsound.is_limit() => Proof::Missing(format!(
                "the chain does not fit these generators ({unsound}), \
                 and no stabiliser chain was found: {limit}"
            )),
            _ => self.assumption(),
        }
    }

    fn by_stabilisers(&self, task: &Task<'_>, watch: &Watch) -> Result<Proof, Error> {
        let running = self.solver.chains().map(|chains| chains.running);
        let chain = Stabilisers::proved(task.group, running, watch, task.settings.seed)?;
        if self.standing == Standing::LowerBound && chain.order_from(0) == self.identity.order {
            return Ok(Proof::Complete);
        }
        let proved = stabiliser::prepare(task, chain)?;
        Ok(Proof::Instead(Box::new(match &self.inputs {
            Some(inputs) => proved.within(Inputs::clone(inputs)),
            None => proved,
        })))
    }

    fn assumption(&self) -> Proof {
        let claim = match &self.identity.name {
            Some(name) => format!("the generators generate {name}"),
            None => "the chain fits these generators".into(),
        };
        Proof::Assuming(claim + ", as their element orders and random sifts suggest")
    }
}
