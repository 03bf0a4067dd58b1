//! The method for any other group in black-box mode: the builder's search for a chain.

use super::chain::Fitted;
use crate::builder::{Request, build};
use crate::error::{Error, Pass};
use crate::method::node::{Node, Standing, Task};

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let request = Request {
        seed: task.settings.seed,
        ..Request::default()
    };
    let file = build(task.group, &request, task.watch).map_err(|error| {
        Error::Limit(format!(
            "the option `black_box` allows only a black-box chain, and {error}"
        ))
    })?;
    // The builder has verified the chain, but a randomised one only by samples.
    let standing = match file.chain().is_deterministic() {
        true => Standing::Proved,
        false => Standing::Sampled,
    };
    Ok(Fitted::new(task, file, standing)?.into_node(task, "black-box chain")?)
}
