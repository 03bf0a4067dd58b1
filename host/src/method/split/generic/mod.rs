//! The one split of a group by homomorphisms.
//!
//! A kind of split supplies *layers*: homomorphisms, each defined on the kernel of those before it,
//! with nothing left in the kernel of the last. An element is mapped by the first, and solved in the
//! image. The same program, run on the group's own elements, gives a *lift*, which differs from the
//! element by one of the kernel. That goes on to the next layer.

mod growth;
mod layer;
mod level;
mod proof;
mod solver;

pub(super) use layer::{Bound, Layer, Splitting, View};
pub(super) use solver::split;
