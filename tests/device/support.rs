//! The boards, their images, and the two tools.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use groupsift_core::wire;
use serde::Serialize;

use crate::common::TOOL;
pub use crate::common::{Folder, Run};

/// A line of the `[alias]` table in the firmware's cargo configuration.
pub struct Board {
    pub name: String,
    pub chip: String,
    pub image: PathBuf,
}

/// Each emulated board, and QEMU's name for it.
pub const EMULATED: [(&str, &str); 2] = [("microbit", "microbit"), ("stm32f405", "netduinoplus2")];

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn cargo_configuration() -> String {
    fs::read_to_string(root().join("firmware/.cargo/config.toml")).unwrap()
}

pub fn boards() -> Vec<Board> {
    let read = |line: &str| {
        let after = |key| line.split_once(key)?.1.split(['"', '\'']).next();
        let (name, target, chip) = (after("--bin=")?, after("--target=")?, after("--chip ")?);
        Some(Board {
            name: name.into(),
            chip: chip.into(),
            image: built(&format!("target/{target}/release/{name}")),
        })
    };
    cargo_configuration().lines().filter_map(read).collect()
}

pub fn image(board: &str) -> PathBuf {
    let found = boards().into_iter().find(|x| x.name == board);
    found.unwrap().image
}

fn built(path: &str) -> PathBuf {
    let path = root().join("firmware").join(path);
    assert!(path.exists(), "{path:?} is missing: run firmware/test");
    path
}

/// Returns `groupsift` with these arguments, which hold no spaces, in the repository's root.
pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(TOOL);
    command
        .args(arguments.split_whitespace())
        .current_dir(root());
    command
}

pub fn groupsift(arguments: &str) -> Run {
    Run::of(&mut command(arguments), b"")
}

pub fn inspect(command: &str, image: &Path, more: &[&str]) -> Run {
    let mut tool = Command::new(built("inspect/target/debug/groupsift-inspect"));
    Run::of(tool.arg(command).arg(image).args(more), b"")
}

/// Returns one of the repository's scripts, set to use the tools that are built already.
pub fn script(path: &str) -> Command {
    let mut command = Command::new(root().join(path));
    command
        .env("GROUPSIFT", TOOL)
        .env("INSPECT", built("inspect/target/debug/groupsift-inspect"));
    command
}

pub fn number(row: &serde_json::Value, key: &str) -> u64 {
    row[key].as_u64().unwrap()
}

/// Returns a file of a built-in group's generators, in the `folder`.
pub fn generators_of(group: &str, folder: &Folder) -> String {
    folder.file(
        group,
        groupsift(&format!("standardise --group {group}")).ending(0),
    )
}

pub fn frame(sequence: u8, message: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    wire::send(sequence, message, |piece| bytes.extend(piece)).unwrap();
    bytes
}

/// An intact frame of version 2, with sequence number 7.
pub const VERSION_2: [u8; 10] = [0, 3, 2, 7, 5, 187, 155, 132, 179, 0];
