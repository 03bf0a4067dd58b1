//! Writing programs, answers and elements. Every writer appends to a buffer.

mod element;
mod meataxe;
mod program;
mod text;
mod word;

pub use element::write_gap;
pub use meataxe::write_meataxe;
pub(crate) use meataxe::{is_writable, write_in_words, write_numeric};
pub use program::Style;
pub use word::WordTooLong;
pub(crate) use word::write_syllables;
