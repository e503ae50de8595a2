//! Memory straight from the system, so that freeing it gives it back.

use std::alloc::{Layout, handle_alloc_error};

/// An owned range of writable memory, aligned to 16 bytes at least.
pub(super) struct Pages {
    start: usize,
    len: usize,
}

impl Pages {
    /// The heap asks [`is_obtainable`] before it grows by much, so this fails only if something else has
    /// taken the room since.
    pub fn new(len: usize) -> Pages {
        Pages::try_new(len).unwrap_or_else(|| {
            handle_alloc_error(Layout::array::<u8>(len).expect("the heap asks for modest sizes"))
        })
    }

    fn try_new(len: usize) -> Option<Pages> {
        let start = system::map(Layout::from_size_align(len, 16).ok()?);
        (!start.is_null()).then(|| Pages { start: start.expose_provenance(), len })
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

/// Whether the system would give `wanted` more bytes now. The only way to know is to ask for them, which
/// costs little while they are not touched. Elsewhere than on Unix it would cost the memory.
pub(super) fn is_obtainable(wanted: usize) -> bool {
    const PARTS: usize = 64;
    if !cfg!(unix) || wanted == 0 || Pages::try_new(wanted).is_some() {
        return true;
    }
    let part = wanted.div_ceil(PARTS);
    let granted: Vec<_> = (0..PARTS).map_while(|_| Pages::try_new(part)).collect();
    granted.len().saturating_mul(part) >= wanted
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
}
