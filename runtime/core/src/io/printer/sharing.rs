//! Which parts of a datum get labels.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::settings::Writers;
use crate::value::Value;

/// The objects to label, each with its number once it has been written.
pub(super) type Labels = FxHashMap<Value, Option<usize>>;

/// The values within `value`, in the order of printing.
#[inline]
pub(super) fn child(value: Value, index: usize, writers: Writers) -> Option<Value> {
    if let Some(pair) = value.as_pair() {
        [pair.car(), pair.cdr()].get(index).copied()
    } else if let Some(vector) = value.as_vector() {
        vector.get(index)
    } else if let Some(container) = value.as_box() {
        (index == 0).then(|| container.contents())
    } else if let Some(record) = value.as_record() {
        let is_shown = || !record.record_type().is_opaque() && !writers.cover(record);
        record.get(index).filter(|_| is_shown())
    } else {
        value.as_multiple_values()?.get(index)
    }
}

fn has_children(value: Value, writers: Writers) -> bool {
    child(value, 0, writers).is_some()
}

/// Labels that break every cycle.
pub(super) fn cycles(root: Value, writers: Writers) -> Labels {
    if is_surely_acyclic(root, writers) {
        Labels::default()
    } else {
        search(root, false, usize::MAX, writers)
    }
}

/// Labels that break the cycles which close within the first `steps` of printing.
pub(super) fn first_cycles(root: Value, steps: usize) -> Labels {
    search(root, false, steps, Writers::NONE)
}

/// Labels for all that can be reached twice.
pub(super) fn repeats(root: Value, writers: Writers) -> Labels {
    search(root, true, usize::MAX, writers)
}

/// Walks `root` as a tree, with no table. In a cycle the path from the root repeats itself for
/// ever, so it comes back to the object noted at the last power of two: Brent's method.
fn is_surely_acyclic(root: Value, writers: Writers) -> bool {
    /// Sharing can make the tree exponentially larger than the data.
    const MOST_STEPS: usize = 1 << 26;

    #[derive(Clone, Copy)]
    struct Visit {
        object: Value,
        index: usize,
        depth: usize,
        noted: Value,
    }

    let mut visit = Visit { object: root, index: 0, depth: 1, noted: root };
    let mut later = Vec::new();
    for _ in 0..MOST_STEPS {
        let Some(object) = child(visit.object, visit.index, writers) else {
            let Some(outer) = later.pop() else { return true };
            visit = outer;
            continue;
        };
        visit.index += 1;
        if object == visit.noted {
            return false;
        }
        if has_children(object, writers) {
            if child(visit.object, visit.index, writers).is_some() {
                later.push(visit);
            }
            let depth = visit.depth + 1;
            let noted = if depth.is_power_of_two() { object } else { visit.noted };
            visit = Visit { object, index: 0, depth, noted };
        }
    }
    false
}

/// A depth-first search for the objects that are met again: within themselves, or `anywhere`.
fn search(root: Value, anywhere: bool, steps: usize, writers: Writers) -> Labels {
    let mut labels = Labels::default();
    let mut is_on_path = FxHashMap::from_iter([(root, true)]);
    let mut path = vec![(root, 0)];
    for _ in 0..steps {
        let Some((parent, index)) = path.last_mut() else { break };
        let Some(object) = child(*parent, *index, writers) else {
            is_on_path.insert(*parent, false);
            path.pop();
            continue;
        };
        *index += 1;
        if !has_children(object, writers) {
            continue;
        }
        match is_on_path.entry(object) {
            Entry::Vacant(entry) => {
                entry.insert(true);
                path.push((object, 0));
            }
            Entry::Occupied(entry) if anywhere || *entry.get() => {
                labels.insert(object, None);
            }
            Entry::Occupied(_) => {}
        }
    }
    labels
}
