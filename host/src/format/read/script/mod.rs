//! Straight-line programs in ATLAS text, as section 7.4 of the AtlasRep manual defines them.

mod program;
mod read;

pub use program::Script;
pub use read::Scripts;
