//! The node of a method that reduces an element to the identity directly, and so needs no chain.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::element::Element;
use crate::error::Error;
use crate::method::node::{Node, Sifted, Solver, Standing, Task, Workspace};
use crate::program::lines::{Program, Value};
use crate::program::substitution::Substitution;
use crate::recognise::names::Identity;

/// Reduces members to the identity by multiplying them by the values of a table.
pub(super) trait Eliminator:
    Debug + Send + Sync + UnwindSafe + RefUnwindSafe + 'static
{
    /// Tells whether `g` is a member, which takes no program. It may be sparse.
    fn contains(&self, g: &Element) -> bool;

    /// Appends lines to `program`, whose inputs are the table's values. Returns the value of `g`,
    /// or why it has none.
    fn eliminate(&self, g: &Element, program: &mut Program) -> Result<Value, Sifted>;

    /// Returns a presentation in the generators of `task`, in a program that goes on from the `table`.
    fn relators(&self, _: &Task<'_>, _table: Program) -> Result<Option<Substitution>, Error> {
        Ok(None)
    }
}

#[derive(Debug)]
struct Elimination<E> {
    eliminator: E,
    table: Program,
}

/// Returns the node of an `eliminator` and its `table`, whose making has proved the `identity`.
pub(super) fn node(
    method: &'static str,
    identity: Identity,
    eliminator: impl Eliminator,
    table: Program,
) -> Node {
    Node::leaf(
        method,
        identity,
        Standing::Proved,
        Elimination { eliminator, table },
    )
}

impl<E: Eliminator> Solver for Elimination<E> {
    fn solve(&self, g: &Element, _: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        let program = work.answer.begin(self.table.values());
        match self.eliminator.eliminate(g, program) {
            Ok(value) => program.set_output(value),
            Err(failure) => return Ok(failure),
        }
        work.answer.link(&self.table, |value| value);
        Ok(Sifted::Member)
    }

    fn relators(&self, task: &Task<'_>) -> Result<Option<Substitution>, Error> {
        self.eliminator.relators(task, self.table.clone())
    }

    fn contains(&self, g: &Element, _: u64, _: &mut Workspace) -> Result<Sifted, Error> {
        Ok(Sifted::of(self.eliminator.contains(g)))
    }
}
