//! Names a group, and finds and proves standard generators. It may use `chain`.

pub(crate) mod composition;
pub(crate) mod names;
pub(crate) mod orders;
pub(crate) mod presentation;
mod simple;
pub(crate) mod standard;
