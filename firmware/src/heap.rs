//! The one heap, which holds what the current selection needs and nothing else.
#![allow(unsafe_code)]

use core::alloc::{GlobalAlloc, Layout};
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use embedded_alloc::LlffHeap;

/// The size of the heap: enough to upload any chain at the default error bound.
pub const BYTES: usize = 6656;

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
