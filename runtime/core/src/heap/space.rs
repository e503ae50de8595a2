//! The old generation's small objects: chunks, filled in order and scanned in order.

use std::ops::Range;
use std::ptr::with_exposed_provenance_mut;

use super::pages::Pages;

/// Chunks are aligned to their size too.
pub(super) const CHUNK: usize = 2 << 20;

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
        let pages = self.spare.pop().unwrap_or_else(|| {
            // A small program needs little of its first chunk.
            if self.chunks.is_empty() {
                Pages::recycled(CHUNK, Pages::aligned)
            } else {
                Pages::aligned(CHUNK).made_huge()
            }
        });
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

    /// Takes note that its objects, all scanned, now end at these addresses of its first chunks.
    pub fn truncate(&mut self, ends: &[usize]) {
        self.spare.extend(self.chunks.drain(ends.len()..).map(|chunk| chunk.pages));
        self.chunks.iter_mut().zip(ends).for_each(|(chunk, &end)| chunk.filled = end);
        (self.top, self.limit, self.scanned) = match self.chunks.last() {
            Some(Chunk { pages, filled }) => {
                (*filled, pages.end(), (ends.len() - 1, filled - pages.start()))
            }
            None => Default::default(),
        };
    }

    /// Gives empty chunks back to the system, while it has more than `wanted` bytes in all.
    pub fn release_beyond(&mut self, wanted: usize) {
        self.spare.truncate(wanted.div_ceil(CHUNK).saturating_sub(self.chunks.len()));
    }
}
