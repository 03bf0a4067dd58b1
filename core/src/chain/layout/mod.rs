//! The records of a chain file. `docs/chain-files.md` specifies the bytes.
//!
//! The file format is stable. These types are not: they are public only for the `groupsift`
//! crate, which writes chains.

mod body;
mod orbit;
mod reader;
mod step;

pub use body::{Body, IDENTITY, MAGIC, RESTART_FACTORS, VERSION_1, VERSION_2, checksum, encode};
pub(crate) use body::{MAX_RANDOMISED, MAX_SHUFFLED, Records};
pub use orbit::{Node, Orbit};
pub(crate) use reader::Reader;
pub use step::{
    Branch, Corrections, Dihedral, Fraction, Optional, Pool, Search, Single, Span, Step, Targets,
    Test, Tries,
};
