//! Short words in the generators. `strategies.rs` lists the ways to one, and `docs/words.md` explains
//! them. It may use `stabilisers`.

mod alphabet;
mod ball;
mod cheapest;
mod chip;
mod circuit;
mod commuting;
pub(crate) mod costs;
mod deletion;
mod finder;
mod freedom;
mod guide;
mod insertion;
mod phases;
mod plain;
mod probe;
mod states;
mod store;
mod strategies;
mod subgroup;
mod tools;
mod widening;
mod wishes;

pub(crate) use chip::{Chip, ChipTables};
pub(crate) use finder::Finder;
pub(crate) use freedom::Freedom;
pub(crate) use store::TablesFile;
pub(crate) use wishes::{Aim, Wishes};
