//! Names a group, and finds and proves standard generators. It may use `chain`.

pub(crate) mod bound;
pub(crate) mod composition;
pub(crate) mod lie;
pub(crate) mod modules;
pub(crate) mod names;
pub(crate) mod orders;
pub(crate) mod presentation;
mod simple;
pub(crate) mod standard;
pub(crate) mod suspects;
