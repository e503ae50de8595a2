//! The optional `start` and `end` arguments that select part of a sequence.

use std::cell::Cell;
use std::ops::Range;

use crate::machine::Cx;
use crate::value::{Text, Value};

/// The indices from `start` to `end`, which default to the ends of `sequence`.
#[inline]
pub fn selected(
    cx: &mut Cx,
    sequence: Value,
    length: usize,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<Range<usize>> {
    let (start, end) = (start.unwrap_or(0), end.unwrap_or(length));
    if start > end || end > length {
        refuse_range(cx, sequence, start, end);
        return None;
    }
    Some(start..end)
}

#[cold]
#[inline(never)]
fn refuse_range(cx: &mut Cx, sequence: Value, start: usize, end: usize) -> Option<()> {
    cx.fail(format!("{start} to {end} is not a range of indices for"), &[sequence])
}

/// The indices that `count` elements take when they are copied into `sequence` from `at` on.
#[inline]
pub fn destination(
    cx: &mut Cx,
    sequence: Value,
    length: usize,
    at: usize,
    count: usize,
) -> Option<Range<usize>> {
    if at > length || count > length - at {
        return cx.fail(format!("{count} elements do not fit from index {at} of"), &[sequence]);
    }
    Some(at..at + count)
}

/// The characters of `text` that are [`selected`].
#[inline]
pub fn characters<'a>(
    cx: &mut Cx,
    text: Text,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<&'a [Cell<char>]> {
    Some(&text.cells()[selected(cx, text.value(), text.len(), start, end)?])
}
