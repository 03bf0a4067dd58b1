//! The method for the groups from SL(d, q) to GL(d, q), and for Sp(d, q) and its similarities, in
//! their natural representation and in any basis.
//!
//! A power of a random element is a transvection. Its conjugates are known by two vectors, so that
//! thousands can be looked at, and only those that are kept cost lines. They make the row
//! operations of an elimination. That these were constructed is the proof of the group's order.

mod form;
mod linear;
mod multiples;
mod quotient;
mod root_group;
mod steinberg;
mod symplectic;
mod transvection;

use transvection::Conjugates;

use crate::algebra::space::Space;
use crate::error::Pass;
use crate::method::node::{Node, Task};

/// With no more 1-spaces than this, a stabiliser chain is quicker. For a part of a split it is the
/// second number, since its presentation counts too.
const FEW_POINTS: [usize; 2] = [5000, 1000];

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let few = FEW_POINTS[usize::from(task.is_part)];
    let space = Space::of(task.ambient).filter(|space| space.one_spaces() > few);
    let space = space.ok_or(Pass::NotApplicable)?;
    let pass = |fact: &str| Pass::NotMine(fact.to_owned());
    task.afford(100)?;
    let mut conjugates = Conjugates::find(task, &space)?.ok_or_else(|| {
        pass("no transvection was found, so it seems to contain neither SL nor Sp")
    })?;
    match symplectic::find(task, &mut conjugates)? {
        Some(node) => Ok(node),
        None => linear::find(task, &mut conjugates)?.ok_or_else(|| {
            pass("it has transvections, but they seem to generate neither SL nor Sp")
        }),
    }
}
