//! A firmware project that stands alone: the files of `host/project`, a group, and a copy of core.

use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::ValueEnum;

use super::words::WordTables;
use crate::error::Error;

/// The files that are copied as they are. `firmware/minimal` is built from the same ones.
macro_rules! files {
    ($($path:literal),*) => {
        [$(($path, include_str!(concat!("../../project/", $path)))),*]
    };
}

const FILES: [(&str, &str); 7] = files![
    "build.rs",
    "src/main.rs",
    "src/board.rs",
    "src/copy.rs",
    "src/debug_port.rs",
    "src/programs.rs",
    "src/words.rs"
];

/// The least bytes of the log, and what a move takes there beside its name.
const LEAST_LOG: usize = 1024;
const MOVE_BYTES: usize = 10;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Board {
    /// The BBC micro:bit v1: a Cortex-M0.
    #[value(alias = "microbit-v1")]
    Microbit,
    /// The BBC micro:bit v2: a Cortex-M4F, which QEMU does not have.
    MicrobitV2,
    /// Any board with an STM32F405RG: a Cortex-M4F.
    #[value(alias = "netduinoplus2")]
    Stm32f405,
}

impl Board {
    /// Returns its feature, its target, probe-rs's name for its chip, and its RAM.
    fn facts(self) -> (&'static str, &'static str, &'static str, usize) {
        match self {
            Self::Microbit => ("microbit", "thumbv6m-none-eabi", "nRF51822_xxAA", 16 << 10),
            Self::MicrobitV2 => (
                "microbit-v2",
                "thumbv7em-none-eabihf",
                "nRF52833_xxAA",
                128 << 10,
            ),
            Self::Stm32f405 => (
                "stm32f405",
                "thumbv7em-none-eabihf",
                "STM32F405RG",
                128 << 10,
            ),
        }
    }

    /// Returns the KiB that tables of words get by default, if that is more than usual.
    pub(crate) fn flash_for_tables(self) -> Option<u32> {
        match self {
            Self::Microbit => None,
            Self::MicrobitV2 => Some(448),
            Self::Stm32f405 => Some(960),
        }
    }
}

pub(crate) struct Project {
    folder: PathBuf,
    board: Board,
    /// The emitted file.
    pub(crate) group: String,
    log_bytes: usize,
}

impl Project {
    /// Fails if the `folder` holds anything.
    pub(crate) fn new(folder: &Path, board: Board) -> Result<Self, Error> {
        let fault = match fs::read_dir(folder).map(|mut entries| entries.next()) {
            Ok(Some(_)) => io::Error::other("the folder is not empty, and is left as it is"),
            Err(error) if error.kind() != io::ErrorKind::NotFound => error,
            _ => {
                return Ok(Self {
                    folder: folder.into(),
                    board,
                    group: String::new(),
                    log_bytes: LEAST_LOG,
                });
            }
        };
        Err(Error::Io {
            path: folder.into(),
            source: fault,
        })
    }

    /// Lets the log hold the longest of the `words`, as far as an eighth of the RAM does.
    pub(crate) fn make_room_for(&mut self, words: &WordTables) {
        let name = words.names.iter().map(String::len).max().unwrap_or(0);
        let bytes = LEAST_LOG / 2 + words.tables.longest * (MOVE_BYTES + name);
        self.log_bytes = bytes.next_power_of_two().min(self.board.facts().3 / 8);
    }

    /// Returns each file's path and content.
    fn files(&self) -> Vec<(String, Vec<u8>)> {
        let (feature, target, chip, _) = self.board.facts();
        // QEMU has no nRF52833. The other Cortex-M4F runs the same code, with flash at another address.
        let emulated = match self.board {
            Board::MicrobitV2 => Board::Stm32f405.facts().0,
            _ => feature,
        };
        let fill = |text: &str| {
            let log = self.log_bytes.to_string();
            let fields = [
                ("{board}", feature),
                ("{emulated}", emulated),
                ("{target}", target),
                ("{chip}", chip),
                ("{log}", &log),
            ];
            (fields.iter()).fold(text.to_owned(), |text, (name, value)| {
                text.replace(name, value)
            })
        };
        let manifest = include_str!("../../project/Cargo.toml.in")
            .replace("\"../../core\"", "\"groupsift-core\"")
            .replace(
                "default = [\"microbit\"]",
                &format!("default = [{feature:?}]"),
            );
        let made = [
            ("Cargo.toml", manifest),
            (
                "Cargo.lock",
                include_str!("../../project/Cargo.lock.in").into(),
            ),
            (
                ".cargo/config.toml",
                fill(include_str!("../../project/config.toml.in")),
            ),
            (".gitignore", "target/\n".into()),
            (
                "README.md",
                fill(include_str!("../../project/README.md.in")),
            ),
            ("group.rs", self.group.clone()),
        ];
        let own = made
            .into_iter()
            .chain(FILES.map(|(path, text)| (path, text.into())));
        let core = groupsift_core::SOURCE.iter().map(|&(path, bytes)| {
            let bytes = if path == "Cargo.toml" {
                on_its_own(&String::from_utf8_lossy(bytes)).into()
            } else {
                bytes.into()
            };
            (format!("groupsift-core/{path}"), bytes)
        });
        own.map(|(path, text)| (path.into(), text.into()))
            .chain(core)
            .collect()
    }

    pub(crate) fn write(&self) -> Result<(), Error> {
        for (path, bytes) in self.files() {
            let path = self.folder.join(path);
            let made = path.parent().map_or(Ok(()), fs::create_dir_all);
            made.and_then(|()| fs::write(&path, bytes))
                .map_err(|source| Error::Io { path, source })?;
        }
        Ok(())
    }
}

/// Returns core's `manifest` without what needs its workspace or its examples, from a checkout or a package.
fn on_its_own(manifest: &str) -> String {
    let package = format!(
        "[package]\nname = \"groupsift-core\"\nversion = \"{}\"\nedition = \"2024\"\n\n",
        env!("CARGO_PKG_VERSION")
    );
    let is_needed = |table: &&str| {
        ["features", "dependencies", "target"]
            .iter()
            .any(|x| table.starts_with(x))
    };
    let tables = manifest.split("\n[").filter(is_needed);
    tables.fold(package, |text, table| format!("{text}[{table}\n"))
}
