//! Sets of code points, as tries that never change. A set that differs from another in a few places
//! shares the rest with it, so adding or removing a member takes constant time.
//!
//! A node stands for a span of code points. It is `#f` if it has none of them, and `#t` if it has all.
//! Otherwise a leaf is a fixnum with a bit for each, and a branch is a vector of its children and
//! then its number of members. So equal sets are `equal?`.

use std::ops::Range;

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Value, Vector};

const LEAF_SPAN: u32 = u32::BITS;
const CHILDREN: u32 = 16;

/// The least span of a node that covers Unicode.
const ROOT_SPAN: u32 = LEAF_SPAN * CHILDREN.pow(4);

#[derive(Clone, Copy)]
pub struct CharSet {
    node: Value,
    span: u32,
}

/// Says, for 32 code points at a time, which are members of the result, given those of two sets.
pub type Operation = fn(u32, u32) -> u32;

impl CharSet {
    pub fn of(node: Value) -> CharSet {
        CharSet { node, span: ROOT_SPAN }
    }

    pub fn value(self) -> Value {
        self.node
    }

    /// The set of these ranges, which rise and do not touch.
    pub fn from_ranges(cx: &mut Cx, ranges: &[Range<u32>]) -> CharSet {
        CharSet::part_of_ranges(cx, ranges, 0, ROOT_SPAN)
    }

    fn part_of_ranges(cx: &mut Cx, ranges: &[Range<u32>], start: u32, span: u32) -> CharSet {
        let end = start + span;
        let ranges = &ranges[ranges.partition_point(|range| range.end <= start)..];
        match &ranges[..ranges.partition_point(|range| range.start < end)] {
            [] => CharSet { node: Value::FALSE, span },
            [only] if only.start <= start && end <= only.end => CharSet { node: Value::TRUE, span },
            ranges if span == LEAF_SPAN => {
                let codes = ranges.iter().flat_map(|it| it.start.max(start)..it.end.min(end));
                CharSet::leaf(codes.fold(0, |bits, code| bits | 1 << (code - start)))
            }
            ranges => CharSet::branch(cx, span, |cx, index| {
                let part = span / CHILDREN;
                CharSet::part_of_ranges(cx, ranges, start + index * part, part)
            }),
        }
    }

    fn leaf(bits: u32) -> CharSet {
        let is_uniform = bits == 0 || bits == u32::MAX;
        let node = if is_uniform { Value::boolean(bits != 0) } else { Value::fixnum(bits.into()) };
        CharSet { node, span: LEAF_SPAN }
    }

    fn branch(cx: &mut Cx, span: u32, child: impl Fn(&mut Cx, u32) -> CharSet) -> CharSet {
        let (mut words, mut size) = ([Value::FALSE; CHILDREN as usize + 1], 0);
        for index in 0..CHILDREN {
            let child = child(cx, index);
            (words[index as usize], size) = (child.node, size + child.size());
        }
        if size == 0 || size == span {
            return CharSet { node: Value::boolean(size != 0), span };
        }
        words[CHILDREN as usize] = Value::fixnum(size.into());
        CharSet { node: Vector::new(cx, &words).value(), span }
    }

    /// The members of a leaf. Of a node that is empty or full, those of each leaf within its span.
    fn bits(self) -> u32 {
        self.node.as_fixnum().unwrap_or(-i64::from(self.node.is_true())) as u32
    }

    /// The children of a node that is empty or full are the same.
    fn child(self, index: u32) -> CharSet {
        let node = self.node.as_vector().and_then(|branch| branch.get(index as usize));
        CharSet { node: node.unwrap_or(self.node), span: self.span / CHILDREN }
    }

    fn is_uniform(self) -> bool {
        self.node.as_boolean().is_some()
    }

    pub fn size(self) -> u32 {
        let counted = self.node.as_vector().and_then(|it| it.get(CHILDREN as usize)?.as_fixnum());
        counted.map_or(self.bits().count_ones() * (self.span / LEAF_SPAN), |size| size as u32)
    }

    pub fn contains(mut self, code: u32) -> bool {
        while self.span > LEAF_SPAN {
            self = self.child(code >> (self.span / CHILDREN).ilog2() & (CHILDREN - 1));
        }
        code < ROOT_SPAN && self.bits() >> (code % LEAF_SPAN) & 1 == 1
    }

    /// The least member from `code` on. Both count from the start of the node's span.
    pub fn next(self, code: u32) -> Option<u32> {
        self.seek(true, code)
    }

    /// The least code point from `code` on that is no member.
    pub fn next_absent(self, code: u32) -> Option<u32> {
        self.seek(false, code)
    }

    fn seek(self, is_member: bool, code: u32) -> Option<u32> {
        if code >= self.span || self.node == Value::boolean(!is_member) {
            None
        } else if self.span == LEAF_SPAN {
            let rest = (if is_member { self.bits() } else { !self.bits() }) >> code;
            (rest != 0).then(|| code + rest.trailing_zeros())
        } else {
            let part = self.span / CHILDREN;
            (code / part..CHILDREN).find_map(|index| {
                let within = code.saturating_sub(index * part);
                Some(index * part + self.child(index).seek(is_member, within)?)
            })
        }
    }

    /// It visits only the spans where neither set is empty or full, and those that it must invert.
    pub fn combine(self, cx: &mut Cx, operation: Operation, other: CharSet) -> CharSet {
        // Beside a uniform node: what becomes of the non-members of `varied`, and of its members.
        let shortcut = |varied: CharSet, outcomes: [u32; 2]| match outcomes.map(|bits| bits != 0) {
            [false, true] => Some(varied),
            [true, false] => None,
            [all, _] => Some(CharSet { node: Value::boolean(all), ..varied }),
        };
        let known = if self.span == LEAF_SPAN || self.is_uniform() && other.is_uniform() {
            let leaf = CharSet::leaf(operation(self.bits(), other.bits()));
            Some(CharSet { span: self.span, ..leaf })
        } else if self.is_uniform() {
            shortcut(other, [0, u32::MAX].map(|bits| operation(self.bits(), bits)))
        } else if other.is_uniform() {
            shortcut(self, [0, u32::MAX].map(|bits| operation(bits, other.bits())))
        } else {
            None
        };
        known.unwrap_or_else(|| {
            CharSet::branch(cx, self.span, |cx, index| {
                self.child(index).combine(cx, operation, other.child(index))
            })
        })
    }
}
