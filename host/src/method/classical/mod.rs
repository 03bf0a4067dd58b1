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
mod symplectic;
mod transvection;

use transvection::Conjugates;

use super::solver::Found;
use super::task::Task;
use crate::algebra::space::Space;
use crate::error::Error;

/// With no more lines than this in the space, a stabiliser chain is quicker.
const FEW_LINES: usize = 5000;

/// Above this dimension not even a program over GF(2) has room.
const LARGEST_DIMENSION: usize = 600;

pub(super) fn find(task: &Task<'_>) -> Result<Result<Found, Option<String>>, Error> {
    let lines = |space: &Space| space.size() / usize::from(space.field.order() - 1);
    let Some(space) = Space::of(task.ambient).filter(|space| lines(space) > FEW_LINES) else {
        return Ok(Err(None));
    };
    let pass = |fact: &str| Ok(Err(Some(fact.to_owned())));
    if space.dimension > LARGEST_DIMENSION {
        return pass(
            "in this dimension, SL and Sp would need more than the 65,534 lines of a program",
        );
    }
    task.afford(100)?;
    let Some(mut conjugates) = Conjugates::find(task, &space)? else {
        return pass("no transvection was found, so it seems to contain neither SL nor Sp");
    };
    if let Some(found) = symplectic::find(task, &mut conjugates)? {
        return Ok(Ok(found));
    }
    match linear::find(task, &mut conjugates)? {
        Some(found) => Ok(Ok(found)),
        None => pass("it has transvections, but they seem to generate neither SL nor Sp"),
    }
}
