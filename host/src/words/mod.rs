//! Short words in the generators. `docs/words.md` explains the methods. It may use `stabilisers`.

mod action;
mod alphabet;
mod ball;
mod base;
mod beam;
mod cosets;
mod finder;
mod phase;
mod probe;
mod sparse;

pub(crate) use finder::{Finder, Wishes};
