//! `groupsift new`: a firmware project for one group and one board.

use std::path::PathBuf;

use clap::Args;

use super::console::{Failure, note};
use super::emit::Content;
use crate::emit::{Board, Project, write_rust, write_rust_words};

#[derive(Debug, Args)]
#[command(after_help = "\
In the project, `cargo run --release` flashes the board, and `cargo emulate` runs it in QEMU.

Example:
  groupsift new solver --gens cube.g --board microbit")]
pub(super) struct Arguments {
    /// The project's folder, which must be new or empty.
    folder: PathBuf,
    /// The board.
    #[arg(long, value_enum, default_value = "microbit")]
    board: Board,
    /// Give straight-line programs, which serve any group, in place of moves.
    #[arg(long)]
    programs: bool,
    /// Give moves, as is the default.
    #[arg(long, hide = true, conflicts_with = "programs")]
    words: bool,
    #[command(flatten)]
    content: Content,
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    let Arguments {
        folder,
        board,
        content,
        ..
    } = arguments;
    let mut project = Project::new(&folder, board)?;
    let has_programs = arguments.programs || content.source.chain.is_some() && !arguments.words;
    if has_programs && content.asks_for_words() {
        return Err("--programs and --chain cannot go with the options for words".into());
    } else if has_programs {
        project.group = write_rust(&content.chain()?)?;
    } else {
        let words = content.words(board.flash_for_tables())?;
        project.group = write_rust_words(&words)?;
        project.make_room_for(&words);
    }
    project.write()?;
    note(format_args!(
        "The project is in {}. Its README.md says how to run it.",
        folder.display()
    ));
    Ok(())
}
