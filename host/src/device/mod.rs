//! The client of a board that runs the firmware, on a serial port or in QEMU. It may use `emit`.

mod board;
mod connection;
mod emulator;
mod error;
mod link;
pub(crate) mod log;
mod remote;
pub(crate) mod self_test;
mod upload;

pub(crate) use board::{Device, DeviceChain};
pub(crate) use emulator::{Emulator, Machine};
pub(crate) use link::Port;
pub(crate) use remote::Remote;
