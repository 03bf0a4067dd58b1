//! Chains on the host: their files, and the tools that make, check and show them.

pub(crate) mod build;
pub(crate) mod conditions;
mod file;
mod length;
pub(crate) mod orbit;
pub(crate) mod plan;
pub(crate) mod recipe;
pub(crate) mod show;
pub(crate) mod table;
pub(crate) mod verify;

pub use file::ChainFile;
pub(crate) use file::{built_in_chains, folder_of};
