//! The firmware and its client: in QEMU, through the UART, and against a mock board.
//!
//! `firmware/test` builds what the ignored tests need, and runs them.
#![cfg(unix)]

#[path = "../common.rs"]
mod common;

mod budgets;
mod client;
mod emitted;
mod emulated;
mod faults;
mod minimal;
mod project;
mod sifting;
mod support;
mod words;
