//! Generalised sifting in black-box groups, without `std` or an allocator.
#![no_std]

pub mod element;
mod group;
pub mod wire;

pub use group::Group;
