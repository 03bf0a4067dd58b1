//! What every image needs around its `main`.

#[path = "copy.rs"]
mod copy;
#[cfg(feature = "microbit-v2")]
#[path = "debug_port.rs"]
mod debug_port;

use {defmt_rtt as _, panic_halt as _};

/// Call it first.
pub fn start() {
    #[cfg(feature = "microbit-v2")]
    debug_port::keep_open();
}

/// It does not sleep, so that a probe can always read the log. An emulator stops here.
#[inline(never)]
pub fn rest() -> ! {
    loop {
        cortex_m::asm::nop();
    }
}
