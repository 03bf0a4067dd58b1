//! The ways to get from generators to a [`Node`], and the proofs behind its answers. It may use
//! `recognise`, `builder`, `verify` and `stabilisers`.

mod leaf;
pub(crate) mod node;
pub(crate) mod packing;
pub(crate) mod proof;
mod split;
pub(crate) mod task;

use leaf::{black_box, built_in, classical, file, giant, stabiliser};
use node::Node;
use task::{Choice, Method, Task};

use crate::error::{Error, Pass};

/// The methods, in the order in which they are tried.
const METHODS: [Method; 4] = [
    built_in::find,
    giant::find,
    classical::find,
    stabiliser::find,
];

/// Those that look at no point or vector.
const BLACK_BOX_METHODS: [Method; 2] = [built_in::find, black_box::find];

/// Returns a node for the group. If the user named a chain or a group, no other method is tried.
pub(crate) fn find(task: &Task<'_>) -> Result<Node, Error> {
    let settings = task.settings;
    let found = match (&settings.chain, &settings.group) {
        (Choice::File(chain), _) => file::find(task, chain),
        (Choice::BuiltIn(Some(_)), _) | (_, Some(_)) => built_in::find_named(task),
        _ if packing::is_needed(task.generators) => packing::find(task, first_that_works),
        _ => first_that_works(task),
    };
    found.map_err(Pass::into_error)
}

/// Returns the node of the first method that finds one, or else all that the methods have learnt.
fn first_that_works(task: &Task<'_>) -> Result<Node, Pass> {
    let methods = match task.settings.black_box {
        true => &BLACK_BOX_METHODS[..],
        false => &METHODS,
    };
    let mut learnt = Vec::new();
    for method in methods {
        match task
            .watch
            .run(|_| method(task))
            .unwrap_or_else(|stop| Err(stop.into()))
        {
            Err(Pass::NotApplicable) => continue,
            Err(Pass::NotMine(fact) | Pass::Beyond(Error::Limit(fact))) => learnt.push(fact),
            found => return found,
        }
        if task.watch.is_expired() {
            learnt.extend(task.watch.check().err().map(|limit| limit.to_string()));
            break;
        }
    }
    learnt.dedup_by(|next, last| last.ends_with(&**next));
    let learnt = learnt.join("; ");
    Err(Error::Limit(format!("this group is out of reach: {learnt}")).into())
}
