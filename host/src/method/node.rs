//! What a method returns: a node, which knows its group's order and writes members as programs.
//! `proof.rs` adds what it can prove.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use groupsift_core::Outcome;

use crate::algebra::generators::Generated;
use crate::chain::file::ChainFile;
use crate::element::Element;
use crate::error::Error;
use crate::program::buffer::Buffer;
use crate::program::substitution::Substitution;
use crate::program::trace::Traced;
use crate::recognise::names::Identity;

/// A group, prepared for one element after another. It is a *leaf*, or a *split* into two nodes.
#[derive(Debug)]
pub(crate) struct Node {
    /// What users see as the method's name.
    pub(crate) method: &'static str,
    pub(crate) identity: Identity,
    pub(crate) standing: Standing,
    /// What the solver's programs are written in, unless that is the generators as they were given.
    pub(crate) inputs: Option<Inputs>,
    pub(crate) solver: Box<dyn Solver>,
}

/// What is known of a node's order before any time is spent on a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// The way in which the node was made proves it.
    Proved,
    /// It is the order of a subgroup, all of whose members the node solves.
    LowerBound,
    /// A chain states it, and random members have sifted.
    Sampled,
    /// The same, and no proof is within reach, so none is tried.
    Assumed,
}

/// Other generators of a node's group that suit its solver, such as standard generators.
#[derive(Clone, Debug)]
pub(crate) struct Inputs {
    pub(crate) group: Generated,
    pub(crate) substitution: Substitution,
}

impl Inputs {
    /// Keeps these elements, which were made from the generators of `given`.
    pub(crate) fn new(given: &Generated, elements: &[Traced<Element>]) -> Self {
        Self {
            group: given.with_generators(elements.iter().map(|x| x.value.clone()).collect()),
            substitution: Substitution::new(
                given.generators.len(),
                elements.iter().map(|x| &x.word),
            ),
        }
    }
}

/// What a solver found for one element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sifted {
    Member,
    /// It is no member, if the node's order is right.
    Failed,
    /// A randomised step ran out of tries.
    Undecided,
    /// The same, in a step that ends so for most outsiders. A proof may find a node that decides.
    GaveUp,
}

impl From<Sifted> for Outcome {
    /// Returns the outcome if the node's order is right.
    #[inline]
    fn from(sifted: Sifted) -> Self {
        match sifted {
            Sifted::Member => Self::Member,
            Sifted::Failed => Self::NotMember,
            Sifted::Undecided | Sifted::GaveUp => Self::Undecided,
        }
    }
}

/// The part of a node that depends on its method. Threads share it, and each brings a [`Workspace`].
pub(crate) trait Solver: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// If `g` is a member, leaves its program in `work`, written in the node's inputs. `g` is not
    /// sparse. `seed` starts any random numbers.
    fn solve(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Sifted, Error>;

    /// Gives the same answer, for any `g`, and need not leave a program.
    fn contains(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        self.solve(&g.dense(), seed, work)
    }

    /// Returns the chains of a leaf that runs one.
    fn chains(&self) -> Option<Chains<'_>> {
        None
    }

    /// Returns the node of the image, if this is a split.
    fn image(&self) -> Option<&Node> {
        None
    }

    /// Returns words in the inputs that are the identity. If the node is proved, they must be a
    /// presentation of its group.
    fn relators(&self) -> Option<Substitution> {
        None
    }
}

/// The chains of a leaf. They are the same, unless a built-in group has a quicker chain for this
/// one representation.
#[derive(Clone, Copy)]
pub(crate) struct Chains<'a> {
    pub(crate) running: &'a ChainFile,
    /// For a built-in group, it serves every representation.
    pub(crate) portable: &'a ChainFile,
}

/// One thread's buffers. They suit any node.
#[derive(Debug, Default)]
pub(crate) struct Workspace {
    pub(crate) answer: Buffer,
    pub(crate) scratch: Vec<u16>,
    /// If operations are counted, the multiplications and the comparisons so far.
    pub(crate) counts: Option<(u64, u64)>,
}

impl Node {
    /// If `g` is a member, leaves its program in `work`, written in the generators.
    #[inline]
    pub(crate) fn solve(
        &self,
        g: &Element,
        seed: u64,
        work: &mut Workspace,
    ) -> Result<Sifted, Error> {
        let sifted = self.solver.solve(&g.dense(), seed, work)?;
        if let (Sifted::Member, Some(inputs)) = (sifted, &self.inputs) {
            inputs.substitution.apply(&mut work.answer);
        }
        Ok(sifted)
    }

    /// Turns the node that was found for the elements of `outer` into one for the generators.
    pub(crate) fn within(mut self, outer: Inputs) -> Self {
        self.inputs = Some(match self.inputs {
            Some(inner) => Inputs {
                substitution: outer.substitution.then(&inner.substitution),
                group: inner.group,
            },
            None => outer,
        });
        self
    }
}
