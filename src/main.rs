//! The `jsonmodel` command.

use std::{
    alloc::{GlobalAlloc, Layout},
    ffi::c_void,
};

use libmimalloc_sys::{
    mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned, mi_zalloc_aligned,
};

/// Every block of mimalloc is aligned to a word, and asking for no more is quicker.
const WORD: usize = size_of::<usize>();

/// mimalloc, and an error message in place of an abort when it has no more memory.
struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn checked(block: *mut c_void) -> *mut u8 {
    if block.is_null() {
        jsonmodel::out_of_memory();
    }
    block.cast()
}

// SAFETY: each block comes from mimalloc with at least the size and alignment of its layout, and
// only such blocks go back to it. `out_of_memory` does not unwind.
#[allow(unsafe_code, reason = "stable Rust has no other hook for a failed allocation")]
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(match layout.align() {
            ..=WORD => unsafe { mi_malloc(layout.size()) },
            align => unsafe { mi_malloc_aligned(layout.size(), align) },
        })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(match layout.align() {
            ..=WORD => unsafe { mi_realloc(block.cast(), size) },
            align => unsafe { mi_realloc_aligned(block.cast(), size, align) },
        })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { mi_zalloc_aligned(layout.size(), layout.align()) })
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { mi_free(block.cast()) }
    }
}

/// mimalloc's own first arena has 1 GiB, and clearing its bitmaps takes a tenth of a short run.
/// The runtime allocates before `main`, so the loader has to reserve a smaller one.
#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "stable Rust has no other hook before `main`")]
mod first_arena {
    use libmimalloc_sys::{mi_process_init, mi_reserve_os_memory_ex};

    const BYTES: usize = 64 << 20;

    #[used]
    #[unsafe(link_section = ".init_array")]
    static ON_LOAD: extern "C" fn() = reserve;

    extern "C" fn reserve() {
        let (commit, huge_pages, exclusive) = (true, false, false);
        // SAFETY: neither call needs Rust's runtime. mimalloc may be set up twice, and takes null
        // for an id that nobody wants. If this fails, it reserves an arena when it needs one.
        unsafe {
            mi_process_init();
            mi_reserve_os_memory_ex(BYTES, commit, huge_pages, exclusive, std::ptr::null_mut());
        }
    }
}

fn main() -> std::process::ExitCode {
    jsonmodel::command_line()
}
