//! The side table of a major collection: which words of the old generation are alive, and where each
//! object will be once the live ones have slid together.
//!
//! Each 16 bytes of a live object have a bit, and each 64 bits a block. An object moves to the target
//! of the block that it starts in, plus 16 bytes for each bit before its own. So its new address is
//! known without a look at the object, and one pass can both move objects and update their pointers.

use std::ops::Range;

use super::space::CHUNK;
use crate::value::Value;

const GRANULE: usize = 16;
const BLOCK: usize = 64 * GRANULE;
const BLOCKS_PER_CHUNK: usize = CHUNK / BLOCK;

#[derive(Clone, Copy, Default)]
struct Block {
    bits: u64,
    /// Until [`Marks::plan`], how many of its first bits belong to an object that starts before it.
    target: usize,
}

/// The number of 16 bytes among all those of the old generation.
#[derive(Clone, Copy)]
pub(super) struct Granule(usize);

pub(super) struct Marks {
    blocks: Vec<Block>,
    /// A hash table from a chunk's address to its index. An address of zero is an empty entry.
    directory: Vec<(usize, usize)>,
    /// The address of each chunk.
    chunks: Vec<usize>,
}

impl Marks {
    pub fn new(chunks: Vec<usize>) -> Marks {
        let mut directory = vec![(0, 0); (4 * chunks.len()).next_power_of_two()];
        let mask = directory.len() - 1;
        for (index, &start) in chunks.iter().enumerate() {
            let mut entry = start / CHUNK;
            while directory[entry & mask].0 != 0 {
                entry += 1;
            }
            directory[entry & mask] = (start, index);
        }
        Marks { blocks: vec![Block::default(); chunks.len() * BLOCKS_PER_CHUNK], directory, chunks }
    }

    /// Where a pointer leads, unless that is to a large object or a `static`.
    #[inline(always)]
    pub fn granule_of(&self, pointer: Value) -> Option<Granule> {
        let address = pointer.address().addr();
        let mut entry = address / CHUNK;
        loop {
            let (start, index) = self.directory[entry & (self.directory.len() - 1)];
            if start == 0 {
                return None;
            } else if start == address & !(CHUNK - 1) {
                return Some(Granule((index * CHUNK + address % CHUNK) / GRANULE));
            }
            entry += 1;
        }
    }

    #[inline(always)]
    pub fn is_marked(&self, Granule(granule): Granule) -> bool {
        self.blocks[granule / 64].bits >> (granule % 64) & 1 == 1
    }

    /// Marks the start of an object, and tells whether that is news.
    #[inline(always)]
    pub fn mark(&mut self, Granule(granule): Granule) -> bool {
        let (bits, bit) = (&mut self.blocks[granule / 64].bits, 1 << (granule % 64));
        std::mem::replace(bits, *bits | bit) & bit == 0
    }

    /// Marks all of an object of `size` bytes.
    #[inline(always)]
    pub fn mark_extent(&mut self, Granule(granule): Granule, size: usize) {
        let ones = |count: usize| u64::MAX >> (64 - count);
        let (mut block, first, mut left) = (granule / 64, granule % 64, size / GRANULE);
        let count = left.min(64 - first);
        self.blocks[block].bits |= ones(count) << first;
        left -= count;
        while left > 0 {
            let count = left.min(64);
            block += 1;
            self.blocks[block].bits |= ones(count);
            self.blocks[block].target = count;
            left -= count;
        }
    }

    /// Gives each block its target. Gives where the objects will end, in each chunk that has any.
    pub fn plan(&mut self) -> Vec<usize> {
        let mut ends: Vec<usize> = Vec::new();
        for index in 0..self.blocks.len() {
            let Block { bits, target: inherited } = self.blocks[index];
            let starting = bits.count_ones() as usize - inherited;
            if starting == 0 {
                continue;
            }
            // The objects that start in one block stay together, so they must fit in one chunk.
            let size = (starting + self.overhang(index)) * GRANULE;
            if ends.last().is_none_or(|end| end + size > self.chunks[ends.len() - 1] + CHUNK) {
                ends.push(self.chunks[ends.len()]);
            }
            let last = ends.len() - 1;
            self.blocks[index].target = ends[last] - inherited * GRANULE;
            ends[last] += size;
        }
        ends
    }

    /// How many granules of the last object that starts in a block lie beyond it.
    fn overhang(&self, index: usize) -> usize {
        let later = &self.blocks[index + 1..];
        let whole = later.iter().take_while(|block| block.target == 64).count();
        64 * whole + later.get(whole).map_or(0, |block| block.target)
    }

    /// The new address of a live object, after [`Marks::plan`].
    #[inline(always)]
    pub fn target(&self, Granule(granule): Granule) -> usize {
        let Block { bits, target } = self.blocks[granule / 64];
        let before = match bits {
            u64::MAX => granule % 64,
            _ => (bits & !(u64::MAX << (granule % 64))).count_ones() as usize,
        };
        target + before * GRANULE
    }

    /// The first live object in `range`, which lies in the chunk with this index.
    #[inline(always)]
    pub fn first_in(&self, chunk: usize, range: Range<usize>) -> Option<(usize, Granule)> {
        let (mut address, base) = (range.start, chunk * CHUNK);
        while address < range.end {
            let granule = (base + address % CHUNK) / GRANULE;
            match self.blocks[granule / 64].bits >> (granule % 64) {
                0 => address += (64 - granule % 64) * GRANULE,
                bits => {
                    let gap = bits.trailing_zeros() as usize;
                    return Some((address + gap * GRANULE, Granule(granule + gap)));
                }
            }
        }
        None
    }
}
