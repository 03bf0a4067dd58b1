//! The composition factors of a node: those of its parts, those that a leaf knows, or else those
//! that a stabiliser chain shows.

use std::ptr;

use num_bigint::BigUint;

use super::node::{Content, Node, Part, Task};
use super::settings::{Settings, Splits};
use super::split;
use crate::algebra::primes::primes_of;
use crate::recognise::composition::Composition;
use crate::recognise::names::Core;

impl Node {
    /// Returns the factors of the group of `task`. A part whose time runs out stays one factor.
    pub(crate) fn composition(&self, task: &Task<'_>) -> Composition {
        let (order, mut all) = (&self.identity.order, Composition::default());
        let parts = self.solver.parts();
        let task = &task.on_inputs(self.packed.as_ref());
        match &self.identity.core {
            Core::Cyclic(primes) => {
                for (prime, &count) in primes {
                    all.add_cyclic(prime.clone(), count as usize);
                }
            }
            Core::Simple(name, simple) => {
                all.add(simple.clone(), Some(name.clone()), 1);
                for (prime, count) in primes_of(usize::try_from(order / simple).unwrap_or(1)) {
                    all.add_cyclic(prime.into(), count as usize);
                }
            }
            Core::Unknown if parts.is_empty() => match task.watch.run(|_| self.search(task)) {
                Ok(Some(found)) => all = found,
                _ => all.add(order.clone(), None, 1),
            },
            Core::Unknown => {}
        }
        let is_same = |one: &Content<'_>, other: &Content<'_>| match (one, other) {
            (Content::Node { child: x, .. }, Content::Node { child: y, .. }) => ptr::eq(*x, *y),
            _ => false,
        };
        for run in parts.chunk_by(|x, y| is_same(&x.content, &y.content)) {
            match run[0].content {
                Content::Vectors { prime, rank } => all.add_cyclic(prime.into(), rank),
                Content::Node { child, surplus } => {
                    let mut own = child.node.composition(&task.in_part(&child.group));
                    for (prime, count) in primes_of(surplus as usize) {
                        own.remove_cyclic(prime, count as usize);
                    }
                    if own.order() != run[0].order() {
                        own = Composition::default();
                        own.add(run[0].order(), None, 1);
                    }
                    for ((order, name), count) in own.0 {
                        all.add(order, name, count * run.len());
                    }
                }
            }
        }
        all
    }

    /// Tells whether the factors follow from the methods that took the group, with no random search.
    pub(crate) fn knows_factors(&self) -> bool {
        let parts = self.solver.parts();
        let knows = |part: &Part<'_>| match part.content {
            Content::Vectors { .. } => true,
            Content::Node { child, .. } => child.node.knows_factors(),
        };
        match self.identity.core {
            Core::Unknown => !parts.is_empty() && parts.iter().all(knows),
            _ => true,
        }
    }

    /// Finds the factors of a leaf that does not know them. It is first split after all, if it can
    /// be, since its parts have shorter chains.
    fn search(&self, task: &Task<'_>) -> Option<Composition> {
        let is_whole = |order: &BigUint| *order == self.identity.order;
        if task.settings.splits != Splits::Always {
            let settings = &Settings {
                splits: Splits::Always,
                black_box: false,
                ..task.settings.clone()
            };
            let task = &Task { settings, ..*task };
            if let Ok(node) = task.part(task.group, Some(split::any))
                && is_whole(&node.identity.order)
            {
                return Some(node.composition(task));
            }
        }
        let found = Composition::of(task.group, task.settings.seed, task.watch).ok();
        found.filter(|found| is_whole(&found.order()))
    }
}
