//! Chains and tables of words for other people's firmware: as Rust, as C, or in a project. It may use
//! `sifter`.

mod c;
mod choice;
mod embedding;
mod project;
mod rust;
mod text;
mod words;

pub(crate) use c::{write_c, write_c_words};
pub(crate) use choice::Wish;
pub(crate) use embedding::Embedding;
pub(crate) use project::{Board, Project};
pub(crate) use rust::{write_rust, write_rust_words};
pub(crate) use text::{rows, stored_words};
pub(crate) use words::WordTables;
