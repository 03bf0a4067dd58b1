//! The BBC micro:bit v1: an nRF51822 (Cortex-M0), with its UART on the USB serial port.
#![no_std]
#![no_main]
#![allow(unsafe_code)]

mod nrf;

use nrf51_pac::{self as pac, interrupt};

const NAME: &str = "microbit";
const UART_INTERRUPT: pac::Interrupt = pac::Interrupt::UART0;

/// Connects the UART to P0.24 (out) and P0.25 (in).
fn connect_pins(chip: &pac::Peripherals) {
    chip.GPIO.outset.write(|w| w.pin24().set());
    chip.GPIO.pin_cnf[24].write(|w| w.dir().output());
    chip.GPIO.pin_cnf[25].write(|w| w.input().connect());
    // SAFETY: the chip has these pins.
    unsafe {
        chip.UART0.pseltxd.write(|w| w.bits(24));
        chip.UART0.pselrxd.write(|w| w.bits(25));
    }
}

#[interrupt]
fn UART0() {
    groupsift_firmware::on_receive::<nrf::Nrf>();
}
