//! The method for a chain file that the user gave.

use super::built_in;
use super::solver::{Found, Kind};
use super::task::{Choice, Task};
use crate::error::Error;

pub(super) fn find(task: &Task<'_>) -> Result<Result<Found, Option<String>>, Error> {
    let Choice::File(file) = &task.settings.chain else {
        return Ok(Err(None));
    };
    file.check_group(task.settings.group.as_deref())?;
    let is_tied = file.chain().is_stabiliser_chain();
    if is_tied && task.settings.black_box {
        let reason = "a stabiliser chain looks at points or vectors, which --black-box forbids";
        return Err(Error::Generators(reason.into()));
    }
    task.afford(12)?;
    let fault = match task.prepare(file.clone(), task.generators) {
        Err(Error::Generators(fault)) => fault,
        stored => return task.sifting(stored?, None, Kind::File).map(Ok),
    };
    // A chain in a built-in group's standard generators serves any generators of that group.
    if let Some(group) = file.known_group() {
        let best = built_in::confirm(task, group)?;
        if !best.is_as_given() {
            return best
                .with_chain(task, Some(file.clone()), Kind::File)
                .map(Ok);
        }
    }
    let tie = if is_tied {
        ", and a stabiliser chain serves one representation only"
    } else {
        ""
    };
    Err(Error::Generators(format!(
        "the generators do not correspond to those that the chain was built for: {fault}{tie}; \
         leave out --chain, or make one for them with `groupsift chain build`"
    )))
}
