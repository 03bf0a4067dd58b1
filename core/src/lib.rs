//! Generalised sifting in black-box groups, without `std` or an allocator.
//!
//! The sift writes an element of a finite group as a straight-line program in the group's
//! generators, or shows that it is no member. It is the method of Ambrose, Neunhöffer, Praeger
//! and Schneider, *Generalised sifting in black-box groups*, LMS J. Comput. Math. 8 (2005),
//! called "the paper" here.
//!
//! 1. Choose an element type from [`element`], or implement [`Group`] for your own.
//! 2. [`Chain::decode`] a chain, and [`Chain::prepare`] it for your generators.
//! 3. Call [`Prepared::sift`] for each element, or [`Prepared::sift_stabilisers`] if the chain is
//!    a stabiliser chain.
//!
//! `groupsift chain emit` writes all three as one source file, with the elements in flash. With `--words` it
//! writes tables for [`words`] instead, which give moves.
//!
//! The caller provides all memory. Running out of it is an [`Error`], never a panic.
//!
//! Five modules serve the `groupsift` crate, the firmware and the C library, and may change in any
//! release: `chain::layout`, the records of a chain file, to which `Chain::body` leads;
//! `element::kernel`, arithmetic on slices; `element::arena`, elements of a size that is chosen at
//! run time; `words::layout`, the tables of words; and `wire`, the messages to and from a board.
#![no_std]

mod action;
pub mod built_in;
pub mod chain;
mod counting;
pub mod element;
mod error;
mod group;
pub mod order;
mod outcome;
pub mod program;
mod random;
mod sift;
#[doc(hidden)]
pub mod wire;
pub mod words;

pub use action::{BasePoint, GroupAction, Rows};
pub use chain::Chain;
pub use counting::Counting;
pub use error::Error;
pub use group::Group;
pub use outcome::Outcome;
pub use program::{Program, ProgramView};
/// The traits of the random numbers that the caller supplies.
pub use rand_core;
pub use random::ProductReplacement;
pub use sift::{Prepared, Steps, Tables};

/// This crate's own files by their paths, for `groupsift new` to put into a project.
#[cfg(feature = "source")]
#[doc(hidden)]
pub static SOURCE: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/source.rs"));
