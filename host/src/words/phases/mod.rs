//! Words in any group with a stabiliser chain. The chain is cut into *phases*, each with a table of
//! short words for its cosets, and a beam search takes an element through them.

mod action;
mod base;
mod beam;
mod cosets;
mod outline;
mod phase;
mod sparse;
mod tables;
mod whole;

pub(super) use outline::{Descent, Outline};
pub(super) use whole::Phases;
