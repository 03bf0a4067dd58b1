//! Element types of fixed capacity: bit matrices, matrices over small fields and permutations.
//!
//! Each type comes with a [`Group`](crate::Group) whose value holds the true size, which may be
//! below the capacity.

#[doc(hidden)]
pub mod arena;
mod bit_matrix;
mod error;
mod field;
#[doc(hidden)]
pub mod kernel;
mod matrix;
mod permutation;

pub use bit_matrix::{BitMatrices, BitMatrices16, BitMatrix, BitMatrix16};
pub use error::ElementError;
pub use field::Field;
pub use kernel::instruction_set::InstructionSet;
pub use matrix::{Matrices, Matrix};
pub use permutation::{Permutation, Permutations};
