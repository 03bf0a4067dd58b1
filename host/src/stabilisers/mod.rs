//! Stabiliser chains: made by a randomised Schreier–Sims method, proved by Sims' test, run, and written
//! as chain files. `docs/methods.md` explains them. It may use `chain`.

pub(crate) mod backtrack;
mod bytes;
mod draft;
mod encode;
mod flag;
mod labelling;
mod level;
mod orbit;
mod point;
mod proof;
mod runner;
mod schreier;
mod short_orbit;
mod transfer;
mod trees;
mod witnesses;

pub(crate) use encode::Storage;
pub(crate) use level::Level;
pub(crate) use orbit::{BasicOrbit, POINT_BYTES};
pub(crate) use point::Point;
pub(crate) use runner::Runner;
pub(crate) use schreier::Stabilisers;
pub(crate) use transfer::transfer;
