//! Input and output: the readers, the writers, the stream of answers, and the bridge from GAP.

#[path = "../common.rs"]
mod common;

mod commands;
mod faults;
mod gap;
mod guesses;
mod keep_going;
mod languages;
mod manual;
mod notations;
mod programs;
mod proofs;
mod properties;
mod puzzles;
mod reading;
mod reports;
mod samples;
mod stream;
mod support;
