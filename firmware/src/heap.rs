//! The one heap, which holds what the current selection needs and nothing else.
#![allow(unsafe_code)]

use alloc::alloc::{alloc, handle_alloc_error};
use alloc::boxed::Box;
use core::alloc::{GlobalAlloc, Layout};
use core::ptr::slice_from_raw_parts_mut;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use embedded_alloc::LlffHeap;
use groupsift_core::wire::Fault;
use groupsift_core::{Program, ProgramView};

/// The size of the heap: what the budget leaves on a micro:bit v1, and elsewhere most of the RAM.
pub const BYTES: usize = if cfg!(feature = "microbit") {
    8448
} else {
    96 << 10
};

/// What the allocator may add to a block, and lose at the ends of the heap, to alignment.
pub const SLACK: usize = 8;

#[global_allocator]
static HEAP: Counted = Counted {
    heap: LlffHeap::empty(),
    allocations: AtomicU32::new(0),
};

/// Counts allocations, so that the host can see that a sift makes none.
struct Counted {
    heap: LlffHeap,
    allocations: AtomicU32,
}

// SAFETY: both methods pass their arguments, and so their contracts, to an allocator.
unsafe impl GlobalAlloc for Counted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // No interrupt allocates, and a Cortex-M0 has no atomic addition.
        let count = allocations().wrapping_add(1);
        self.allocations.store(count, Relaxed);
        // SAFETY: as above.
        unsafe { self.heap.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { self.heap.dealloc(block, layout) }
    }
}

/// Gives the allocator its memory.
pub fn init() {
    static mut MEMORY: [u32; BYTES / 4] = [0; BYTES / 4];
    // SAFETY: nothing else can name `MEMORY`, and a second call would panic before touching it.
    unsafe { HEAP.heap.init(&raw mut MEMORY as usize, BYTES) }
}

/// Returns the bytes in use.
pub fn used() -> usize {
    HEAP.heap.used()
}

/// Returns the number of allocations so far.
pub fn allocations() -> u32 {
    HEAP.allocations.load(Relaxed)
}

/// Fails unless an empty heap has the `needed` bytes.
pub fn afford(needed: usize) -> Result<(), Fault> {
    match needed {
        0..=BYTES => Ok(()),
        _ => Err(Fault::HeapFull {
            needed: needed as u32,
            available: BYTES as u32,
        }),
    }
}

/// Returns the size of a program with room for so many `lines`.
pub const fn program_bytes(lines: usize) -> usize {
    size_of::<Program<0>>() + 4 * lines
}

const _: () = assert!(size_of::<Program<5>>() == program_bytes(5));

/// Returns a program whose capacity, which is otherwise part of its type, is chosen at run time.
pub fn program(lines: usize) -> Box<ProgramView> {
    // SAFETY: the size is not zero, and far from overflowing. A view is a program whose last field
    // is a slice of uninitialised lines, so its other fields lie as in `Program<0>`, and its
    // layout is this one, as the assertion above confirms.
    unsafe {
        let layout =
            Layout::from_size_align_unchecked(program_bytes(lines), align_of::<Program<0>>());
        let start = alloc(layout).cast::<Program<0>>();
        if start.is_null() {
            handle_alloc_error(layout);
        }
        start.write(Program::new(0));
        Box::from_raw(slice_from_raw_parts_mut(start, lines) as *mut ProgramView)
    }
}
