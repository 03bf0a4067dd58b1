//! The sift and words for C. A file from `groupsift chain emit --lang c` calls one of these functions, and the
//! linker drops the others.
#![no_std]

mod call;
mod types;

use core::mem::MaybeUninit;

use call::{sift, spell};
pub use types::{Chain, Handle, Line, Move, Outcome, Program, Word};

/// Nothing calls this, as the tests show from the machine code. `no_std` demands it all the same.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

/// Sifts a matrix over GF(2) with a black-box chain.
///
/// # Safety
///
/// `chain` must be as `groupsift chain emit` wrote it for this function, `element` must point to a
/// whole element, and `workspace` to so many `words` that nothing else uses meanwhile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn groupsift_sift_bits(
    chain: &Chain,
    element: *const u16,
    seed: u64,
    workspace: *mut u64,
    words: usize,
    program: &mut MaybeUninit<Program>,
) -> Outcome {
    // SAFETY: the caller's promise is the same.
    unsafe {
        sift::<_, false>(
            chain,
            chain.bits(),
            element,
            seed,
            (workspace, words),
            program,
        )
    }
}

/// Sifts a matrix over a larger field with a black-box chain.
///
/// # Safety
///
/// As for `groupsift_sift_bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn groupsift_sift_bytes(
    chain: &Chain,
    element: *const u8,
    seed: u64,
    workspace: *mut u64,
    words: usize,
    program: &mut MaybeUninit<Program>,
) -> Outcome {
    // SAFETY: the caller's promise is the same.
    unsafe {
        sift::<_, false>(
            chain,
            chain.bytes(),
            element,
            seed,
            (workspace, words),
            program,
        )
    }
}

/// Sifts a permutation with a black-box chain.
///
/// # Safety
///
/// As for `groupsift_sift_bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn groupsift_sift_points(
    chain: &Chain,
    element: *const u16,
    seed: u64,
    workspace: *mut u64,
    words: usize,
    program: &mut MaybeUninit<Program>,
) -> Outcome {
    // SAFETY: the caller's promise is the same.
    unsafe {
        sift::<_, false>(
            chain,
            chain.points(),
            element,
            seed,
            (workspace, words),
            program,
        )
    }
}

/// Sifts a matrix over GF(2) with a stabiliser chain.
///
/// # Safety
///
/// As for `groupsift_sift_bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn groupsift_stabilise_bits(
    chain: &Chain,
    element: *const u16,
    seed: u64,
    workspace: *mut u64,
    words: usize,
    program: &mut MaybeUninit<Program>,
) -> Outcome {
    // SAFETY: the caller's promise is the same.
    unsafe {
        sift::<_, true>(
            chain,
            chain.bits(),
            element,
            seed,
            (workspace, words),
            program,
        )
    }
}

/// Sifts a matrix over a larger field with a stabiliser chain.
///
/// # Safety
///
/// As for `groupsift_sift_bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn groupsift_stabilise_bytes(
    chain: &Chain,
    element: *const u8,
    seed: u64,
    workspace: *mut u64,
    words: usize,
    program: &mut MaybeUninit<Program>,
) -> Outcome {
    // SAFETY: the caller's promise is the same.
    unsafe {
        sift::<_, true>(
            chain,
            chain.bytes(),
            element,
            seed,
            (workspace, words),
            program,
        )
    }
}

/// Sifts a permutation with a stabiliser chain.
///
/// # Safety
///
/// As for `groupsift_sift_bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn groupsift_stabilise_points(
    chain: &Chain,
    element: *const u16,
    seed: u64,
    workspace: *mut u64,
    words: usize,
    program: &mut MaybeUninit<Program>,
) -> Outcome {
    // SAFETY: the caller's promise is the same.
    unsafe {
        sift::<_, true>(
            chain,
            chain.points(),
            element,
            seed,
            (workspace, words),
            program,
        )
    }
}

/// Finds a word for a matrix over GF(2).
///
/// # Safety
///
/// As for `groupsift_sift_bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn groupsift_spell_bits(
    chain: &Chain,
    element: *const u16,
    workspace: *mut u64,
    words: usize,
    word: &mut MaybeUninit<Word>,
) -> Outcome {
    // SAFETY: the caller's promise is the same.
    unsafe { spell(chain, chain.bits(), element, (workspace, words), word) }
}

/// Finds a word for a matrix over a larger field.
///
/// # Safety
///
/// As for `groupsift_sift_bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn groupsift_spell_bytes(
    chain: &Chain,
    element: *const u8,
    workspace: *mut u64,
    words: usize,
    word: &mut MaybeUninit<Word>,
) -> Outcome {
    // SAFETY: the caller's promise is the same.
    unsafe { spell(chain, chain.bytes(), element, (workspace, words), word) }
}

/// Finds a word for a permutation.
///
/// # Safety
///
/// As for `groupsift_sift_bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn groupsift_spell_points(
    chain: &Chain,
    element: *const u16,
    workspace: *mut u64,
    words: usize,
    word: &mut MaybeUninit<Word>,
) -> Outcome {
    // SAFETY: the caller's promise is the same.
    unsafe { spell(chain, chain.points(), element, (workspace, words), word) }
}
