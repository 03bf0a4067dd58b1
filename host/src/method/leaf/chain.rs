//! The node of a chain, which core's sift runs. It is compiled for each way to hold elements.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use groupsift_core::chain::layout::Test;
use groupsift_core::element::BitMatrices16;
use groupsift_core::{Counting, GroupAction, Outcome};
use rand_core::SeedableRng;

use crate::algebra::random::{Dice, RandomElements};
use crate::chain::file::ChainFile;
use crate::chain::stored::{Stored, sift};
use crate::element::{Ambient, Element};
use crate::error::{Error, Pass};
use crate::method::node::{Chains, Node, Sifted, Solver, Standing, Task, Workspace};
use crate::program::substitution::Substitution;
use crate::recognise::names::{Core, Identity};
use crate::recognise::presentation;

/// If the chain's group is a proper subgroup, a random element sifts with probability at most
/// 1/2. This catches most wrong generators early; the proof comes when an element fails.
const CHECKS: usize = 16;

/// A chain with its elements, for generators that satisfy its conditions.
pub(super) struct Fitted {
    pub(super) stored: Stored<Element>,
    pub(super) standing: Standing,
    /// See [`Chains::portable`]. It is `None` if it is the stored one.
    pub(super) portable: Option<ChainFile>,
}

impl Fitted {
    /// Evaluates the elements of `file` in the generators, if those satisfy its conditions.
    pub(super) fn new(task: &Task<'_>, file: ChainFile, standing: Standing) -> Result<Self, Pass> {
        Ok(Self {
            stored: Stored::new(file, task.group, task.settings.epsilon, task.watch)?,
            standing,
            portable: None,
        })
    }

    /// The same for a chain that was not made for these generators. They must also satisfy a
    /// presentation of its group, or else random products of them must sift.
    pub(super) fn checked(task: &Task<'_>, file: ChainFile) -> Result<Self, Pass> {
        let mut fitted = Self::new(task, file, Standing::Sampled)?;
        let file = fitted.stored.file();
        if presentation::completes_conditions(file, task.group) {
            fitted.standing = Standing::Proved;
            return Ok(fitted);
        } else if presentation::is_beyond_proof(file, task.ambient) {
            fitted.standing = Standing::Assumed;
        }
        let mut random = RandomElements::unmixed(task.ambient, task.generators, task.settings.seed);
        random.mix(task.watch)?;
        // A reduction sifts three elements for each.
        let checks = CHECKS.div_ceil(if file.chain().is_reduction() { 3 } else { 1 });
        let products = (0..checks).map(|_| random.element());
        match fitted
            .stored
            .first_outsider(task.ambient, products, task.watch)?
        {
            None => Ok(fitted),
            Some(_) => Err(Pass::NotMine("a product of them does not sift".into())),
        }
    }

    /// Returns the node, which sifts in the element type that fits a register where one does.
    pub(super) fn into_node(self, task: &Task<'_>, method: &'static str) -> Result<Node, Error> {
        let Self {
            stored,
            standing,
            portable,
        } = self;
        let named = portable.as_ref().unwrap_or(stored.file());
        let identity = Identity {
            order: stored.file().order(),
            name: named.known_group().map(|group| group.name.to_owned()),
            core: named.known_group().map_or(Core::Unknown, |group| {
                Core::Simple(group.name.to_owned(), group.order.into())
            }),
        };
        let solver: Box<dyn Solver> = match task.ambient.small() {
            Some(group) => {
                let small = stored.map(|x| x.as_small().copied(), task.settings.epsilon)?;
                Box::new(Sifting::new(group, small, portable))
            }
            None => Box::new(Sifting::new(task.ambient.clone(), stored, portable)),
        };
        Ok(Node {
            method,
            identity,
            standing,
            inputs: None,
            packed: None,
            solver,
        })
    }
}

/// A group in which the host's elements can be sifted.
trait Holder: GroupAction<Element: 'static> + Clone {
    fn view(g: &Element) -> Option<&Self::Element>;
}

impl Holder for Ambient {
    #[inline]
    fn view(g: &Element) -> Option<&Element> {
        Some(g)
    }
}

impl Holder for BitMatrices16 {
    #[inline]
    fn view(g: &Element) -> Option<&Self::Element> {
        g.as_small()
    }
}

#[derive(Debug)]
struct Sifting<G, E: Clone + 'static> {
    group: G,
    stored: Stored<E>,
    portable: Option<ChainFile>,
    is_randomised: bool,
    /// What it means if the sift runs out of tries.
    undecided: Sifted,
}

impl<G, E: Clone> Sifting<G, E> {
    fn new(group: G, stored: Stored<E>, portable: Option<ChainFile>) -> Self {
        let chain = stored.prepared().chain();
        let is_randomised = !chain.is_deterministic();
        // A reduction that knows no bound on the element orders cannot tell an outsider by its order.
        let undecided = match chain.steps().next().map(|step| step.test) {
            Some(Test::Dihedral(test)) if !test.is_bound => Sifted::GaveUp,
            _ => Sifted::Undecided,
        };
        Self {
            group,
            stored,
            portable,
            is_randomised,
            undecided,
        }
    }

    fn meaning(&self, outcome: Outcome) -> Sifted {
        match outcome {
            Outcome::Undecided => self.undecided,
            Outcome::NotMember => Sifted::Failed,
            Outcome::Member => Sifted::Member,
        }
    }
}

impl<G: Holder<Element = E>, E: Clone> Solver for Sifting<G, E>
where
    Self: Debug + Send + Sync + UnwindSafe + RefUnwindSafe,
{
    fn solve(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        let Some(g) = G::view(g) else {
            return Ok(Sifted::Failed);
        };
        let prepared = self.stored.prepared();
        if work.scratch.len() < self.stored.scratch_len {
            work.scratch.resize(self.stored.scratch_len, 0);
        }
        let (program, scratch) = (work.answer.begin_fixed(), &mut work.scratch[..]);
        let outcome = if let Some((multiplications, comparisons)) = &mut work.counts {
            let (group, dice) = (
                Counting::new(self.group.clone()),
                &mut Dice::seed_from_u64(seed),
            );
            let outcome = prepared.sift(&group, g, dice, program, scratch);
            *multiplications += group.multiplications();
            *comparisons += group.comparisons();
            outcome
        } else {
            let seed = self.is_randomised.then_some(seed);
            sift(prepared, &self.group, g, seed, (program, scratch))
        };
        Ok(self.meaning(outcome?))
    }

    fn contains(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        let (prepared, g) = (self.stored.prepared(), &*g.dense());
        match G::view(g).filter(|_| prepared.chain().is_stabiliser_chain()) {
            Some(g) => Ok(self.meaning(prepared.test_stabilisers(
                &self.group,
                g,
                work.answer.begin_fixed(),
            )?)),
            None => self.solve(g, seed, work),
        }
    }

    fn chains(&self) -> Option<Chains<'_>> {
        let running = self.stored.file();
        let portable = self.portable.as_ref().unwrap_or(running);
        Some(Chains { running, portable })
    }

    fn relators(&self, _: &Task<'_>) -> Result<Option<Substitution>, Error> {
        Ok((self.chains()).and_then(|chains| presentation::relators(chains.portable)))
    }
}
