//! Writing programs, answers and elements. Every writer appends to a buffer.

mod element;
mod program;
mod text;
mod word;

pub use element::{write_gap, write_meataxe};
pub use program::Style;
pub use word::WordTooLong;
