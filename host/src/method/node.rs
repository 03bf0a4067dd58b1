//! What a method is given, and what it returns: a node, which knows its group's order and writes
//! members as programs. `proof.rs` adds what it can prove.

use std::fmt::{self, Debug};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use groupsift_core::Outcome;
use num_bigint::BigUint;

use super::settings::Settings;
use crate::algebra::generators::Generated;
use crate::chain::file::ChainFile;
use crate::element::{Ambient, Element};
use crate::error::{Error, Pass};
use crate::limits::Watch;
use crate::program::buffer::Buffer;
use crate::program::substitution::Substitution;
use crate::program::trace::Traced;
use crate::recognise::names::{Identity, brief};
use crate::stabilisers::Point;

/// A node with randomised steps gets so many tries at an element that must be decided.
pub(super) const TRIES: u64 = 8;

/// What proves an order with no test, as the tree of splits says it.
pub(crate) const BY_CONSTRUCTION: &str = "its construction";
pub(super) const BY_BOUNDS: &str = "its parts, which leave no room for more";

/// A way to prepare a group. It finds a node, or passes: the group is not of its kind, or is beyond
/// a limit.
pub(crate) type Method = fn(&Task<'_>) -> Result<Node, Pass>;

/// A group to prepare, within the limits of `watch`.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) group: &'a Generated,
    /// The group's two fields.
    pub(crate) ambient: &'a Ambient,
    pub(crate) generators: &'a [Element],
    pub(crate) settings: &'a Settings,
    pub(crate) watch: &'a Watch,
    /// The whole list of methods, to which a split hands its parts.
    pub(super) any_method: Method,
    /// Whether the group is such a part.
    pub(super) is_part: bool,
    /// Whether it serves a node whose order is assumed, so that no proof will be asked of it.
    pub(super) is_assumed: bool,
}

impl<'a> Task<'a> {
    /// Returns the same task for other generators of the group.
    pub(super) fn in_group(self, group: &'a Generated) -> Self {
        Self {
            group,
            ambient: &group.ambient,
            generators: &group.generators,
            ..self
        }
    }

    /// The same for a node's `inputs`, if it has any of its own.
    pub(super) fn on_inputs(self, inputs: Option<&'a Inputs>) -> Self {
        inputs.map_or(self, |inputs| self.in_group(&inputs.group))
    }

    /// Returns the task for a part of the group.
    pub(super) fn in_part(self, part: &'a Generated) -> Self {
        Self {
            is_part: true,
            ..self.in_group(part)
        }
    }

    /// Finds a node for a `part` of the group, by any method unless one is given.
    pub(super) fn part(self, part: &'a Generated, method: Option<Method>) -> Result<Node, Pass> {
        method.unwrap_or(self.any_method)(&self.in_part(part))
    }

    /// Fails unless there is memory for the generators, their copies and so many `more` elements.
    pub(super) fn afford(&self, more: usize) -> Result<(), Error> {
        let count = 3 * self.generators.len() + more;
        self.watch.afford(
            count * self.generators[0].dense().bytes(),
            "the generators and some random elements",
        )
    }
}

/// A group, prepared for one element after another. It is a *leaf*, or a *split* into parts.
#[derive(Debug)]
pub(crate) struct Node {
    /// What users see as the method's name.
    pub(crate) method: &'static str,
    pub(crate) identity: Identity,
    pub(crate) standing: Standing,
    /// What the solver's programs are written in, unless that is the generators as they were given.
    pub(crate) inputs: Option<Inputs>,
    /// The few generators that the node was found for, if the given ones were too many.
    pub(crate) packed: Option<Inputs>,
    pub(crate) solver: Box<dyn Solver>,
}

/// What is known of a node's order before any time is spent on a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// The way in which the node was made proves it.
    Proved,
    /// It is the order of a subgroup, all of whose members the node solves.
    LowerBound,
    /// A chain states it or the element orders suggest it, and random members have sifted.
    Sampled,
    /// The same, and no stabiliser chain is within reach, so none is tried.
    Assumed,
}

/// What stands behind a node's order, and so behind each element that fails in it.
#[derive(Debug)]
pub(crate) struct Proof {
    /// The node that the verdict is about, if that is another. It has the last word on an element
    /// that fails.
    pub(crate) instead: Option<Box<Node>>,
    pub(crate) verdict: Verdict,
}

#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    /// Every member sifts. The text says what shows that.
    Proved(&'static str),
    /// No proof is within reach, but there is good evidence for what the text says.
    Assuming(String),
    /// No proof is within reach, for the reason that the text gives.
    Missing(String),
}

impl Proof {
    pub(super) fn instead(node: Node, verdict: Verdict) -> Self {
        let instead = Some(Box::new(node));
        Self { instead, verdict }
    }
}

impl From<Verdict> for Proof {
    fn from(verdict: Verdict) -> Self {
        let instead = None;
        Self { instead, verdict }
    }
}

impl Verdict {
    /// Returns what is assumed or missing, unless this is a proof.
    pub(crate) fn caveat(&self) -> Option<String> {
        match self {
            Self::Proved(_) => None,
            Self::Assuming(assumption) => Some(format!("it is assumed that {assumption}")),
            Self::Missing(reason) => Some(reason.clone()),
        }
    }
}

/// One of the quotients of normal subgroups that a split has made of a group.
pub(crate) struct Part<'a> {
    /// What it is to the group, such as `on 10 blocks of 100 points`.
    pub(crate) role: String,
    pub(crate) content: Content<'a>,
}

pub(crate) enum Content<'a> {
    /// An elementary abelian group.
    Vectors { prime: u32, rank: usize },
    /// The group of a `child`, modulo a `surplus` of so many scalars.
    Node { child: &'a Child, surplus: u32 },
}

/// The group of a part, with the node that was found for it.
#[derive(Clone, Debug)]
pub(crate) struct Child {
    pub(crate) group: Arc<Generated>,
    pub(crate) node: Arc<Node>,
    /// Once a proof has been tried.
    pub(crate) verdict: Option<Verdict>,
}

impl Child {
    pub(super) fn new(group: Generated, node: Node) -> Self {
        Self {
            group: group.into(),
            node: node.into(),
            verdict: None,
        }
    }

    /// Returns what follows for a group of which this part has the `role`, if its verdict is no proof.
    pub(super) fn gap(&self, role: &str) -> Option<Verdict> {
        match self.verdict.as_ref()? {
            Verdict::Proved(_) => None,
            Verdict::Assuming(assumption) => {
                Some(Verdict::Assuming(format!("{role}, {assumption}")))
            }
            Verdict::Missing(reason) => Some(Verdict::Missing(format!("{role}, {reason}"))),
        }
    }
}

impl Part<'_> {
    pub(crate) fn order(&self) -> BigUint {
        match self.content {
            Content::Vectors { prime, rank } => BigUint::from(prime).pow(rank as u32),
            Content::Node { child, surplus } => &child.node.identity.order / surplus,
        }
    }

    pub(crate) fn name(&self) -> Option<String> {
        match self.content {
            Content::Vectors { prime, rank: 1 } => Some(format!("C{prime}")),
            Content::Vectors { prime, rank } => Some(format!("C{prime}^{rank}")),
            Content::Node { child, surplus } => {
                let rest = if surplus > 1 { " modulo scalars" } else { "" };
                Some(child.node.identity.name.clone()? + rest)
            }
        }
    }
}

impl fmt::Display for Part<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name().map_or(String::new(), |name| name + ", ");
        write!(f, "{}: {name}order {}", self.role, brief(&self.order()))
    }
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
    /// It is no member, whatever the order: it breaks a structure that the generators keep.
    Outside,
    /// A randomised step ran out of tries.
    Undecided,
    /// The same, in a step that ends so for most outsiders. A proof may find a node that decides.
    GaveUp,
}

impl Sifted {
    /// Returns the result of a sift that always decides.
    pub(super) fn of(is_member: bool) -> Self {
        if is_member {
            Self::Member
        } else {
            Self::Failed
        }
    }
}

impl From<Sifted> for Outcome {
    /// Returns the outcome if the node's order is right.
    #[inline]
    fn from(sifted: Sifted) -> Self {
        match sifted {
            Sifted::Member => Self::Member,
            Sifted::Failed | Sifted::Outside => Self::NotMember,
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

    /// Returns the name in those chains, which may be known before they are.
    fn group_name(&self) -> Option<&str> {
        Some(self.chains()?.portable.chain().group())
    }

    /// Returns the base of a leaf that runs a stabiliser chain in this `ambient` group.
    fn base(&self, ambient: &Ambient) -> Vec<Point> {
        (self.chains()).map_or_else(Vec::new, |chains| Point::base_of(chains.running, ambient))
    }

    /// Returns the node of the group modulo its scalars, if it is a cover of a built-in group.
    fn image(&self) -> Option<&Node> {
        None
    }

    /// Returns the parts of a split, from the top down.
    fn parts(&self) -> Vec<Part<'_>> {
        Vec::new()
    }

    /// Proves a split, for the group of `task` that it was found for.
    fn prove_by_parts(&self, _: &Task<'_>) -> Option<Proof> {
        None
    }

    /// Returns a presentation of a proved node, if the method has one. That of a leaf is in its inputs,
    /// and that of a split in its generators. They are those of `task`.
    fn relators(&self, _: &Task<'_>) -> Result<Option<Substitution>, Error> {
        Ok(None)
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
    /// A permutation as it is sifted, and the numbers of the factors that this takes.
    pub(crate) images: Vec<u16>,
    pub(crate) factors: Vec<u32>,
    /// If operations are counted, the multiplications and the comparisons so far.
    pub(crate) counts: Option<(u64, u64)>,
}

impl Node {
    /// Returns the node of a `solver` whose programs are written in the generators.
    pub(super) fn leaf(
        method: &'static str,
        identity: Identity,
        standing: Standing,
        solver: impl Solver + 'static,
    ) -> Self {
        Self {
            method,
            identity,
            standing,
            inputs: None,
            packed: None,
            solver: Box::new(solver),
        }
    }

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

    /// Returns this node, its [image](Solver::image), and so on.
    pub(crate) fn with_images(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |node| node.solver.image())
    }

    /// Returns the chains of the first of those that has any.
    pub(crate) fn first_chains(&self) -> Option<Chains<'_>> {
        self.with_images().find_map(|node| node.solver.chains())
    }

    /// Turns the node that was found for the elements of `outer` into one for the generators.
    pub(crate) fn within(mut self, outer: Inputs) -> Self {
        let composed = |inner: Option<Inputs>| match inner {
            Some(inner) => Inputs {
                substitution: outer.substitution.clone().then(&inner.substitution),
                group: inner.group,
            },
            None => outer.clone(),
        };
        (self.inputs, self.packed) = (Some(composed(self.inputs)), Some(composed(self.packed)));
        self
    }
}
