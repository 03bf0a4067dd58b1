//! Matrices and permutations of any size, and the groups that they lie in. It uses core and
//! the `meter`.

mod action;
mod ambient;
mod bit_planes;
mod bytes;
mod convert;
mod error;
mod karatsuba;
mod planes;
mod projective;
mod shape;
mod sparse;
mod support;
mod trits;
mod value;

pub use ambient::Ambient;
pub use error::{ElementError, MAX_DEGREE, MAX_DIMENSION};
pub use groupsift_core::element::{Field, InstructionSet};
pub use shape::Shape;
pub(crate) use sparse::Compacting;
pub(crate) use support::Support;
pub use value::Element;
