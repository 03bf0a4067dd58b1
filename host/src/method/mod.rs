//! The ways to get from generators to a prepared sift, one in each file or folder, and the proofs
//! behind their answers. It may use `recognise`, `builder`, `verify` and `stabilisers`.

mod black_box;
mod built_in;
mod classical;
mod cover;
mod direct;
mod file;
mod giant;
pub(crate) mod proof;
mod sifting;
pub(crate) mod solver;
mod stabiliser;
pub(crate) mod task;

use solver::Found;
use task::Task;

use crate::error::Error;

/// A method passes, with what it has learnt if anything; or fails, because of a limit or of what
/// the user asked for; or prepares the sift.
type Method = fn(&Task<'_>) -> Result<Result<Found, Option<String>>, Error>;

/// The methods, in the order in which they are tried.
const METHODS: [Method; 6] = [
    file::find,
    built_in::find,
    black_box::find,
    giant::find,
    classical::find,
    stabiliser::find,
];

/// Returns the result of the first method that takes the group.
pub(crate) fn find(task: &Task<'_>) -> Result<Found, Error> {
    let mut learnt = Vec::new();
    for method in METHODS {
        match method(task) {
            Ok(Ok(found)) => return Ok(found),
            Ok(Err(fact)) => learnt.extend(fact),
            Err(Error::Limit(limit)) => {
                learnt.push(limit);
                break;
            }
            Err(error) => return Err(error),
        }
    }
    Err(Error::Limit(format!(
        "this group is out of reach: {}",
        learnt.join("; ")
    )))
}
