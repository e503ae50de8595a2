//! Measuring the live data without moving it, for when the system may have no room for a copy.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::collect::shape;
use super::{Heap, PAIR, Roots};
use crate::value::Value;

/// The objects that have been reached.
struct Marks {
    /// The ranges of small objects, in order, each with a bit for each place where one can start.
    small: Vec<(Range<usize>, Vec<u64>)>,
    /// The large objects, and static procedures.
    others: FxHashSet<usize>,
}

impl Marks {
    /// If the object at `address` was not marked yet, whether it is a small one.
    fn mark(&mut self, address: usize) -> Option<bool> {
        let index = self.small.partition_point(|(range, _)| range.end <= address);
        let Some((range, bits)) = self.small.get_mut(index).filter(|it| it.0.contains(&address))
        else {
            return self.others.insert(address).then_some(false);
        };
        let place = (address - range.start) / PAIR;
        let (word, bit) = (&mut bits[place / 64], 1 << (place % 64));
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new.then_some(true)
    }
}

impl Heap {
    /// The most bytes that a major collection would copy now. Weak references count as strong.
    pub(super) fn live_size(&self, roots: &mut impl Roots) -> usize {
        let with_bits = |range: Range<usize>| (range.clone(), vec![0; range.len() / PAIR / 64 + 1]);
        let mut small: Vec<_> = self.small_objects().map(with_bits).collect();
        small.sort_by_key(|(range, _)| range.start);
        let mut marks = Marks { small, others: FxHashSet::default() };

        let (mut total, mut pending) = (0, Vec::new());
        let mut reach = |value: Value, pending: &mut Vec<(*mut u64, Range<usize>)>| {
            if value.is_pointer()
                && let Some(is_small) = marks.mark(value.address().addr())
            {
                // SAFETY: by the heap's invariant, a pointer in a root or an object leads to an object.
                let (size, words) = unsafe { shape(value.address()) };
                total += if is_small { size } else { 0 };
                pending.extend((!words.is_empty()).then_some((value.address(), words)));
            }
        };
        roots.for_each(|root| reach(*root, &mut pending));
        self.guarded.links().for_each(|link| reach(link, &mut pending));
        while let Some((object, words)) = pending.pop() {
            // What is reached first is visited last. So a pair's cdr goes first, as a frame's link does,
            // and `pending` stays short on a long chain of either.
            let is_pair = words.start == 0;
            for word in words.map(|word| if is_pair { 1 - word } else { word }) {
                // SAFETY: `shape` gave these as the object's words that hold values.
                reach(unsafe { *object.add(word).cast::<Value>() }, &mut pending);
            }
        }
        total
    }
}
