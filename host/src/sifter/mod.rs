//! The public front: runs the list of methods once, and hands out workers. It may use `method`.

mod front;
mod info;
mod options;
mod worker;

pub use front::Sifter;
pub use info::Info;
pub use options::Options;
pub use worker::Worker;
