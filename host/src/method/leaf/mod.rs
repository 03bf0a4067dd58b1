//! The methods that take a group whole. Each makes its node by running a `chain`, or by
//! `elimination`.

pub(super) mod black_box;
pub(super) mod built_in;
mod chain;
pub(super) mod classical;
mod elimination;
pub(super) mod file;
pub(super) mod giant;
pub(super) mod stabiliser;
