//! The UART's input, queued by its interrupt so that no byte is lost while a reply goes out.

use core::cell::RefCell;

use cortex_m::interrupt::{self, Mutex};
use cortex_m::peripheral::NVIC;
use groupsift_core::wire::REQUEST_CAPACITY;
use heapless::Deque;

use crate::Board;

static QUEUE: Mutex<RefCell<Deque<u8, REQUEST_CAPACITY>>> = Mutex::new(RefCell::new(Deque::new()));

/// Handles [`Board::UART_INTERRUPT`].
pub fn on_receive<B: Board>() {
    interrupt::free(|cs| {
        let mut queue = QUEUE.borrow(cs).borrow_mut();
        if queue.is_full() {
            // Further bytes wait in the UART until `read` has made room.
            NVIC::mask(B::UART_INTERRUPT);
        } else {
            queue.extend(B::read());
        }
    });
}

/// Returns the next byte, sleeping until there is one.
pub fn read<B: Board>() -> u8 {
    loop {
        #[allow(unsafe_code)]
        // SAFETY: no critical section relies on this interrupt's mask.
        unsafe {
            NVIC::unmask(B::UART_INTERRUPT);
        }
        // Sleeping with interrupts off means that none slips in between the look and the sleep.
        let byte = interrupt::free(|cs| {
            let byte = QUEUE.borrow(cs).borrow_mut().pop_front();
            if byte.is_none() {
                cortex_m::asm::wfi();
            }
            byte
        });
        if let Some(byte) = byte {
            return byte;
        }
    }
}
