//! The text that is searched, which the engines read where it lies.

use std::cell::Cell;

use crate::pattern::{Assertion, Direction, Edge, Newline};
use crate::set::Set;
use crate::unicode;

const LINEFEED: Option<u32> = Some(b'\n' as u32);
const RETURN: Option<u32> = Some(b'\r' as u32);

/// Characters or bytes, by index from 0.
pub trait Subject {
    /// The code at `index`, or nothing past the end.
    fn at(&mut self, index: usize) -> Option<u32>;

    /// Whether to ask for more than a match needs may be to wait for it.
    fn may_wait(&self) -> bool {
        false
    }

    #[inline(always)]
    fn before(&mut self, index: usize) -> Option<u32> {
        self.at(index.checked_sub(1)?)
    }

    /// The first index from `from` on of a member of `set`.
    #[inline(always)]
    fn find(&mut self, set: &Set, mut from: usize) -> Option<usize> {
        while !set.contains(self.at(from)?) {
            from += 1;
        }
        Some(from)
    }
}

impl Subject for &[Cell<char>] {
    #[inline(always)]
    fn at(&mut self, index: usize) -> Option<u32> {
        self.get(index).map(|c| c.get().into())
    }
}

/// Bytes, which a function fetches as they are needed.
pub struct Bytes<'a> {
    pub fetch: &'a mut dyn FnMut(usize) -> Option<u8>,
    pub may_wait: bool,
}

impl Subject for Bytes<'_> {
    #[inline(always)]
    fn at(&mut self, index: usize) -> Option<u32> {
        (self.fetch)(index).map(u32::from)
    }

    fn may_wait(&self) -> bool {
        self.may_wait
    }
}

/// Whether `assertion` holds before `index`. If it looks far back, it adds to `steps`.
pub(super) fn holds(
    assertion: Assertion,
    subject: &mut impl Subject,
    index: usize,
    steps: &mut u64,
) -> bool {
    let previous = subject.before(index);
    let mut next = || subject.at(index);
    match assertion {
        Assertion::Start => index == 0,
        Assertion::End => next().is_none(),
        Assertion::LineStart(newline) => match previous {
            None | LINEFEED => true,
            RETURN => newline == Newline::Any && next() != LINEFEED,
            _ => false,
        },
        Assertion::LineEnd(newline) => match next() {
            None => true,
            LINEFEED => newline == Newline::Linefeed || previous != RETURN,
            RETURN => newline == Newline::Any,
            _ => false,
        },
        Assertion::Word(edge, repertoire) => {
            let word = repertoire.word();
            let [before, after] =
                [previous, next()].map(|code| code.is_some_and(|it| word.contains(it)));
            match edge {
                Edge::Start => !before && after,
                Edge::End => before && !after,
                Edge::Either => before != after,
                Edge::Neither => before == after,
            }
        }
        Assertion::GraphemeBoundary => ends_cluster(subject, 0, index, steps),
    }
}

/// The far end of the grapheme cluster that adjoins `at`.
pub(super) fn pass_cluster(
    subject: &mut impl Subject,
    at: usize,
    direction: Direction,
    steps: &mut u64,
) -> Option<usize> {
    match direction {
        Direction::Ahead => subject
            .at(at)
            .and_then(|_| (at + 1..).find(|&end| ends_cluster(subject, at, end, steps))),
        Direction::Behind => (0..at).rfind(|&start| ends_cluster(subject, 0, start, steps)),
    }
}

/// Whether `index` is between two clusters of the text from `floor` on. It looks twice as far back
/// each time, until that decides.
fn ends_cluster(subject: &mut impl Subject, floor: usize, index: usize, steps: &mut u64) -> bool {
    let character = |code| char::from_u32(code).unwrap_or_default();
    let next = match (subject.before(index), subject.at(index)) {
        (RETURN, LINEFEED) => return false,
        (None, _) | (_, None) | (Some(..0x80), Some(..0x80)) => return true,
        (_, Some(next)) => character(next),
    };
    let mut reach = 2;
    loop {
        let start = index.saturating_sub(reach).max(floor);
        let before: String =
            (start..index).filter_map(|at| subject.at(at)).map(character).collect();
        *steps += before.len() as u64;
        match unicode::ends_cluster(&before, next, start == floor) {
            None if start > floor => reach *= 2,
            answer => return answer.unwrap_or(true),
        }
    }
}
