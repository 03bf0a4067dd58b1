//! The records of a chain file, format 1. `docs/chain-files.md` specifies the bytes.
//!
//! The file format is stable. These types are not: they are public only for the `groupsift`
//! crate, which writes chains.

mod body;
mod step;

pub use body::{Body, IDENTITY, MAGIC, VERSION, checksum, encode};
pub(crate) use body::{MAX_RANDOMISED, MAX_SHUFFLED, Records};
pub use step::{
    Branch, Corrections, Fraction, Optional, Pool, Search, Single, Span, Step, Targets, Test, Tries,
};
