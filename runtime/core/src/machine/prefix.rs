//! Recursion as a loop, where all that is left to do after the call is a `cons`.
//!
//! ```scheme
//! (define (copy items) (if (null? items) '() (cons (car items) (copy (cdr items)))))
//! ```
//!
//! Such a function builds the *prefix* of its result from the front, and puts what it finally returns
//! in the last cdr. No program can tell: if the stack unwinds first, the prefix is saved as one frame,
//! and if a continuation may hold that frame, each return to it gets a copy.

use super::{Cx, Outcome, SiteId};
use crate::value::{Pair, Value};

/// A proper list, and its last pair.
pub struct Prefix {
    first: Value,
    last: Value,
}

impl Prefix {
    pub const EMPTY: Prefix = Prefix { first: Value::NULL, last: Value::NULL };

    #[inline(always)]
    pub fn extend(&mut self, cx: &mut Cx, item: Value) {
        let pair = cx.cons(item, Value::NULL);
        self.link(pair);
        self.last = pair;
    }

    /// No barrier is due: there has been no collection since the last pair was made.
    #[inline(always)]
    fn link(&mut self, rest: Value) {
        if self.last == Value::NULL {
            self.first = rest;
        } else {
            Pair::assume(self.last).cells()[1].set(rest);
        }
    }

    /// The whole list, given the outcome of the innermost call. The calls are at `site`.
    #[inline(always)]
    pub fn finish(mut self, cx: &mut Cx, site: SiteId, outcome: Outcome) -> Outcome {
        let Some(rest) = outcome else { return save(cx, site, self.first, self.last) };
        self.link(rest);
        Some(self.first)
    }
}

#[cold]
#[inline(never)]
fn save(cx: &mut Cx, site: SiteId, first: Value, last: Value) -> Outcome {
    last.as_pair()?;
    cx.save_recursion(resume, site, &[first, last, cx.captures()])
}

fn resume(cx: &mut Cx, rest: Value, &[first, last, captures]: &[Value; 3]) -> Outcome {
    if captures == cx.captures() {
        Pair::assume(last).set_cdr(cx, rest);
        return Some(first);
    }
    Some(cx.collect_onto(first.items(), rest))
}

impl Cx {
    /// A new list of `items` that ends in `tail`.
    #[inline(always)]
    pub(crate) fn collect_onto(
        &mut self,
        items: impl Iterator<Item = Value>,
        tail: Value,
    ) -> Value {
        let mut prefix = Prefix::EMPTY;
        for item in items {
            prefix.extend(self, item);
        }
        prefix.link(tail);
        prefix.first
    }
}
