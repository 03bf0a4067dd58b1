//! The finite fields and the integers modulo n: their scalars, and matrices with 32 bits to an entry.

mod embedding;
mod extension;
mod matrices;
mod modulus;
mod product;
mod scalars;

pub(crate) use embedding::Embedding;
pub(super) use matrices::Wide;
pub(crate) use scalars::{Finite, Scalar};
