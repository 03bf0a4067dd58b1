//! `groupsift` command: show.

use clap::Args;

use super::Failure;

#[derive(Debug, Args)]
pub(super) struct Arguments {}

/// Returns whether the answer was yes.
pub(super) fn run(_: &Arguments) -> Result<bool, Failure> {
    Err("this command is not built yet".into())
}
