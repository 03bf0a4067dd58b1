//! Stabiliser chains: made by a randomised Schreier–Sims method, proved by Sims' test, and written
//! as chain files. `docs/methods.md` explains them. It may use `chain`.

mod encode;
mod flag;
mod forest;
mod level;
mod orbit;
mod point;
mod proof;
mod schreier;
mod short_orbit;
mod witnesses;

pub(crate) use encode::Storage;
pub(crate) use level::Level;
pub(crate) use point::Point;
pub(crate) use schreier::Stabilisers;
