//! Runs `groupsift chain`.

use std::process::Command;

use serde_json::Value;

use crate::common::TOOL;
pub use crate::common::{Run, data};

/// Runs `groupsift chain` with the words of `line`, and then `more`, as its arguments.
pub fn chain(line: &str, more: &[&str]) -> Run {
    let mut command = Command::new(TOOL);
    Run::of(command.arg("chain").args(line.split(' ')).args(more), b"")
}

/// Returns one object for each built-in chain.
pub fn built_in_chains() -> Vec<Value> {
    chain("list --format json", &[]).json()
}

/// Returns the arguments that choose a chain of that list.
pub fn choice(listed: &Value) -> String {
    let [group, chain] = ["group", "chain"].map(|key| listed[key].as_str().unwrap());
    format!("--group {group} --chain {chain}")
}
