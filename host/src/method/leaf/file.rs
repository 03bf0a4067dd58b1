//! The method for a chain file that the user gave.

use super::built_in;
use super::chain::Fitted;
use crate::chain::file::ChainFile;
use crate::error::Pass;
use crate::method::node::{Node, Task};

const METHOD: &str = "chain file";

pub(in crate::method) fn find(task: &Task<'_>, file: &ChainFile) -> Result<Node, Pass> {
    file.check_group(task.settings.group.as_deref())?;
    let is_tied = file.chain().is_stabiliser_chain();
    if is_tied && task.settings.black_box {
        let reason =
            "a stabiliser chain looks at points or vectors, which the option `black_box` forbids";
        return Err(Pass::NotMine(reason.into()));
    }
    task.afford(12)?;
    let fault = match Fitted::checked(task, file.clone()) {
        Err(Pass::NotMine(fault)) => fault,
        fitted => return Ok(fitted?.into_node(task, METHOD)?),
    };
    // A chain in a built-in group's standard generators serves any generators of that group.
    if let Some(group) = file.known_group() {
        let recognised = built_in::confirm(task, group)?;
        if !recognised.is_as_given() {
            return recognised.into_node(task, Some(file.clone()), METHOD);
        }
    }
    let tie = match is_tied {
        true => ", and a stabiliser chain serves one representation only",
        false => "",
    };
    Err(Pass::NotMine(format!(
        "the generators do not correspond to those that the chain was built for: {fault}{tie}; \
         leave out the option `chain`, or make one for them with `groupsift chain build`"
    )))
}
