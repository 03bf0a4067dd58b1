//! `groupsift new`. `tests/install` builds and runs a project, from the installed tool.

use std::fs;

use crate::common::M11;
use crate::support::{Folder, boards};

#[test]
fn a_project_names_nothing_outside_its_folder_and_overwrites_nothing() {
    let folder = Folder::new();
    folder.file("gens", M11);
    folder
        .tool("new mine --gens gens --board stm32f405", "")
        .ending(0);
    let read = |path: &str| fs::read_to_string(folder.path(&format!("mine/{path}"))).unwrap();
    assert!(!(read("Cargo.toml") + &read("groupsift-core/Cargo.toml")).contains("../"));
    assert!(read("group.rs").contains("IS_SHORTEST: bool = true"));
    folder
        .tool("new mine --gens gens", "")
        .assert_refused("not empty");
    folder
        .tool("new gens --gens gens", "")
        .assert_refused("gens");
    folder
        .tool("new other --gens gens --programs --any-power", "")
        .assert_refused("cannot go with");
    folder
        .tool("new other --gens missing", "")
        .assert_refused("missing");
    assert_eq!(folder.files(), 2);
}

/// The server's images are checked against probe-rs under these names.
#[test]
#[ignore = "needs the images"]
fn each_project_flashes_the_chip_of_its_board() {
    let folder = Folder::new();
    folder.file("gens", M11);
    for board in boards() {
        folder
            .tool(
                &format!("new {0} --gens gens --programs --board {0}", board.name),
                "",
            )
            .ending(0);
        let config =
            fs::read_to_string(folder.path(&format!("{}/.cargo/config.toml", board.name))).unwrap();
        assert!(
            config.contains(&format!("probe-rs run --chip {}\"", board.chip)),
            "{config}"
        );
    }
}
