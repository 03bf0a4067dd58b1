//! An STM32F405RG (Cortex-M4F) on its reset clock, with USART1 on PB6 (out) and PB7 (in).
//!
//! The feature `pa9` moves it to PA9 and PA10. On many boards PA9 senses USB power, and must not be driven.
#![no_std]
#![no_main]

use groupsift_core::wire::BAUD_RATE;
use groupsift_firmware::Board;
use stm32_metapac::gpio::vals::{Moder, Pupdr};
use stm32_metapac::{GPIOA, GPIOB, Interrupt, RCC, TIM2, USART1, interrupt};

/// The internal oscillator, which drives the core and both buses after a reset.
const CLOCK: u32 = 16_000_000;

struct Stm32f405;

#[cortex_m_rt::entry]
fn main() -> ! {
    RCC.ahb1enr().modify(|w| {
        w.set_gpioaen(true);
        w.set_gpioben(true);
        // A clocked bus master keeps RAM, and so the log, readable by a probe during sleep.
        w.set_dma1en(true);
    });
    RCC.apb1enr().modify(|w| w.set_tim2en(true));
    RCC.apb2enr().modify(|w| w.set_usart1en(true));
    // A peripheral answers only two cycles after its clock starts.
    RCC.apb2enr().read();

    TIM2.cr1().write(|w| w.set_cen(true));

    let (port, pins) = if cfg!(feature = "pa9") {
        (GPIOA, [9, 10])
    } else {
        (GPIOB, [6, 7])
    };
    for pin in pins {
        port.afr(pin / 8).modify(|w| w.set_afr(pin % 8, 7));
        port.pupdr().modify(|w| w.set_pupdr(pin, Pupdr::PULL_UP));
        port.moder().modify(|w| w.set_moder(pin, Moder::ALTERNATE));
    }
    let divisor = (CLOCK + BAUD_RATE / 2) / BAUD_RATE;
    USART1.brr().write(|w| w.set_brr(divisor as u16));
    USART1.cr1().write(|w| {
        w.set_ue(true);
        w.set_te(true);
        w.set_re(true);
        w.set_rxneie(true);
    });

    groupsift_firmware::run::<Stm32f405>()
}

#[interrupt]
fn USART1() {
    groupsift_firmware::on_receive::<Stm32f405>();
}

impl Board for Stm32f405 {
    type Interrupt = Interrupt;

    const NAME: &str = "stm32f405";
    const TICKS_PER_SECOND: u32 = CLOCK;
    const UART_INTERRUPT: Interrupt = Interrupt::USART1;

    fn ticks() -> u32 {
        TIM2.cnt().read()
    }

    fn read() -> Option<u8> {
        // An overrun raises the interrupt too, until the data register is read.
        let status = USART1.sr().read();
        (status.rxne() || status.ore()).then(|| USART1.dr().read().dr() as u8)
    }

    fn write(byte: u8) {
        while !USART1.sr().read().txe() {}
        USART1.dr().write(|w| w.set_dr(byte.into()));
    }
}
