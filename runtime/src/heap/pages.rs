//! Memory straight from the system, so that freeing it gives it back.

use std::alloc::{Layout, handle_alloc_error};

/// An owned range of writable memory, aligned to 16 bytes at least.
pub(super) struct Pages {
    start: usize,
    len: usize,
}

impl Pages {
    pub fn new(len: usize) -> Pages {
        let layout = Layout::from_size_align(len, 16).expect("the heap asks for modest sizes");
        let start = system::map(layout);
        if start.is_null() {
            handle_alloc_error(layout);
        }
        Pages { start: start.expose_provenance(), len }
    }

    /// As [`Pages::new`], for memory that will soon be used in full. Where the system has huge pages,
    /// one fault then does the work of hundreds.
    pub fn huge(len: usize) -> Pages {
        let pages = Pages::new(len);
        #[cfg(target_os = "linux")]
        // SAFETY: the range is ours, and the advice changes none of its contents.
        unsafe {
            libc::madvise(
                std::ptr::with_exposed_provenance_mut(pages.start),
                len,
                libc::MADV_HUGEPAGE,
            )
        };
        pages
    }

    #[inline(always)]
    pub fn start(&self) -> usize {
        self.start
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn end(&self) -> usize {
        self.start + self.len
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: `new` mapped exactly this range, and the heap holds no pointer into it any more.
        unsafe { system::unmap(std::ptr::with_exposed_provenance_mut(self.start), self.len) }
    }
}

/// The machine's memory in bytes, or a guess. A 32-bit process can count on only half its addresses.
pub(super) fn physical_memory() -> usize {
    let bytes = system::physical_memory().unwrap_or(16 << 30);
    bytes.min(isize::MAX as u64) as usize
}

#[cfg(unix)]
mod system {
    use std::alloc::Layout;
    use std::ptr::null_mut;

    pub fn map(layout: Layout) -> *mut u8 {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
        // SAFETY: a new anonymous mapping touches no memory in use.
        let start = unsafe { libc::mmap(null_mut(), layout.size(), access, flags, -1, 0) };
        if start == libc::MAP_FAILED { null_mut() } else { start.cast() }
    }

    /// # Safety
    /// The range came from [`map`], and is not used again.
    pub unsafe fn unmap(start: *mut u8, len: usize) {
        // SAFETY: by the caller's promise.
        unsafe { libc::munmap(start.cast(), len) };
    }

    pub fn physical_memory() -> Option<u64> {
        // SAFETY: `sysconf` only reads a setting.
        let setting = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
        setting(libc::_SC_PHYS_PAGES)?.checked_mul(setting(libc::_SC_PAGESIZE)?)
    }
}

#[cfg(not(unix))]
mod system {
    use std::alloc::{Layout, alloc, dealloc};

    pub fn map(layout: Layout) -> *mut u8 {
        // SAFETY: the heap never asks for an empty range.
        unsafe { alloc(layout) }
    }

    /// # Safety
    /// The range came from [`map`], and is not used again.
    pub unsafe fn unmap(start: *mut u8, len: usize) {
        // SAFETY: by the caller's promise, this is the layout that it was allocated with.
        unsafe { dealloc(start, Layout::from_size_align_unchecked(len, 16)) }
    }

    pub fn physical_memory() -> Option<u64> {
        None
    }
}
