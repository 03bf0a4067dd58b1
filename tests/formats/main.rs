//! Input and output: the readers, the writers, the stream of answers, and the bridge from GAP.

#[path = "../common.rs"]
mod common;

mod faults;
mod gap;
mod programs;
mod properties;
mod reading;
mod samples;
mod stream;
mod support;
