//! Runs `groupsift chain`.

use std::process::Command;

use serde_json::Value;

/// What a run of the tool left.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON in {self:?}"))
    }
}

/// Runs `groupsift chain` with the words of `line`, and then `more`, as its arguments.
pub fn chain(line: &str, more: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_groupsift"));
    let output = command
        .arg("chain")
        .args(line.split(' '))
        .args(more)
        .output()
        .unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Returns one object for each built-in chain.
pub fn built_in_chains() -> Vec<Value> {
    let list = chain("list --format json", &[]).out;
    list.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// Returns the arguments that choose a chain of that list.
pub fn choice(listed: &Value) -> String {
    let [group, chain] = ["group", "chain"].map(|key| listed[key].as_str().unwrap());
    format!("--group {group} --chain {chain}")
}

/// Returns the path of a file in the reference data.
pub fn data(path: &str) -> String {
    format!("{}/../../shared/data/{path}", env!("CARGO_MANIFEST_DIR"))
}
