//! The method for any other group in black-box mode: the builder's search for a chain.

use super::solver::{Found, Kind};
use super::task::Task;
use crate::builder::{Request, build};
use crate::error::Error;

pub(super) fn find(task: &Task<'_>) -> Result<Result<Found, Option<String>>, Error> {
    if !task.settings.black_box {
        return Ok(Err(None));
    }
    let request = Request {
        seed: task.settings.seed,
        ..Request::default()
    };
    let file = build((task.ambient, task.generators), &request, task.watch).map_err(|error| {
        Error::Limit(format!(
            "--black-box allows only a black-box chain, and {error}"
        ))
    })?;
    let proved = file.chain().is_deterministic();
    let found = task.sifting(task.store(file, task.generators)?, None, Kind::BlackBox)?;
    Ok(Ok(Found { proved, ..found }))
}
