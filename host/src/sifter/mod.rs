//! The public front: runs the list of methods once, and hands out workers. It may use `method`
//! and `words`.

mod front;
mod info;
mod options;
mod speller;
mod worker;

pub use front::Sifter;
pub use info::Info;
pub use options::Options;
pub use speller::{Speller, Word, WordOptions};
pub use worker::Worker;
