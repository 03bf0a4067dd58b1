//! Chains for other people's firmware: prepared as plain lists, and written as Rust or C. It may use
//! `sifter`.

mod c;
mod choice;
mod embedding;
mod rust;
mod text;

pub(crate) use c::write_c;
pub(crate) use choice::Wish;
pub(crate) use embedding::Embedding;
pub(crate) use rust::write_rust;
pub(crate) use text::{rows, stored_words};
