//! What a group is made of: its composition factors, and the tree of its splits.

use std::fmt;

use num_bigint::BigUint;

use super::front::Sifter;
use crate::method;
use crate::method::node::{BY_CONSTRUCTION, Content, Node, Part, Standing, Verdict};
use crate::recognise::names::brief;

/// A composition factor. See [`Sifter::factors`]. It prints as `A5^3`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// Such as `C2`, `A100`, `PSL(10,7)` or `M24`. It is `None` for a section that was not taken apart.
    pub name: Option<String>,
    /// Its order.
    pub order: BigUint,
    /// How many times it occurs.
    pub count: usize,
}

/// A group with the parts that it was split into. See [`Sifter::tree`]. It prints with one line for each.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tree {
    /// What it is to the group above it, such as `on 10 blocks of 100 points`. It is empty at the top.
    pub role: String,
    /// How many parts in a row are just like this.
    pub count: usize,
    /// How its elements are sifted, such as `blocks` or `giant`.
    pub method: &'static str,
    /// Its order, which is the product of those of its parts.
    pub order: BigUint,
    /// A name such as `S100` or `C2^499`, if one is known.
    pub name: Option<String>,
    /// Whether the order is proved.
    pub proved: bool,
    /// What proves it, or else what is assumed or missing.
    pub proof: String,
    /// From the top down, each a quotient of what those before it leave. A leaf has none.
    pub parts: Vec<Self>,
}

impl Sifter {
    /// Returns the composition factors, the largest first. Those of a part that runs a stabiliser
    /// chain come from a search for normal subgroups, which gets two seconds in all.
    ///
    /// ```
    /// let group = groupsift::Group::new(["(1,2,3,4,5)".parse()?, "(1,2)(6,7,8)".parse()?])?;
    /// let factors = Vec::from_iter(group.sifter().factors().iter().map(|x| x.to_string()));
    /// assert_eq!(factors, ["A5", "C3", "C2"]);
    /// # Ok::<(), groupsift::Error>(())
    /// ```
    pub fn factors(&self) -> Vec<Factor> {
        let (node, watch) = (self.proved_node(), self.brief_watch());
        let found = node.composition(&method::task(&self.group, &self.settings, &watch));
        let factor = |((order, name), count)| Factor { name, order, count };
        found.0.into_iter().rev().map(factor).collect()
    }

    /// Tells whether those `factors` are proved. Ones that a search has found are not.
    pub(crate) fn are_proved(&self, factors: &[Factor]) -> bool {
        self.identity().1.is_none()
            && self.proved_node().knows_factors()
            && factors.iter().all(|factor| factor.name.is_some())
    }

    /// Returns the tree of the group's splits. The first call proves it, within the limits.
    pub fn tree(&self) -> Tree {
        Tree::of(self.proved_node(), Some(&self.proof().verdict))
    }
}

impl Tree {
    fn of(node: &Node, verdict: Option<&Verdict>) -> Self {
        let mut parts = Vec::from_iter(node.solver.parts().iter().map(Self::of_part));
        parts.dedup_by(|next, first| {
            let count = std::mem::replace(&mut first.count, 1);
            let is_same = next == first;
            first.count = count + usize::from(is_same);
            is_same
        });
        let proof = match verdict.cloned().or_else(|| node.evident_verdict()) {
            Some(Verdict::Proved(how)) => Ok(how.to_owned()),
            Some(other) => Err(other.caveat().unwrap_or_default()),
            None if node.standing == Standing::Assumed => Err("it is assumed".into()),
            None => Err("no proof of its own was tried".into()),
        };
        Self {
            role: String::new(),
            count: 1,
            method: node.method,
            order: node.identity.order.clone(),
            name: node.identity.name.clone(),
            proved: proof.is_ok(),
            proof: proof.unwrap_or_else(|caveat| caveat),
            parts,
        }
    }

    fn of_part(part: &Part<'_>) -> Self {
        let (role, order, name) = (part.role.clone(), part.order(), part.name());
        match part.content {
            Content::Node { child, .. } => Self {
                role,
                order,
                name,
                ..Self::of(&child.node, child.verdict.as_ref())
            },
            Content::Vectors { .. } => Self {
                role,
                count: 1,
                method: "echelon form",
                order,
                name,
                proved: true,
                proof: BY_CONSTRUCTION.into(),
                parts: Vec::new(),
            },
        }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, indent: usize) -> fmt::Result {
        write!(f, "{:indent$}", "")?;
        if self.count > 1 {
            write!(f, "{} times, ", self.count)?;
        }
        if !self.role.is_empty() {
            write!(f, "{}: ", self.role)?;
        }
        if let Some(name) = &self.name {
            write!(f, "{name}, ")?;
        }
        let proved = if self.proved {
            "proved by"
        } else {
            "not proved:"
        };
        writeln!(
            f,
            "order {} [{}; {proved} {}]",
            brief(&self.order),
            self.method,
            self.proof
        )?;
        (self.parts.iter()).try_for_each(|part| part.write(f, indent + 2))
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}

impl fmt::Display for Factor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) if self.count > 1 && name.contains(' ') => write!(f, "({name})")?,
            Some(name) => f.write_str(name)?,
            None => write!(f, "(a group of order {})", brief(&self.order))?,
        }
        match self.count {
            1 => Ok(()),
            count => write!(f, "^{count}"),
        }
    }
}
