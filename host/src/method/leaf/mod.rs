//! The methods that take a group whole. Each makes its node by running a `chain`, by
//! `elimination`, by logarithms, or from `centralisers`.

pub(super) mod black_box;
pub(super) mod built_in;
pub(super) mod centralisers;
mod chain;
pub(super) mod classical;
pub(super) mod cyclic;
mod elimination;
pub(super) mod file;
pub(super) mod giant;
mod presentation;
pub(super) mod stabiliser;
