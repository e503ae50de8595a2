//! `eqv?` and `equal?`.
//!
//! `equal?` compares the infinite unfoldings of two graphs. Small data is settled by a bounded
//! recursion. Past that, long stretches of plain comparison alternate with short ones that merge
//! the nodes they meet into classes, and skip any two of one class. Only so many merges are
//! possible, so the time is linear in the size of the graphs, and a tree pays for few of them.

use rustc_hash::FxHashMap;

use super::regexp::Regexp;
use super::text;
use crate::number;
use crate::value::Value;

/// How many pairs and vector elements the recursion may visit, and so how deep it may go.
const RECURSION_FUEL: usize = 200;
/// The mean length of a stretch of plain comparison.
const PLAIN_STRETCH: usize = 1024;
/// How many merges in a row, with no class met twice, end a stretch of merging.
const MERGING_STRETCH: usize = 12;

#[inline(always)]
pub fn eqv(a: Value, b: Value) -> bool {
    a == b || (has_eqv_copies(b) && eqv_numbers(a, b))
}

#[inline(never)]
fn eqv_numbers(a: Value, b: Value) -> bool {
    number::eqv(a, b)
}

#[inline(always)]
pub fn equal(a: Value, b: Value) -> bool {
    a == b || ((a.is_pointer() || a.is_nan()) && equal_objects(a, b))
}

/// Whether `equal?` looks inside it.
#[inline(always)]
pub fn is_structure(x: Value) -> bool {
    x.as_pair().is_some()
        || x.as_text().is_some()
        || x.as_vector().is_some()
        || x.as_bytevector().is_some()
        || x.as_box().is_some()
        || x.as_record().is_some_and(|record| record.compared_fields().is_some())
        || Regexp::of(x).is_some()
}

/// The fields of two transparent records of one type, side by side.
fn field_pairs(a: Value, b: Value) -> Option<impl Iterator<Item = (Value, Value)>> {
    let (a, b) = (a.as_record()?, b.as_record()?);
    (a.record_type() == b.record_type()).then_some(a.compared_fields()?.zip(b.compared_fields()?))
}

/// Whether `eqv?` can hold between it and something that is not `eq?` to it.
#[inline(always)]
pub fn has_eqv_copies(x: Value) -> bool {
    if x.is_pointer() { number::is_number(x) } else { x.is_nan() }
}

#[inline(never)]
fn equal_objects(mut a: Value, mut b: Value) -> bool {
    // Most lists that are compared are short and flat, and are settled here with no call.
    for _ in 0..8 {
        let (Some(p), Some(q)) = (a.as_pair(), b.as_pair()) else { break };
        if p.car() != q.car() && !is_unique(p.car()) {
            break;
        } else if p.car() != q.car() || p.cdr() == q.cdr() {
            return p.car() == q.car();
        }
        (a, b) = (p.cdr(), q.cdr());
    }
    !is_unique(a) && equal_others(a, b)
}

/// Whether it is plainly `equal?` to nothing but itself.
#[inline(always)]
fn is_unique(x: Value) -> bool {
    if x.is_pointer() { x.as_symbol().is_some() } else { !x.is_nan() }
}

#[inline(never)]
fn equal_others(a: Value, b: Value) -> bool {
    if let Some(a) = a.as_text() {
        return b.as_text().is_some_and(|b| text::are_same(a.cells(), b.cells()));
    }
    match equal_trees(a, b, RECURSION_FUEL) {
        Ok(_) => true,
        Err(Halt::Different) => false,
        Err(Halt::OutOfFuel) => equal_graphs(a, b),
    }
}

/// For two values that are not `eq?`, and have no parts to compare.
fn equal_leaves(a: Value, b: Value) -> bool {
    if let (Some(a), Some(b)) = (a.as_text(), b.as_text()) {
        text::are_same(a.cells(), b.cells())
    } else if let (Some(a), Some(b)) = (a.as_bytevector(), b.as_bytevector()) {
        a.cells() == b.cells()
    } else if let (Some(a), Some(b)) = (Regexp::of(a), Regexp::of(b)) {
        a == b
    } else {
        eqv(a, b)
    }
}

enum Halt {
    Different,
    OutOfFuel,
}

/// Gives the fuel that is left, if the two are equal.
fn equal_trees(mut a: Value, mut b: Value, mut fuel: usize) -> Result<usize, Halt> {
    while a != b {
        if let (Some(p), Some(q)) = (a.as_pair(), b.as_pair()) {
            fuel = fuel.checked_sub(1).ok_or(Halt::OutOfFuel)?;
            if p.car() != q.car() {
                if is_unique(p.car()) {
                    return Err(Halt::Different);
                }
                fuel = equal_trees(p.car(), q.car(), fuel)?;
            }
            (a, b) = (p.cdr(), q.cdr());
        } else if let (Some(v), Some(w)) = (a.as_vector(), b.as_vector()) {
            if v.len() != w.len() {
                return Err(Halt::Different);
            }
            fuel = fuel.checked_sub(v.len()).ok_or(Halt::OutOfFuel)?;
            let mut unlike = v.iter().zip(w.iter()).filter(|(x, y)| x != y);
            return unlike.try_fold(fuel, |fuel, (x, y)| equal_trees(x, y, fuel));
        } else if let (Some(p), Some(q)) = (a.as_box(), b.as_box()) {
            fuel = fuel.checked_sub(1).ok_or(Halt::OutOfFuel)?;
            (a, b) = (p.contents(), q.contents());
        } else if let Some(mut fields) = field_pairs(a, b) {
            return fields.try_fold(fuel, |fuel, (x, y)| {
                equal_trees(x, y, fuel.checked_sub(1).ok_or(Halt::OutOfFuel)?)
            });
        } else {
            return if equal_leaves(a, b) { Ok(fuel) } else { Err(Halt::Different) };
        }
    }
    Ok(fuel)
}

fn equal_graphs(a: Value, b: Value) -> bool {
    let mut classes = Classes::default();
    let mut fuel = PLAIN_STRETCH;
    let mut must_compare = |a, b, size| {
        let left = fuel.checked_sub(size).or_else(|| classes.merge(a, b));
        fuel = left.unwrap_or(0);
        left.is_some()
    };
    let mut pending = vec![(a, b)];
    while let Some((mut a, mut b)) = pending.pop() {
        while a != b {
            if let (Some(p), Some(q)) = (a.as_pair(), b.as_pair()) {
                if !must_compare(a, b, 1) {
                    break;
                }
                (a, b) = (p.cdr(), q.cdr());
                if p.car() != q.car() {
                    if a != b {
                        pending.push((a, b));
                    }
                    (a, b) = (p.car(), q.car());
                }
            } else if let (Some(v), Some(w)) = (a.as_vector(), b.as_vector()) {
                if v.len() != w.len() {
                    return false;
                }
                if must_compare(a, b, v.len()) {
                    for (x, y) in v.iter().zip(w.iter()).filter(|(x, y)| x != y) {
                        if !x.is_pointer() && !x.is_nan() {
                            return false;
                        }
                        pending.push((x, y));
                    }
                }
                break;
            } else if let (Some(p), Some(q)) = (a.as_box(), b.as_box()) {
                if !must_compare(a, b, 1) {
                    break;
                }
                (a, b) = (p.contents(), q.contents());
            } else if let Some(fields) = field_pairs(a, b) {
                if must_compare(a, b, 1) {
                    pending.extend(fields);
                }
                break;
            } else if equal_leaves(a, b) {
                break;
            } else {
                return false;
            }
        }
    }
    true
}

/// A union-find forest of the nodes that are equal unless the whole comparison fails.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<Value, Value>,
    merges_in_a_row: usize,
}

impl Classes {
    fn root(&mut self, mut node: Value) -> Value {
        while let Some(&parent) = self.parents.get(&node) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(node, grandparent);
            node = grandparent;
        }
        node
    }

    /// Gives the fuel for plain comparison from here on; `None` if the two were of one class.
    #[inline(never)]
    fn merge(&mut self, a: Value, b: Value) -> Option<usize> {
        let (a, b) = (self.root(a), self.root(b));
        if a == b {
            self.merges_in_a_row = 0;
            return None;
        }
        self.parents.insert(a, b);
        self.merges_in_a_row = (self.merges_in_a_row + 1) % MERGING_STRETCH;
        // Stretches vary in length, so that they cannot keep in step with a cycle.
        let jitter = self.parents.len().wrapping_mul(0x9e37_79b9) >> 8;
        Some(if self.merges_in_a_row == 0 { jitter % (2 * PLAIN_STRETCH) } else { 0 })
    }
}

#[cfg(test)]
mod tests {
    use super::equal;
    use crate::machine::{Cx, Settings};
    use crate::value::{Pair, Text, Value, Vector};

    fn ring(cx: &mut Cx, items: &[i64]) -> Value {
        let last = Pair::new(cx, Value::fixnum(items[items.len() - 1]), Value::NULL);
        let others: Vec<_> = items[..items.len() - 1].iter().map(|&n| Value::fixnum(n)).collect();
        let first = cx.list_onto(&others, last.value());
        last.set_cdr(cx, first);
        first
    }

    /// Checks that `wrap`, applied `depth` times to two strings, keeps them as equal as they were.
    fn check_nesting(depth: usize, wrap: fn(&mut Cx, Value) -> Value) {
        let cx = &mut Cx::new(Settings::default());
        let [a, b, c] = ["same", "same", "other"].map(|core| {
            let core = Text::from_str(cx, core).value();
            (0..depth).fold(core, |inner, _| wrap(cx, inner))
        });
        assert!(equal(a, b));
        assert!(!equal(a, c));
    }

    #[test]
    fn cycles_are_equal_when_their_unfoldings_are() {
        let cx = &mut Cx::new(Settings::default());
        let mut long = [1, 2].repeat(5000);
        let (short, same) = (ring(cx, &[1, 2]), ring(cx, &long));
        long[9999] = 3;
        assert!(equal(short, same));
        assert!(!equal(short, ring(cx, &long)));
    }

    #[test]
    fn vectors_may_contain_themselves() {
        let cx = &mut Cx::new(Settings::default());
        let [a, b] = [(); 2].map(|()| {
            let vector = Vector::from_fn(cx, 5000, |_| Value::NULL);
            (0..5000).for_each(|index| vector.set(cx, index, vector.value()).unwrap());
            vector
        });
        assert!(equal(a.value(), b.value()));
        b.set(cx, 4999, Value::TRUE);
        assert!(!equal(a.value(), b.value()));
    }

    #[test]
    fn depth_needs_no_native_stack() {
        for depth in [0, 3, 1_000_000] {
            check_nesting(depth, |cx, inner| cx.list(&[inner]));
            check_nesting(depth, |cx, inner| Vector::new(cx, &[inner]).value());
        }
    }

    #[test]
    fn shared_parts_are_not_unfolded() {
        check_nesting(5000, |cx, inner| cx.cons(inner, inner));
        check_nesting(5000, |cx, inner| Vector::new(cx, &[inner; 3]).value());
    }
}
