//! The ways to get from generators to a prepared chain, one in each file. It may use `recognise`,
//! `builder` and `verify`.

mod built_in;
mod file;
mod sifting;
pub(crate) mod solver;
pub(crate) mod task;

use solver::Found;
use task::Task;

use crate::error::Error;

/// A method says why the group is not its own, fails because of a limit or of what the user asked
/// for, or prepares the sift.
type Method = fn(&Task<'_>) -> Result<Result<Found, String>, Error>;

/// The methods, in the order in which they are tried.
const METHODS: [Method; 2] = [file::find, built_in::find];

/// Returns the result of the first method that takes the group.
pub(crate) fn find(task: &Task<'_>) -> Result<Found, Error> {
    let mut learnt = String::new();
    for method in METHODS {
        match method(task)? {
            Ok(found) => return Ok(found),
            Err(reason) => learnt = reason,
        }
    }
    Err(Error::Generators(learnt))
}
