//! Sifts on a Cortex-M board: a self-test at boot, then the host's requests.
//!
//! A board starts its timer and UART, implements [`Board`], calls [`on_receive`] from the UART's
//! interrupt, and calls [`run`].
#![no_std]

extern crate alloc;

mod boot;
mod built_in;
mod choice;
#[path = "../../host/project/src/copy.rs"]
mod copy;
mod heap;
mod kind;
mod memory;
mod serial;
mod server;
mod sifter;
mod upload;

use cortex_m::interrupt::InterruptNumber;
use {defmt_rtt as _, panic_probe as _};

pub use serial::on_receive;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// All that the firmware needs from a board.
pub trait Board {
    /// The chip's interrupts.
    type Interrupt: InterruptNumber;

    /// The name that the host is told.
    const NAME: &str;
    /// The frequency of [`ticks`](Self::ticks).
    const TICKS_PER_SECOND: u32;
    /// The interrupt that a received byte raises.
    const UART_INTERRUPT: Self::Interrupt;

    /// Reads a timer that counts up and wraps at 2³².
    fn ticks() -> u32;

    /// Takes a byte from the UART, if it has one.
    fn read() -> Option<u8>;

    /// Sends a byte, waiting for the UART if need be.
    fn write(byte: u8);
}

/// Tests the sift, then serves the host for ever.
pub fn run<B: Board>() -> ! {
    heap::init();
    defmt::info!("groupsift {=str} on {=str}", VERSION, B::NAME);
    boot::self_test::<B>();
    server::serve::<B>()
}
