//! The old generation's small objects: chunks, filled in order and scanned in order.

use std::ops::Range;
use std::ptr::with_exposed_provenance_mut;

use super::pages::Pages;

const CHUNK: usize = 2 << 20;

struct Chunk {
    pages: Pages,
    /// Where its objects end; not kept up for the last chunk.
    filled: usize,
}

#[derive(Default)]
pub(super) struct Space {
    top: usize,
    limit: usize,
    chunks: Vec<Chunk>,
    /// The chunk, and the offset in it, of the first object that no collection has scanned.
    scanned: (usize, usize),
    /// Empty chunks, kept because the system is slow to hand out new ones.
    spare: Vec<Pages>,
}

impl Space {
    #[inline(always)]
    pub fn allocate(&mut self, size: usize) -> *mut u64 {
        if self.top + size > self.limit {
            self.add_chunk();
        }
        self.top += size;
        with_exposed_provenance_mut(self.top - size)
    }

    #[cold]
    fn add_chunk(&mut self) {
        if let Some(last) = self.chunks.last_mut() {
            last.filled = self.top;
        }
        // A small program needs little of its first chunk.
        let map = if self.chunks.is_empty() { Pages::new } else { Pages::huge };
        let pages = self.spare.pop().unwrap_or_else(|| map(CHUNK));
        (self.top, self.limit) = (pages.start(), pages.end());
        self.chunks.push(Chunk { filled: pages.start(), pages });
    }

    pub fn size(&self) -> usize {
        self.chunks.len() * CHUNK - (self.limit - self.top)
    }

    pub fn chunk_count(&self) -> usize {
        self.chunks.len()
    }

    /// The bytes of its empty chunks.
    pub fn spare(&self) -> usize {
        self.spare.len() * CHUNK
    }

    /// The most that objects of this total size take from the system. Each chunk may end in a gap.
    pub fn needed_for(size: usize) -> usize {
        size.div_ceil(CHUNK - super::LARGE_OBJECT).saturating_add(1).saturating_mul(CHUNK)
    }

    /// What it has taken from the system.
    pub fn footprint(&self) -> usize {
        (self.chunks.len() + self.spare.len()) * CHUNK
    }

    fn objects_in(&self, index: usize) -> Range<usize> {
        let chunk = &self.chunks[index];
        chunk.pages.start()..if index + 1 == self.chunks.len() { self.top } else { chunk.filled }
    }

    /// The address ranges that hold objects.
    pub fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.chunks.len()).map(|index| self.objects_in(index))
    }

    /// Some objects that have not been scanned, which from now on count as scanned.
    #[inline]
    pub fn take_unscanned(&mut self) -> Option<Range<usize>> {
        while self.scanned.0 < self.chunks.len() {
            let (index, offset) = self.scanned;
            let objects = self.objects_in(index);
            if offset < objects.len() {
                self.scanned.1 = objects.len();
                return Some(objects.start + offset..objects.end);
            }
            if index + 1 == self.chunks.len() {
                break;
            }
            self.scanned = (index + 1, 0);
        }
        None
    }

    /// Empties the space, and gives its objects to the caller to copy from.
    pub fn evacuate(&mut self) -> Space {
        let empty = Space { spare: std::mem::take(&mut self.spare), ..Space::default() };
        std::mem::replace(self, empty)
    }

    /// Keeps `wanted` bytes of empty chunks, and gives the rest back to the system.
    pub fn recycle(&mut self, evacuated: Space, wanted: usize) {
        self.spare.extend(evacuated.chunks.into_iter().map(|chunk| chunk.pages));
        self.spare.truncate(wanted.div_ceil(CHUNK));
    }
}
