//! Write elements of finite groups as straight-line programs, by generalised sifting.
//!
//! ```
//! let group = groupsift::Group::new(["(1,2,3,4)".parse()?, "(1,2)".parse()?])?;
//! let x = "(1,3)".parse()?;
//! println!("{} {} {x}", group.order()?, group.contains(&x)?);     // 24 true (1,3)
//! println!("{}\n{}", group.word(&x)?, group.program(&x)?);
//! # assert_eq!(format!("{} {} {x}", group.order()?, group.contains(&x)?), "24 true (1,3)");
//! # Ok::<(), groupsift::Error>(())
//! ```
//!
//! A [`Group`] takes permutations or matrices, and chooses the method. [`Options`]
//! sets its limits, and [`mod@format`] reads files. Below it, a [`Sifter`] lends a [`Worker`] to each
//! thread, which sifts without allocating where it can.
//!
//! The default feature `cli` builds the tool `groupsift`. A library does without it and its
//! dependencies by `default-features = false`.
//!
//! To sift an element type of your own, or without `std`, use [`groupsift_core`].

// Parts of the lower floors, such as the reports of a verification, serve only the tool.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod algebra;
mod answer;
mod builder;
mod chain;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod device;
pub mod element;
#[cfg(feature = "cli")]
mod emit;
mod error;
pub mod format;
mod limits;
mod meter;
mod method;
mod program;
mod recognise;
#[cfg(feature = "cli")]
mod report;
mod sifter;
mod stabilisers;
mod verify;
mod words;

pub use answer::Answer;
pub use chain::file::ChainFile;
pub use error::Error;
pub use groupsift_core;
pub use groupsift_core::program::{Instruction, ProgramView};
pub use num_bigint::BigUint;
pub use program::lines::{Line, Program};
pub use sifter::{
    Factor, Goal, Group, Info, Options, Sifter, Speller, Tree, Word, WordOptions, Worker,
};
