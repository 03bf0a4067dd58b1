//! What a failed sift proves. It proves non-membership only if every member sifts, which is shown
//! when the first element fails, so that members pay nothing for it.

use super::leaf::{built_in, stabiliser};
use super::node::{
    BY_BOUNDS, BY_CONSTRUCTION, Child, Inputs, Node, Proof, Sifted, Standing, TRIES, Task, Verdict,
    Workspace,
};
use super::settings::Splits;
use super::split;
use crate::chain::file::ChainFile;
use crate::error::Error;
use crate::limits::Watch;
use crate::program::lines::Append;
use crate::program::substitution::Substitution;
use crate::recognise::modules;
use crate::recognise::names::Core;
use crate::stabilisers::Stabilisers;
use crate::verify::verify;

const SIMS: Verdict = Verdict::Proved("Sims' test");

/// With so many base points, the parts of a group are quicker to prove than the whole.
const LONG_BASE: usize = 25;

/// A built-in reduction is verified on the known matrices: its later steps sift the whole centraliser.
fn is_known_module(file: &ChainFile, task: &Task<'_>) -> bool {
    let is_known = |_: &Watch| modules::is_known(file.chain().group(), task.group);
    file.is_built_in() && file.chain().is_reduction() && task.watch.run(is_known).unwrap_or(false)
}

impl Child {
    /// Proves this part of the group of `task`, unless that has been tried. Tells whether the proof has
    /// put another node in its place.
    pub(super) fn prove(&mut self, task: &Task<'_>) -> bool {
        if self.verdict.is_some() {
            return false;
        }
        let Proof { instead, verdict } = self.node.prove(&task.in_part(&self.group));
        self.verdict = Some(verdict);
        let Some(proved) = instead else { return false };
        self.node = proved.into();
        true
    }
}

impl Node {
    /// Proves the order of the group of `task`, for which the node was found.
    ///
    /// A split is proved by its parts. For a leaf, Sims' test on a stabiliser chain is tried first.
    /// Failing that, a black-box chain is verified in this representation.
    pub(crate) fn prove(&self, task: &Task<'_>) -> Proof {
        if let Some(verdict) = self.evident_verdict() {
            return verdict.into();
        } else if let own = task.on_inputs(self.packed.as_ref())
            && let Some(mut proof) = self.solver.prove_by_parts(&own)
        {
            proof.instead = proof
                .instead
                .map(|node| self.replaced_by(*node, &self.packed).into());
            return proof;
        }
        let task = &task.on_inputs(self.inputs.as_ref());
        let chain = || self.solver.chains().map(|chains| chains.running);
        let shortcut = |watch: &_| self.shortcut(&Task { watch, ..*task });
        if let Ok(Some(reason)) = task.watch.until(0.25).run(shortcut) {
            return Verdict::Proved(reason).into();
        }
        let is_black_box = match self.standing {
            Standing::Assumed if chain().is_some_and(|file| is_known_module(file, task)) => {
                return Verdict::Proved("the matrices of its standard generators").into();
            }
            Standing::Assumed => return self.assumption(),
            Standing::Proved | Standing::LowerBound => false,
            Standing::Sampled => chain().is_none_or(|file| !file.chain().is_stabiliser_chain()),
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
                let reason = format!("the stabiliser chain is not proved complete: {limit}");
                return Verdict::Missing(reason).into();
            }
        };
        // The verification of a reduction takes samples, so it would prove nothing.
        let exact = chain().filter(|file| !file.chain().is_reduction());
        match exact.and_then(|file| task.watch.run(|watch| verify(file, task.group, watch)).ok()) {
            Some(Ok(report)) if report.is_exact() => {
                Verdict::Proved("the verification of its chain").into()
            }
            Some(Err(unsound)) if !unsound.is_limit() => Verdict::Missing(format!(
                "the chain does not fit these generators ({unsound}), \
                 and no stabiliser chain was found: {limit}"
            ))
            .into(),
            _ => self.assumption(),
        }
    }

    /// Returns the proof that the making of the node has given, if it has.
    pub(crate) fn evident_verdict(&self) -> Option<Verdict> {
        (self.standing == Standing::Proved).then(|| match self.solver.parts().is_empty() {
            true => Verdict::Proved(BY_CONSTRUCTION),
            false => Verdict::Proved(BY_BOUNDS),
        })
    }

    /// Returns what proves the order of a stabiliser chain of permutations sooner than Sims' test would.
    fn shortcut(&self, task: &Task<'_>) -> Option<&'static str> {
        let order = &self.identity.order;
        (self.standing == Standing::LowerBound && task.settings.splits == Splits::ByCost)
            .then_some(())?;
        task.generators[0].degree()?;
        if let Core::Simple(..) = self.identity.core {
            return built_in::is_presented(task, order).then_some("a presentation");
        } else if (1..LONG_BASE).contains(&self.solver.base(task.ambient).len()) {
            return None;
        }
        let split = task.part(task.group, Some(split::any)).ok()?;
        let Proof { instead, verdict } = split.prove(&task.in_part(task.group));
        let is_same = instead.as_deref().unwrap_or(&split).identity.order == *order;
        (is_same && matches!(verdict, Verdict::Proved(_))).then_some("a split into parts")
    }

    fn by_stabilisers(&self, task: &Task<'_>, watch: &Watch) -> Result<Proof, Error> {
        let base = self.solver.base(task.ambient);
        let chain = Stabilisers::proved(task.group, &base, watch, task.settings.seed)?;
        if self.standing == Standing::LowerBound && chain.order_from(0) == self.identity.order {
            return Ok(SIMS.into());
        }
        let proved = stabiliser::prepare(task, chain);
        Ok(Proof::instead(self.replaced_by(proved, &self.inputs), SIMS))
    }

    /// Makes a node that was `proved` for some `inputs` one for the generators. If the order has
    /// stood, so does what is known about the group.
    fn replaced_by(&self, mut proved: Self, inputs: &Option<Inputs>) -> Self {
        if proved.identity.order == self.identity.order {
            (proved.identity, proved.method) = (self.identity.clone(), self.method);
        }
        match inputs {
            Some(inputs) => proved.within(inputs.clone()),
            None => proved,
        }
    }

    /// Returns relators in the generators of `task` that define the group of this proved node. Where
    /// the method has none, they are the tests of a stabiliser chain, which may then prove the order too.
    pub(crate) fn presentation(
        &self,
        task: &Task<'_>,
    ) -> Result<(Substitution, Option<Verdict>), Error> {
        if self.standing == Standing::Assumed {
            return Err(Error::Limit(
                "a part has no presentation here, and no short orbit".into(),
            ));
        }
        let inputs = match self.solver.parts().is_empty() {
            true => self.inputs.as_ref(),
            false => self.packed.as_ref(),
        };
        let own = task.on_inputs(inputs);
        // A base shows that there is a chain, whose file then need not be written.
        let base = self.solver.base(own.ambient);
        let is_usable =
            self.standing == Standing::Proved || base.is_empty() && self.solver.chains().is_none();
        let (relators, verdict) = match is_usable.then(|| self.solver.relators(&own)).transpose()? {
            Some(Some(relators)) => (relators, None),
            _ => {
                let (relators, order) =
                    Stabilisers::presentation(own.group, &base, task.watch, task.settings.seed)?;
                let is_proved =
                    self.standing == Standing::LowerBound && order == self.identity.order;
                (relators, is_proved.then_some(SIMS))
            }
        };
        let Some(inputs) = inputs else {
            return Ok((relators, verdict));
        };
        // The generators are words in the inputs, too.
        let (mut all, work) = (
            inputs.substitution.clone().then(&relators),
            &mut Workspace::default(),
        );
        for (x, number) in task.generators.iter().zip(0..) {
            if !(0..TRIES).any(|seed| matches!(self.solve(x, seed, work), Ok(Sifted::Member))) {
                return Err(Error::Limit("a generator does not sift".into()));
            }
            let (program, letters) = (work.answer.program(), Vec::from_iter(0..all.table.inputs()));
            let value = all.table.call(program, &letters);
            let undo = all.table.invert(value);
            all.values.extend(all.table.multiply(undo, Some(number)));
        }
        Ok((all, verdict))
    }

    fn assumption(&self) -> Proof {
        let claim = match &self.identity.name {
            Some(name) => format!("the generators generate {name}"),
            None => "the chain fits these generators".into(),
        };
        Verdict::Assuming(claim + ", as their element orders and random sifts suggest").into()
    }
}
