//! The public front: runs the list of methods once, and hands out workers. It may use `method`
//! and `words`.

mod exact;
mod front;
mod group;
mod info;
mod options;
mod solve;
mod speller;
mod tree;
mod worker;

pub use front::Sifter;
pub use group::Group;
pub use info::Info;
pub use options::Options;
pub use solve::Goal;
pub use speller::{Speller, Word, WordOptions};
pub(crate) use speller::{Tables, Terms, costs_of};
pub use tree::{Factor, Tree};
pub use worker::Worker;
