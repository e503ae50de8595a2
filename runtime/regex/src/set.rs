//! Sets of code points. A byte counts as the code point of the same number.

use std::ops::Range;
use std::sync::Arc;

/// One past the last code point.
pub const CODE_LIMIT: u32 = 0x11_0000;

/// An inversion list, with a bitmap of its ASCII members. A copy takes constant time.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Set {
    ascii: [u64; 2],
    /// The start and the end of each range, rising. No two ranges touch.
    bounds: Arc<[u32]>,
}

impl Set {
    /// The union of `ranges`, which may come in any order.
    pub fn new(ranges: impl IntoIterator<Item = Range<u32>>) -> Set {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
        ranges.sort_by_key(|range| range.start);
        let mut bounds: Vec<u32> = Vec::with_capacity(2 * ranges.len());
        for range in ranges {
            match bounds.last_mut() {
                Some(end) if range.start <= *end => *end = range.end.max(*end),
                _ => bounds.extend([range.start, range.end]),
            }
        }
        let mut ascii = [0; 2];
        for code in bounds.chunks(2).flat_map(|range| range[0]..range[1].min(0x80)) {
            ascii[code as usize / 64] |= 1 << (code % 64);
        }
        Set { ascii, bounds: bounds.into() }
    }

    /// From `first` to `last`, with both.
    pub fn span(first: impl Into<u32>, last: impl Into<u32>) -> Set {
        Set::new(std::iter::once(first.into()..last.into() + 1))
    }

    pub fn of(members: impl IntoIterator<Item = char>) -> Set {
        Set::new(members.into_iter().map(|c| u32::from(c)..u32::from(c) + 1))
    }

    /// The ranges from the first character of `ends` to the second, the third to the fourth, and so on.
    pub fn spans(ends: &str) -> Set {
        let ends: Vec<u32> = ends.chars().map(u32::from).collect();
        Set::new(ends.chunks_exact(2).map(|pair| pair[0]..pair[1] + 1))
    }

    pub fn all() -> Set {
        Set::span('\0', char::MAX)
    }

    pub fn union<'a>(sets: impl IntoIterator<Item = &'a Set>) -> Set {
        Set::new(sets.into_iter().flat_map(Set::ranges))
    }

    pub fn complement(&self) -> Set {
        let bounds = [&[0], &*self.bounds, &[CODE_LIMIT]].concat();
        Set::new(bounds.chunks(2).map(|gap| gap[0]..gap[1]))
    }

    pub fn without(&self, other: &Set) -> Set {
        Set::union([&self.complement(), other]).complement()
    }

    pub fn intersection(&self, other: &Set) -> Set {
        self.without(&other.complement())
    }

    #[inline(always)]
    pub fn contains(&self, code: u32) -> bool {
        match self.ascii.get(code as usize / 64) {
            Some(bits) => bits >> (code % 64) & 1 == 1,
            None => self.search(code),
        }
    }

    #[inline(never)]
    fn search(&self, code: u32) -> bool {
        self.bounds.partition_point(|&bound| bound <= code) % 2 == 1
    }

    /// It takes time for each range of the smaller set only.
    pub fn is_disjoint(&self, other: &Set) -> bool {
        let (few, many) =
            if self.bounds.len() < other.bounds.len() { (self, other) } else { (other, self) };
        few.ranges().all(|range| {
            let passed = many.bounds.partition_point(|&bound| bound <= range.start);
            passed % 2 == 0 && many.bounds.get(passed).is_none_or(|&start| start >= range.end)
        })
    }

    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<u32>> {
        self.bounds.chunks(2).map(|range| range[0]..range[1])
    }

    /// The first and the last character of each range. A surrogate is no character.
    pub fn char_ranges(&self) -> impl Iterator<Item = (char, char)> {
        self.ranges().filter_map(|range| {
            let first = char::from_u32(range.start).unwrap_or('\u{e000}');
            let last = char::from_u32(range.end - 1).unwrap_or('\u{d7ff}');
            (first <= last).then_some((first, last))
        })
    }

    pub fn only_member(&self) -> Option<char> {
        let [start, end] = *self.bounds else { return None };
        char::from_u32(start).filter(|_| end == start + 1)
    }
}
