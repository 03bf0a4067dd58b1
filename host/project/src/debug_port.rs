//! Keeps the debug port of an nRF52833 open, so that probe-rs can flash it again and read its log.
//!
//! From build code B on, the chip locks the port at each reset unless both its UICR and the firmware
//! say otherwise. Earlier chips would take the same UICR value as a lock, so they are left alone.
#![allow(unsafe_code)]

use core::ptr::with_exposed_provenance_mut;

const FICR_VARIANT: usize = 0x1000_0104;
const UICR_APPROTECT: usize = 0x1000_1208;
const APPROTECT_DISABLE: usize = 0x4000_0558;
const NVMC_READY: usize = 0x4001_e400;
const NVMC_CONFIG: usize = 0x4001_e504;

/// The value, in the low byte of either register, that leaves the port open.
const OPEN: u32 = 0x5a;

/// Call it first. It erases nothing, and resets the chip once if it had to write the UICR.
pub fn keep_open() {
    let word = with_exposed_provenance_mut::<u32>;
    // SAFETY: these are the chip's registers, and nothing else runs yet. Flash is writable only for
    // the one word, in which bits are only cleared.
    unsafe {
        if (word(FICR_VARIANT).read_volatile() >> 8) as u8 <= b'A' {
            return;
        }
        word(APPROTECT_DISABLE).write_volatile(OPEN);
        // Any value but the erased one is either ours, or a lock that the owner chose.
        if word(UICR_APPROTECT).read_volatile() as u8 != u8::MAX {
            return;
        }
        for (address, value) in [(NVMC_CONFIG, 1), (UICR_APPROTECT, OPEN), (NVMC_CONFIG, 0)] {
            word(address).write_volatile(value);
            cortex_m::asm::dsb();
            while word(NVMC_READY).read_volatile() & 1 == 0 {}
        }
    }
    // The chip reads its UICR only at a reset.
    cortex_m::peripheral::SCB::sys_reset()
}
