//! Input and output: the readers, the writers, the stream of answers, and the bridge from GAP.

mod faults;
mod programs;
mod properties;
mod reading;
mod samples;
mod support;
