//! Chains on the host: their files, the catalogue, and their elements in one representation.
//! It may use `algebra` and `format`.

pub(crate) mod actions;
pub(crate) mod catalogue;
pub(crate) mod conditions;
pub(crate) mod file;
mod length;
pub(crate) mod plan;
pub(crate) mod recipe;
pub(crate) mod stored;
