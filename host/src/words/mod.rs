//! Short words in the generators. `docs/words.md` explains the methods. It may use `stabilisers`.

mod action;
mod alphabet;
mod ball;
mod base;
mod beam;
mod circuit;
mod cosets;
pub(crate) mod costs;
mod finder;
mod guide;
mod phase;
mod probe;
mod sparse;
mod widening;

pub(crate) use finder::{Finder, Wishes};
