//! Write elements of finite groups as straight-line programs, by generalised sifting.
//!
//! A [`Sifter`] is made once for a set of generators. Each thread then takes a [`Worker`] from it.
//!
//! ```
//! use groupsift::element::Element;
//! use groupsift::{Answer, Options, Sifter};
//!
//! // M11 on 11 points, numbered from 0. The group is recognised from its generators.
//! let generators = vec![
//!     Element::permutation(vec![1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0])?,
//!     Element::permutation(vec![0, 1, 6, 9, 5, 3, 10, 2, 8, 4, 7])?,
//! ];
//! let sifter = Sifter::new(Options::new().generators(generators))?;
//! assert_eq!(sifter.group(), "M11");
//!
//! let mut worker = sifter.worker();
//! let member = Element::permutation(vec![2, 3, 4, 5, 6, 7, 8, 9, 10, 0, 1])?;
//! let Answer::Member(program) = worker.sift(&member, 0)? else {
//!     unreachable!("the square of a generator is a member");
//! };
//! assert_eq!(sifter.evaluate(program)?, member);
//!
//! let transposition = Element::permutation(vec![1, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10])?;
//! assert!(!matches!(worker.sift(&transposition, 1)?, Answer::Member(_)));
//! # Ok::<(), groupsift::Error>(())
//! ```
//!
//! To sift an element type of your own, or without `std`, use [`groupsift_core`].

mod algebra;
mod answer;
mod builder;
mod chain;
#[doc(hidden)]
pub mod cli;
mod device;
pub mod element;
mod emit;
mod error;
pub mod format;
mod limits;
mod method;
mod recognise;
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
pub use sifter::{Info, Options, Sifter, Speller, Word, WordOptions, Worker};
