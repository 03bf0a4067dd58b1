//! The host's one straight-line program, the ways to make one, and its evaluator. It may use
//! `algebra`.

pub(crate) mod buffer;
mod evaluate;
pub(crate) mod factors;
mod ledger;
pub(crate) mod lines;
pub(crate) mod substitution;
pub(crate) mod syllables;
pub(crate) mod trace;
pub(crate) mod writer;
