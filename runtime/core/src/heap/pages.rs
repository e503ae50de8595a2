//! Memory straight from the system, so that freeing it gives it back.

use std::alloc::{Layout, handle_alloc_error};
use std::cell::RefCell;

/// Enough for a `Scheme` and its evaluator.
const MOST_SPARES: usize = 4;

thread_local! {
    /// The first pages of heaps that are gone. To map them anew is most of the cost of a short life.
    static SPARES: RefCell<Vec<Pages>> = const { RefCell::new(Vec::new()) };
}

/// An owned range of writable memory, aligned to 16 bytes at least.
#[repr(C)]
pub(super) struct Pages {
    start: usize,
    len: usize,
    alignment: usize,
    /// It is to become a spare, if there is room for one.
    pub is_recycled: bool,
}

impl Pages {
    /// The heap asks [`is_obtainable`] before it grows by much, so this fails only if something else has
    /// taken the room since.
    pub fn new(len: usize) -> Pages {
        Pages::or_abort(len, Pages::try_new(len, 16))
    }

    /// As [`Pages::new`], at a multiple of `len`, which is a power of two.
    pub fn aligned(len: usize) -> Pages {
        Pages::or_abort(len, Pages::try_new(len, len))
    }

    /// What `make` gives for `len`, or the same from an earlier heap of this thread.
    pub fn recycled(len: usize, make: fn(usize) -> Pages) -> Pages {
        let take = |spares: &mut Vec<Pages>| {
            Some(spares.remove(spares.iter().position(|it| it.len == len)?))
        };
        let spare = SPARES.try_with(|spares| take(&mut spares.borrow_mut())).ok().flatten();
        let mut pages = spare.unwrap_or_else(|| make(len));
        pages.is_recycled = true;
        pages
    }

    fn or_abort(len: usize, pages: Option<Pages>) -> Pages {
        pages.unwrap_or_else(|| {
            handle_alloc_error(Layout::array::<u8>(len).expect("the heap asks for modest sizes"))
        })
    }

    fn try_new(len: usize, alignment: usize) -> Option<Pages> {
        let start = system::map(Layout::from_size_align(len, alignment).ok()?);
        (!start.is_null()).then(|| Pages {
            start: start.expose_provenance(),
            len,
            alignment,
            is_recycled: false,
        })
    }

    /// For memory that will soon be used in full. Where the system has huge pages, one fault then
    /// does the work of hundreds.
    pub fn made_huge(self) -> Pages {
        #[cfg(target_os = "linux")]
        // SAFETY: the range is ours, and the advice changes none of its contents.
        unsafe {
            let start = std::ptr::with_exposed_provenance_mut(self.start);
            libc::madvise(start, self.len, libc::MADV_HUGEPAGE)
        };
        self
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
        let keep = |spares: &RefCell<Vec<Pages>>| {
            let spares = &mut *spares.borrow_mut();
            (spares.len() < MOST_SPARES).then(|| spares.push(Pages { is_recycled: false, ..*self }))
        };
        if self.is_recycled && SPARES.try_with(keep).is_ok_and(|kept| kept.is_some()) {
            return;
        }
        // SAFETY: `new` mapped exactly this range, and the heap holds no pointer into it any more.
        unsafe {
            let layout = Layout::from_size_align_unchecked(self.len, self.alignment);
            system::unmap(std::ptr::with_exposed_provenance_mut(self.start), layout)
        }
    }
}

/// Whether the system would give `wanted` more bytes now. The only way to know is to ask for them, which
/// costs little while they are not touched. Elsewhere than on Unix it would cost the memory.
pub(super) fn is_obtainable(wanted: usize) -> bool {
    const PARTS: usize = 64;
    if !cfg!(unix) || wanted == 0 || Pages::try_new(wanted, 16).is_some() {
        return true;
    }
    let part = wanted.div_ceil(PARTS);
    let granted: Vec<_> = (0..PARTS).map_while(|_| Pages::try_new(part, 16)).collect();
    granted.len().saturating_mul(part) >= wanted
}

#[cfg(unix)]
mod system {
    use std::alloc::Layout;
    use std::ptr::null_mut;

    pub fn map(layout: Layout) -> *mut u8 {
        // Mappings are mostly laid end to end, so one that is aligned is followed by more.
        let start = map_anywhere(layout.size());
        if start.addr().is_multiple_of(layout.align()) {
            return start;
        }
        // SAFETY: each range that is unmapped was mapped just before, and is no part of the result.
        unsafe {
            unmap(start, layout);
            let start = map_anywhere(layout.size() + layout.align());
            if start.is_null() {
                return start;
            }
            let before = layout.align() - start.addr() % layout.align();
            libc::munmap(start.cast(), before);
            libc::munmap(start.add(before + layout.size()).cast(), layout.align() - before);
            start.add(before)
        }
    }

    fn map_anywhere(len: usize) -> *mut u8 {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
        // SAFETY: a new anonymous mapping touches no memory in use.
        let start = unsafe { libc::mmap(null_mut(), len, access, flags, -1, 0) };
        if start == libc::MAP_FAILED { null_mut() } else { start.cast() }
    }

    /// # Safety
    /// The range came from [`map`], and is not used again.
    pub unsafe fn unmap(start: *mut u8, layout: Layout) {
        // SAFETY: by the caller's promise.
        unsafe { libc::munmap(start.cast(), layout.size()) };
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
    pub unsafe fn unmap(start: *mut u8, layout: Layout) {
        // SAFETY: by the caller's promise, this is the layout that it was allocated with.
        unsafe { dealloc(start, layout) }
    }
}
