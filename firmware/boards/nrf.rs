//! What both micro:bits share: the nRF51 and nRF52 have the same clock, timer and plain UART.

use groupsift_firmware::Board;

use crate::pac::{Interrupt, Peripherals};

pub struct Nrf;

fn chip() -> Peripherals {
    // SAFETY: after `main`'s set-up, only the interrupt touches the receiver's registers and it
    // touches no others.
    unsafe { Peripherals::steal() }
}

/// Starts one of a peripheral's tasks.
macro_rules! trigger {
    ($task:expr) => {
        // SAFETY: 1 is the value that triggers a task.
        $task.write(|w| unsafe { w.bits(1) })
    };
}

#[cortex_m_rt::entry]
fn main() -> ! {
    #[cfg(feature = "microbit-v2")]
    crate::debug_port::keep_open();
    let chip = chip();
    // The internal oscillator is not accurate enough for the UART.
    trigger!(chip.CLOCK.tasks_hfclkstart);
    while chip.CLOCK.events_hfclkstarted.read().bits() == 0 {}

    chip.TIMER0.bitmode.write(|w| w.bitmode()._32bit());
    // SAFETY: the prescaler's range is 0 to 9.
    chip.TIMER0.prescaler.write(|w| unsafe { w.bits(0) });
    trigger!(chip.TIMER0.tasks_start);

    crate::connect_pins(&chip);
    chip.UART0.baudrate.write(|w| w.baudrate().baud115200());
    chip.UART0.enable.write(|w| w.enable().enabled());
    chip.UART0.intenset.write(|w| w.rxdrdy().set());
    trigger!(chip.UART0.tasks_starttx);
    trigger!(chip.UART0.tasks_startrx);

    groupsift_firmware::run::<Nrf>()
}

impl Board for Nrf {
    type Interrupt = Interrupt;

    const NAME: &str = crate::NAME;
    const TICKS_PER_SECOND: u32 = 16_000_000;
    const UART_INTERRUPT: Interrupt = crate::UART_INTERRUPT;

    fn ticks() -> u32 {
        let timer = chip().TIMER0;
        trigger!(timer.tasks_capture[0]);
        timer.cc[0].read().bits()
    }

    fn read() -> Option<u8> {
        let uart = chip().UART0;
        (uart.events_rxdrdy.read().bits() != 0).then(|| {
            // Reading the byte may raise the event for the next, so it is cleared first.
            uart.events_rxdrdy.reset();
            uart.rxd.read().bits() as u8
        })
    }

    fn write(byte: u8) {
        let uart = chip().UART0;
        uart.events_txdrdy.reset();
        // SAFETY: the register takes any byte.
        uart.txd.write(|w| unsafe { w.bits(byte.into()) });
        while uart.events_txdrdy.read().bits() == 0 {}
    }
}
