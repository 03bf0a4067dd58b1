//! The compiler's copying routines, in a few dozen bytes.
//!
//! On a Cortex-M0 the general ones take 2 KB of flash, and are slower for a 32-byte matrix.
#![allow(unsafe_code)]

// SAFETY: these keep the contracts of the Arm run-time ABI. They copy r2 bytes from r1 to r0, in
// units to which all three are aligned, and change only r0 to r3.
core::arch::global_asm!(
    ".section .text.copy, \"ax\", %progbits",
    ".macro function name",
    "    .global \\name",
    "    .type \\name, %function",
    "    .thumb_func",
    "\\name:",
    "    .size \\name, .Lend - \\name",
    ".endm",
    ".macro downwards load, store, unit",
    "    b 9f",
    "8:  \\load r3, [r1, r2]",
    "    \\store r3, [r0, r2]",
    "9:  subs r2, #\\unit",
    "    bcs 8b",
    "    bx lr",
    ".endm",
    // A move to a lower address must go upwards. Any other can go downwards, as a copy does.
    "function __aeabi_memmove",
    "function __aeabi_memmove4",
    "    cmp r0, r1",
    "    bhs 3f",
    "    adds r2, r0",
    "    b 2f",
    "1:  ldrb r3, [r1]",
    "    strb r3, [r0]",
    "    adds r0, #1",
    "    adds r1, #1",
    "2:  cmp r0, r2",
    "    bne 1b",
    "    bx lr",
    "function __aeabi_memcpy",
    "function __aeabi_memcpy4",
    "function __aeabi_memcpy8",
    "3:  movs r3, r0",
    "    orrs r3, r1",
    "    orrs r3, r2",
    // This puts bit 0 in the sign flag and bit 1 in the carry.
    "    lsls r3, r3, #31",
    "    bmi 5f",
    "    bcs 4f",
    "    downwards ldr, str, 4",
    "4:  downwards ldrh, strh, 2",
    "5:  downwards ldrb, strb, 1",
    ".Lend:",
    ".purgem function",
    ".purgem downwards",
);
