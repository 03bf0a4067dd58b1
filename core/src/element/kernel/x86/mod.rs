//! The kernels for x86-64, and the tokens that make them safe to call.
//!
//! A token exists only after the processor has been found to have its instructions. Memory is
//! reached only through references to arrays, so no length is taken on trust.

#[cfg(target_feature = "sse2")]
pub(super) mod baseline;
pub(super) mod dots;
mod gfni;
pub(super) mod points;
pub(super) mod token;
mod vector;
