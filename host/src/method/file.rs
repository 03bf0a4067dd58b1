//! The method for a chain file that the user gave.

use super::built_in;
use super::solver::Found;
use super::task::{Choice, Task};
use crate::chain::catalogue;
use crate::chain::file::ChainFile;
use crate::error::Error;

pub(super) fn find(task: &Task<'_>) -> Result<Result<Found, String>, Error> {
    let Choice::File(file) = &task.settings.chain else {
        return Ok(Err(String::new()));
    };
    file.check_group(task.settings.group.as_deref())?;
    let fault = match task.prepare(file.clone(), task.generators) {
        Err(Error::Generators(fault)) => fault,
        stored => return task.sifting(stored?, None).map(Ok),
    };
    // A chain in a built-in group's standard generators serves any generators of that group.
    let chain = file.chain();
    if let Ok(best) = ChainFile::built_in(chain.group(), None)
        && best.chain().conditions().eq(chain.conditions())
    {
        let best = built_in::confirm(task, catalogue::find(chain.group())?)?;
        if best.standard.is_some() {
            return best.with_chain(task, file.clone()).map(Ok);
        }
    }
    Err(Error::Generators(format!(
        "the generators do not correspond to those that the chain was built for: {fault}; \
         make a chain for them with `groupsift chain build`"
    )))
}
