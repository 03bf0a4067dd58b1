//! The kernels for ARM64. This is compiled only where the target itself has NEON, so every
//! instruction here is safe to run.

mod dots;
pub(super) mod vector;
