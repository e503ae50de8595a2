//! Tests eight bytes at once, as one word. Most of a string needs no more attention than that.

const ONES: u64 = u64::MAX / 0xff;

#[derive(Clone, Copy)]
pub struct Block(u64);

/// Marks the first byte of a block that passed a test, and none before it. Later marks mean
/// nothing.
#[derive(Clone, Copy)]
pub struct Marks(u64);

impl Block {
    pub const SIZE: usize = 8;

    #[inline(always)]
    pub fn new(bytes: [u8; Block::SIZE]) -> Block {
        Block(u64::from_le_bytes(bytes))
    }

    #[inline(always)]
    pub fn controls(self) -> Marks {
        self.below(b' ')
    }

    #[inline(always)]
    pub fn equal_to(self, byte: u8) -> Marks {
        Block(self.0 ^ (ONES * u64::from(byte))).below(1)
    }

    #[inline(always)]
    pub fn beyond_ascii(self) -> Marks {
        Marks(self.0 & (ONES << 7))
    }

    /// To subtract `bound` from such a byte sets its top bit.
    #[inline(always)]
    fn below(self, bound: u8) -> Marks {
        Marks(self.0.wrapping_sub(ONES * u64::from(bound)) & !self.0 & (ONES << 7))
    }
}

impl Marks {
    #[inline(always)]
    pub fn or(self, other: Marks) -> Marks {
        Marks(self.0 | other.0)
    }

    /// The index of the first marked byte.
    #[inline(always)]
    pub fn first(self) -> Option<usize> {
        (self.0 != 0).then(|| self.0.trailing_zeros() as usize / 8)
    }
}
