//! The BBC micro:bit v2: an nRF52833 (Cortex-M4F), with its UART on the USB serial port.
#![no_std]
#![no_main]
#![allow(unsafe_code)]

#[path = "../../host/project/src/debug_port.rs"]
mod debug_port;
mod nrf;

use nrf52833_pac::{self as pac, interrupt};

const NAME: &str = "microbit-v2";
const UART_INTERRUPT: pac::Interrupt = pac::Interrupt::UARTE0_UART0;

/// Connects the UART to P0.06 (out) and P1.08 (in).
fn connect_pins(chip: &pac::Peripherals) {
    chip.P0.outset.write(|w| w.pin6().set());
    chip.P0.pin_cnf[6].write(|w| w.dir().output());
    chip.P1.pin_cnf[8].write(|w| w.input().connect());
    // SAFETY: the chip has these pins. Those of port 1 are numbered from 32.
    unsafe {
        chip.UART0.psel.txd.write(|w| w.bits(6));
        chip.UART0.psel.rxd.write(|w| w.bits(32 + 8));
    }
}

#[interrupt]
fn UARTE0_UART0() {
    groupsift_firmware::on_receive::<nrf::Nrf>();
}
