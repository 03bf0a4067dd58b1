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
mod freedom;
mod guide;
mod phase;
mod probe;
mod sparse;
mod states;
mod widening;

pub(crate) use finder::{Aim, Finder, Wishes};
pub(crate) use freedom::Freedom;
