//! The ways to get from generators to a [`Node`], and the proofs behind its answers. It may use
//! `recognise`, `builder`, `verify` and `stabilisers`.

mod factors;
mod leaf;
pub(crate) mod node;
pub(crate) mod packing;
mod proof;
pub(crate) mod settings;
mod split;

use leaf::{black_box, built_in, centralisers, classical, file, giant, stabiliser};
use node::{Method, Node, Task};
use settings::{Choice, Settings, Splits};
use split::{SPLITS, independent, residues};

use crate::algebra::generators::Generated;
use crate::element::Ring;
use crate::error::{Error, Pass};
use crate::limits::Watch;

/// The methods that know a group whole.
const LEAVES: [Method; 3] = [built_in::find, giant::find, classical::find];

/// The same with a stabiliser chain if the group is small, in the order in which they are tried. Then come
/// the [`SPLITS`], centralisers, and a stabiliser chain of any size.
const FIRST: [Method; 5] = [
    built_in::find,
    giant::find_likely,
    classical::find,
    stabiliser::find_small,
    giant::find_unlikely,
];

/// Returns the task for the `group` that the user has given.
pub(crate) fn task<'a>(group: &'a Generated, settings: &'a Settings, watch: &'a Watch) -> Task<'a> {
    Task {
        group,
        ambient: &group.ambient,
        generators: &group.generators,
        settings,
        watch,
        any_method,
        is_part: false,
        is_assumed: false,
    }
}

/// Returns a node for the group. If the user named a chain or a group, no other method is tried.
pub(crate) fn find(task: &Task<'_>) -> Result<Node, Error> {
    let settings = task.settings;
    let found = match (&settings.chain, &settings.group) {
        (Choice::File(chain), _) => file::find(task, chain),
        (Choice::BuiltIn(Some(_)), _) | (_, Some(_)) => built_in::find_named(task),
        _ => any_method(task).map_err(|pass| match pass {
            Pass::OutOfReach(facts) => {
                Error::Limit(format!("this group is out of reach: {facts}")).into()
            }
            other => other,
        }),
    };
    found.map_err(Pass::into_error)
}

fn any_method(task: &Task<'_>) -> Result<Node, Pass> {
    if !packing::is_needed(task.generators) {
        return first_that_works(task);
    } else if task.settings.splits != Splits::Never && !task.settings.black_box {
        match independent::find(task) {
            Err(Pass::NotApplicable) => {}
            found => return found,
        }
    }
    packing::find(task, first_that_works)
}

/// Returns the node of the first method that finds one, or else all that the methods have learnt.
fn first_that_works(task: &Task<'_>) -> Result<Node, Pass> {
    let last: &[Method] = &[stabiliser::find];
    let is_modular = matches!(task.ambient.shape().ring(), Some(Ring::Residues(_)));
    let lists: &[&[Method]] = match task.settings.splits {
        // These look at no point or vector.
        _ if task.settings.black_box => &[&[built_in::find, black_box::find]],
        Splits::Never if is_modular => &[last],
        _ if is_modular => &[&[residues::find], last],
        Splits::Only(classical::METHOD) if !task.is_part => &[&[classical::find_any]],
        Splits::Only(centralisers::METHOD) if !task.is_part => &[&[centralisers::find_any]],
        Splits::ByCost | Splits::Only(_) => &[&FIRST, &SPLITS, &[centralisers::find], last],
        Splits::Never => &[&LEAVES, last],
        Splits::Always | Splits::Unaided => &[&SPLITS, &LEAVES, &[centralisers::find], last],
    };
    let mut learnt = Vec::new();
    for method in lists.iter().copied().flatten() {
        let attempt = task.watch.run(|_| method(task));
        match attempt.unwrap_or_else(|stop| Err(stop.into())) {
            Err(Pass::NotApplicable) => {}
            Err(Pass::NotMine(fact) | Pass::Beyond(Error::Limit(fact))) => learnt.push(fact),
            // No other method makes a part easier, and what they saw of the whole is beside the point.
            found => return found,
        }
        if task.watch.is_expired() {
            learnt.extend(task.watch.check().err().map(|limit| limit.to_string()));
            break;
        }
    }
    learnt.dedup_by(|next, last| last.ends_with(&**next));
    Err(Pass::OutOfReach(learnt.join("; ")))
}
