//! Measures memory: the image from the linker's symbols, and the stack by painting.
#![allow(unsafe_code)]

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use cortex_m::register::msp;
use cortex_m_rt::STACK_PAINT_VALUE;

/// The address of a symbol of cortex-m-rt's linker script.
macro_rules! address {
    ($symbol:ident) => {{
        unsafe extern "C" {
            static $symbol: u32;
        }
        &raw const $symbol as u32
    }};
}

/// The high-water mark at the latest repainting. The reset handler does the first painting.
static PEAK: AtomicU32 = AtomicU32::new(0);

/// Returns the size of the image, which ends with the initial values of the static data.
pub fn flash_bytes() -> u32 {
    address!(__sidata) + (address!(__edata) - address!(__sdata)) - address!(__vector_table)
}

/// Returns the size of all static data, which includes the heap.
pub fn static_bytes() -> u32 {
    address!(__euninit) - address!(__sdata)
}

/// Returns the size of the stack.
pub fn stack_bytes() -> u32 {
    address!(_stack_start) - address!(_stack_end)
}

/// Returns the most stack that has been used since the reset.
pub fn stack_peak() -> u32 {
    PEAK.load(Relaxed).max(address!(_stack_start) - deepest())
}

/// Calls `work`, which must not be inlined, and also returns the stack that it used.
pub fn with_stack_use<T>(work: impl FnOnce() -> T) -> (T, u32) {
    repaint();
    let top = msp::read();
    let result = work();
    (result, top - deepest())
}

/// Returns the lowest address that has lost its paint.
fn deepest() -> u32 {
    let mut address = address!(_stack_end);
    // SAFETY: the words lie in the stack's region, below every live frame.
    while address < msp::read() && unsafe { word(address).read_volatile() } == STACK_PAINT_VALUE {
        address += 4;
    }
    address
}

fn repaint() {
    PEAK.store(stack_peak(), Relaxed);
    let mut address = deepest();
    while address < msp::read() {
        // SAFETY: the word lies below the stack pointer, where only an interrupt handler keeps
        // anything, and that has returned whenever this code runs.
        unsafe { word(address).write_volatile(STACK_PAINT_VALUE) };
        address += 4;
    }
}

fn word(address: u32) -> *mut u32 {
    core::ptr::with_exposed_provenance_mut(address as usize)
}
