//! The vector kernels, written once over the few operations that an instruction set supplies.

pub(super) mod binary_product;
pub(super) mod bit_planes;
pub(super) mod lanes;
pub(super) mod nibble_product;
pub(super) mod prime_product;
pub(super) mod shuffles;
mod tile_rows;
pub(super) mod tiles;
pub(super) mod vector;
