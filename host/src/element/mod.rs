//! Matrices and permutations of any size, and the groups that they lie in.

mod ambient;
mod convert;
mod error;
mod shape;
mod value;

pub use ambient::Ambient;
pub use error::ElementError;
pub use groupsift_core::element::{Field, InstructionSet};
pub use shape::{MAX_DEGREE, MAX_DIMENSION, Shape};
pub use value::Element;
