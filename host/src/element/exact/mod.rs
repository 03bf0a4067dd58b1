//! Matrices and numbers of characteristic 0, in exact arithmetic.

mod matrix;
mod numbers;
mod reduction;

pub(crate) use matrix::Exact;
pub(crate) use reduction::Reduction;
