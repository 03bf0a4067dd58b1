//! Matrices and permutations of any size, and the groups that they lie in. It uses core and
//! the `meter`.

mod action;
mod ambient;
mod bit_planes;
mod bytes;
mod convert;
mod entries;
mod error;
mod exact;
mod finite;
mod in_place;
mod karatsuba;
mod packed;
mod planes;
mod projective;
mod ring;
mod scratch;
mod shape;
mod sparse;
mod support;
mod trits;
mod value;

pub use ambient::Ambient;
pub use error::{ElementError, MAX_DEGREE, MAX_DIMENSION};
pub(crate) use exact::{Exact, Reduction};
pub(crate) use finite::{Embedding, Finite, Scalar};
pub use groupsift_core::element::{Field, InstructionSet};
pub(crate) use packed::Packed;
pub(crate) use ring::MAX_CONDUCTOR;
pub use ring::Ring;
pub use shape::Shape;
pub(crate) use sparse::Compacting;
pub(crate) use support::Support;
pub use value::Element;
