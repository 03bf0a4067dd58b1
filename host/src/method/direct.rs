//! What the methods share that eliminate directly, and so need no chain.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use groupsift_core::program::Value;
use groupsift_core::{Error as CoreError, Outcome, ProgramView};

use super::solver::{Found, Kind, Solver, Workspace};
use super::task::Task;
use crate::algebra::table::{Table, longest_program};
use crate::chain::file::ChainFile;
use crate::element::Element;
use crate::error::Error;
use crate::recognise::names::Identity;
use crate::stabilisers::{Stabilisers, Storage};

/// Reduces elements to the identity by multiplying them by the values of a table.
pub(super) trait Eliminator:
    Debug + Send + Sync + UnwindSafe + RefUnwindSafe + 'static
{
    /// Returns the lines that [`eliminate`](Self::eliminate) needs room for.
    fn most_lines(&self) -> usize;

    /// Appends lines to `program`, whose inputs are the table's values. Returns the value of `g`,
    /// or why it has none.
    fn eliminate(
        &self,
        g: &Element,
        program: &mut ProgramView,
    ) -> Result<Result<Value, Outcome>, CoreError>;
}

#[derive(Debug)]
struct Direct<E> {
    eliminator: E,
    table: Box<ProgramView>,
    /// The chain of the trivial group, for callers who ask for one.
    file: ChainFile,
}

/// Says that the group was recognised, but that its programs are too long.
pub(super) fn too_long(identity: &Identity) -> Error {
    let name = identity.name.as_deref().unwrap_or("G");
    Error::Limit(format!(
        "it is {name}, whose elements need more than the 65,534 lines of a program"
    ))
}

impl Task<'_> {
    pub(super) fn direct(
        &self,
        (eliminator, lines): (impl Eliminator, Table),
        method: Kind,
        identity: Identity,
    ) -> Result<Found, Error> {
        if self.generators.len() + lines.lines().len() + eliminator.most_lines() >= 65_534 {
            return Err(too_long(&identity));
        }
        let mut table = longest_program();
        table.reset(lines.inputs());
        for &line in lines.lines() {
            table.push(line)?;
        }
        let name = identity.name.as_deref().unwrap_or("G");
        let trivial = Stabilisers::new(self.ambient, self.watch, &[], 0);
        let file = trivial.encode(name, self.generators.len(), Storage::Ample)?;
        Ok(Found {
            solver: Box::new(Direct {
                eliminator,
                table,
                file,
            }),
            standard: None,
            method,
            identity,
            proved: true,
            portable: None,
        })
    }
}

impl<E> Direct<E> {
    fn values(&self) -> usize {
        usize::from(self.table.inputs()) + self.table.len()
    }
}

impl<E: Eliminator> Solver for Direct<E> {
    fn file(&self) -> &ChainFile {
        &self.file
    }

    fn scratch_len(&self) -> usize {
        3 * self.values()
    }

    fn solve(&self, g: &Element, _: u64, work: &mut Workspace) -> Result<Outcome, CoreError> {
        work.program.reset(self.values() as u16);
        match self.eliminator.eliminate(g, &mut work.program)? {
            Ok(value) => work.program.set_output(value)?,
            Err(outcome) => return Ok(outcome),
        }
        let needed = 3 * (self.values() + work.program.len());
        work.scratch.resize(needed.max(work.scratch.len()), 0);
        work.program.prepend(&self.table, &mut work.scratch)?;
        Ok(Outcome::Member)
    }
}
