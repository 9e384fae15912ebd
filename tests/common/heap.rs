//! An allocator that counts.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub struct Heap {
    /// Allocations and reallocations so far.
    pub calls: AtomicUsize,
    pub bytes: AtomicUsize,
    pub peak_bytes: AtomicUsize,
}

#[global_allocator]
pub static HEAP: Heap = Heap {
    calls: AtomicUsize::new(0),
    bytes: AtomicUsize::new(0),
    peak_bytes: AtomicUsize::new(0),
};

impl Heap {
    fn grow(&self, bytes: usize) {
        self.calls.fetch_add(1, Relaxed);
        self.peak_bytes.fetch_max(self.bytes.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    }
}

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.grow(layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        self.bytes.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.bytes.fetch_sub(layout.size(), Relaxed);
        self.grow(size);
        unsafe { System.realloc(pointer, layout, size) }
    }
}
