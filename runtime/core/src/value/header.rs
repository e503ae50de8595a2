//! The first word of every object but a pair: length, kind, flags and the tag `1110`.

use std::ops::Range;

use super::{Tag, WORD};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    // Values only.
    Vector,
    Record,
    RecordType,
    Location,
    ValueBox,
    MultipleValues,
    Ratio,
    Complex,
    // A pointer to code, then values.
    Closure,
    Frame,
    // A handle of three words, then at most one value.
    Foreign,
    // No values. The length counts words, then characters, then bytes.
    Flonum,
    Bignum,
    Text,
    Bytevector,
    Symbol,
}

impl Kind {
    #[inline(always)]
    pub const fn tag(self) -> Tag {
        match self {
            Kind::Vector => Tag::Vector,
            Kind::Closure => Tag::Closure,
            _ => Tag::Other,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(transparent)]
pub struct Header(pub u64);

impl Header {
    const TAG: u64 = 0b1110;
    /// The object is a Rust `static`, and holds no values.
    pub const STATIC: u64 = 1 << 4;
    /// The object has an allocation to itself, and never moves.
    pub const LARGE: u64 = 1 << 5;
    /// The running collection has reached this large object.
    pub const MARKED: u64 = 1 << 6;
    /// The symbol is a gensym whose unique name nothing has been told.
    pub const SECRET: u64 = 1 << 7;
    /// The vector, string, bytevector or box cannot be changed.
    pub const IMMUTABLE: u64 = 1 << 7;
    /// The frame stands for a call for each element of its first saved value.
    pub const RECURSION: u64 = 1 << 7;

    #[inline(always)]
    pub const fn new(kind: Kind, length: usize) -> Header {
        Header((length as u64) << 16 | (kind as u64) << 8 | Header::TAG)
    }

    /// The header in an object's first word; none if the object is a pair.
    #[inline(always)]
    pub fn in_word(word: u64) -> Option<Header> {
        (word & 0xf == Header::TAG).then_some(Header(word))
    }

    #[inline(always)]
    const fn kind_number(self) -> u8 {
        (self.0 >> 8) as u8
    }

    #[inline(always)]
    pub const fn is(self, kind: Kind) -> bool {
        self.kind_number() == kind as u8
    }

    #[inline(always)]
    pub const fn has(self, flags: u64) -> bool {
        self.0 & flags != 0
    }

    #[inline(always)]
    pub const fn length(self) -> usize {
        (self.0 >> 16) as usize
    }

    /// Whether its length is above `count`; for a constant, in one comparison.
    #[inline(always)]
    pub const fn has_more_than(self, count: usize) -> bool {
        count < u32::MAX as usize && self.0 >= (count as u64 + 1) << 16
    }

    /// The object's size in bytes, with header and padding.
    #[inline(always)]
    pub const fn size(self) -> usize {
        // Even an empty object gets a second word: the collector leaves its new address there.
        (self.unpadded_size() + 15) & !15
    }

    #[inline(always)]
    pub const fn unpadded_size(self) -> usize {
        let element = match self.kind_number() {
            kind if kind < Kind::Text as u8 => WORD,
            kind if kind == Kind::Text as u8 => size_of::<char>(),
            _ => 1,
        };
        WORD + self.length() * element
    }

    /// That of a pointer to the object.
    pub const fn tag(self) -> Tag {
        match self.kind_number() {
            kind if kind == Kind::Vector as u8 => Tag::Vector,
            kind if kind == Kind::Closure as u8 => Tag::Closure,
            _ => Tag::Other,
        }
    }

    /// Which words of the object hold values; the header is word 0.
    #[inline(always)]
    pub const fn value_words(self) -> Range<usize> {
        match self.kind_number() {
            kind if kind < Kind::Closure as u8 => 1..self.length() + 1,
            kind if kind < Kind::Foreign as u8 => 2..self.length() + 1,
            kind if kind == Kind::Foreign as u8 => 4..self.length() + 1,
            _ => 0..0,
        }
    }
}
