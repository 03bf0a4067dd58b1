//! Arithmetic on slices, shared by the elements of fixed capacity and those on the heap.
//!
//! This is no part of the promised API. It is safe: a slice of the wrong length gives a
//! meaningless result.

mod bits;
mod bytes;
mod grid;
pub(super) mod instruction_set;
mod logic;
#[cfg(neon)]
#[allow(unsafe_code)]
mod neon;
pub mod points;
mod probe;
#[cfg(vectors)]
mod simd;
#[cfg(test)]
mod tests;
pub mod tile;
pub mod vectors;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86;

pub use super::field::characteristic;
pub use bits::BitKernel;
pub use bytes::kernel::ByteKernel;
pub(super) use grid::Grid;
pub use grid::Tile;
pub use instruction_set::vectorised;
