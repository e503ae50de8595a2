//! Objects too big to copy. They are old from birth, and are marked and swept.

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};

use crate::value::Header;

struct Large {
    address: *mut u64,
    layout: Layout,
}

impl Drop for Large {
    fn drop(&mut self) {
        // SAFETY: it was allocated with this layout, and no live value points to it.
        unsafe { dealloc(self.address.cast(), self.layout) }
    }
}

#[derive(Default)]
pub(super) struct LargeObjects {
    all: Vec<Large>,
    size: usize,
    /// Those that the next scan must visit: the new ones, and the newly marked.
    pub unscanned: Vec<*mut u64>,
}

impl LargeObjects {
    pub fn allocate(&mut self, header: Header) -> *mut u64 {
        let layout = Layout::from_size_align(header.size(), 16).expect("sizes are reserved first");
        // SAFETY: an object's size is never zero.
        let address = unsafe { alloc(layout) }.cast::<u64>();
        if address.is_null() {
            handle_alloc_error(layout);
        }
        // SAFETY: the memory was just allocated.
        unsafe { address.write(header.0 | Header::LARGE) };
        self.all.push(Large { address, layout });
        self.size += layout.size();
        self.unscanned.push(address);
        address
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn addresses(&self) -> impl Iterator<Item = *mut u64> {
        self.all.iter().map(|large| large.address)
    }

    /// Frees the unmarked, and unmarks the rest.
    pub fn sweep(&mut self) {
        self.all.retain(|large| {
            // SAFETY: the object is still allocated, and begins with its header.
            let header = unsafe { &mut *large.address };
            let marked = Header(*header).has(Header::MARKED);
            *header &= !Header::MARKED;
            marked
        });
        self.size = self.all.iter().map(|large| large.layout.size()).sum();
    }
}
