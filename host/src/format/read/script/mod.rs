//! Straight-line programs in ATLAS text, as section 7.4 of the AtlasRep manual defines them, and
//! words.

mod program;
mod read;
mod word;

pub use program::Script;
pub use read::Scripts;
pub(crate) use word::parse_word;
pub(super) use word::{begins_with_move, parse_moves};
