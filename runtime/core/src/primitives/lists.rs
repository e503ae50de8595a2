//! Lists. No procedure here loops on a circular one.

use crate::data::equivalence::{equal, eqv, has_eqv_copies, is_structure};
use crate::data::spine::Spine;
use crate::data::{condition, text};
use crate::machine::{Cx, Outcome};
use crate::value::{Pair, Symbol, Text, Value, WORD};

const PROPER_LIST: &str = "a proper list";

#[inline(never)]
fn is_list(x: Value) -> bool {
    x.list_length().is_some()
}

/// Whether `x` is a chain of pairs that never ends.
#[inline(never)]
fn is_circular_list(x: Value) -> bool {
    let mut spine = Spine::of(x);
    spine.exhaust();
    spine.rest().as_pair().is_some()
}

/// Whether the shortest of the lists ends, and none is improper up to there. It looks no further.
#[inline(always)]
fn shortest_ends(spines: &mut [Spine]) -> bool {
    while spines.iter().all(|spine| spine.rest().as_pair().is_some()) {
        // A walk stops in a cycle, so this ends even if every list is circular.
        if spines.iter_mut().filter_map(Spine::next).count() == 0 {
            return false;
        }
    }
    spines.iter().all(|spine| spine.rest() == Value::NULL || spine.rest().as_pair().is_some())
}

fn shorter_list_ends(_: &mut Cx, xs: Value, ys: Value) -> Option<bool> {
    Some(shortest_ends(&mut [xs, ys].map(Spine::of)))
}

fn shortest_list_ends(_: &mut Cx, lists: Value) -> Option<bool> {
    Some(shortest_ends(&mut Vec::from_iter(lists.items().map(Spine::of))))
}

#[inline]
pub fn length(cx: &mut Cx, list: Value) -> Option<usize> {
    list.list_length().or_else(|| cx.wrong_type(PROPER_LIST, list))
}

/// Fails unless the walk along `list` ended at `()`.
#[inline(always)]
fn expect_end(cx: &mut Cx, spine: &Spine, list: Value) -> Option<()> {
    if spine.rest() == Value::NULL { Some(()) } else { cx.wrong_type(PROPER_LIST, list) }
}

/// Fails unless the heap can take a list of this length.
#[inline]
pub fn reserve_list(cx: &mut Cx, length: usize) -> Option<()> {
    cx.reserve(length, 2 * WORD)
}

fn make_list(cx: &mut Cx, length: usize, fill: Option<Value>) -> Outcome {
    reserve_list(cx, length)?;
    let fill = fill.unwrap_or(Value::UNSPECIFIED);
    Some((0..length).fold(Value::NULL, |rest, _| cx.cons(fill, rest)))
}

#[inline(always)]
fn cons_star3(cx: &mut Cx, a: Value, b: Value, tail: Value) -> Pair {
    Pair::assume(Pair::chain(cx, [a, b], tail))
}

#[inline(always)]
fn cons_star4(cx: &mut Cx, a: Value, b: Value, c: Value, tail: Value) -> Pair {
    Pair::assume(Pair::chain(cx, [a, b, c], tail))
}

#[inline(never)]
fn cons_star(cx: &mut Cx, first: Value, more: &[Value]) -> Value {
    let Some((&tail, middle)) = more.split_last() else { return first };
    let rest = cx.list_onto(middle, tail);
    cx.cons(first, rest)
}

fn append2(cx: &mut Cx, list: Value, tail: Value) -> Outcome {
    let mut spine = Spine::of(list);
    let joined = cx.collect_onto(spine.by_ref().map(Pair::car), tail);
    expect_end(cx, &spine, list)?;
    Some(joined)
}

fn append(cx: &mut Cx, lists: &[Value]) -> Outcome {
    let Some((&tail, copied)) = lists.split_last() else { return Some(Value::NULL) };
    let mut total = 0;
    for &list in copied {
        total += length(cx, list)?;
        reserve_list(cx, total)?;
    }
    Some(copied.iter().rfold(tail, |tail, list| cx.collect_onto(list.items(), tail)))
}

fn reverse(cx: &mut Cx, list: Value) -> Outcome {
    let mut spine = Spine::of(list);
    let mut reversed = Value::NULL;
    for pair in &mut spine {
        reversed = cx.cons(pair.car(), reversed);
    }
    expect_end(cx, &spine, list)?;
    Some(reversed)
}

/// Copies the pairs of any finite chain, and shares what it ends in.
fn list_copy(cx: &mut Cx, list: Value) -> Outcome {
    let mut spine = Spine::of(list);
    spine.exhaust();
    if spine.rest().as_pair().is_some() {
        return cx.wrong_type("a list that ends", list);
    }
    Some(cx.collect_onto(list.items(), spine.rest()))
}

/// What is left after `count` pairs, if there are as many.
#[inline(always)]
fn skip(list: Value, count: usize) -> Option<Value> {
    // A short walk ends soon enough even in a cycle.
    if count > 1024 {
        return skip_far(list, count);
    }
    (0..count).try_fold(list, |rest, _| rest.as_pair().map(Pair::cdr))
}

#[inline(never)]
fn skip_far(list: Value, count: usize) -> Option<Value> {
    let mut spine = Spine::of(list);
    let left = count - spine.by_ref().take(count).count();
    if left == 0 {
        return Some(spine.rest());
    }
    // The chain is too short, or a cycle, whose whole turns need not be walked.
    let start = spine.rest().as_pair()?;
    let turn = std::iter::successors(Some(start), |pair| pair.cdr().as_pair());
    let period = 1 + turn.clone().take_while(|pair| pair.cdr() != start.value()).count();
    turn.map(Pair::value).nth(left % period)
}

fn list_tail(cx: &mut Cx, list: Value, count: usize) -> Outcome {
    skip(list, count).or_else(|| cx.out_of_range(list, count))
}

#[inline(always)]
fn pair_at(cx: &mut Cx, list: Value, index: usize) -> Option<Pair> {
    skip(list, index).and_then(Value::as_pair).or_else(|| cx.out_of_range(list, index))
}

fn list_ref(cx: &mut Cx, list: Value, index: usize) -> Outcome {
    pair_at(cx, list, index).map(Pair::car)
}

fn list_set(cx: &mut Cx, list: Value, index: usize, value: Value) -> Option<()> {
    pair_at(cx, list, index).map(|pair| pair.set_car(cx, value))
}

/// The first tail whose car `matches`, or `#f`; `None` if the search finds `list` to be no list.
#[inline(always)]
fn find_tail(list: Value, matches: impl Fn(Value) -> bool) -> Option<Value> {
    let mut spine = Spine::of(list);
    let found = spine.find(|pair| matches(pair.car())).map(Pair::value);
    found.or((spine.rest() == Value::NULL).then_some(Value::FALSE))
}

/// As [`find_tail`], for the first entry of a list of pairs whose key `matches`.
#[inline(always)]
fn find_entry(entries: Value, matches: impl Fn(Value) -> bool) -> Option<Value> {
    // The search waits for memory, and the fewer steps an entry takes the more are fetched at once. So
    // only a long list is watched for a cycle.
    let mut rest = entries;
    'short: for _ in 0..256 {
        for _ in 0..4 {
            let Some(pair) = rest.as_pair() else { break 'short };
            if matches(pair.car().as_pair()?.car()) {
                return Some(pair.car());
            }
            rest = pair.cdr();
        }
    }
    let mut spine = Spine::of(rest);
    for pair in &mut spine {
        if matches(pair.car().as_pair()?.car()) {
            return Some(pair.car());
        }
    }
    (spine.rest() == Value::NULL).then_some(Value::FALSE)
}

#[inline(always)]
fn spells(x: Value, text: Text) -> bool {
    x.as_text().is_some_and(|other| text::are_same(text.cells(), other.cells()))
}

const ASSOCIATION_LIST: &str = "a proper list of pairs";

fn memq(cx: &mut Cx, x: Value, list: Value) -> Outcome {
    find_tail(list, |item| item == x).or_else(|| cx.wrong_type(PROPER_LIST, list))
}

fn memv(cx: &mut Cx, x: Value, list: Value) -> Outcome {
    let found = match has_eqv_copies(x) {
        true => find_tail(list, |item| eqv(x, item)),
        false => find_tail(list, |item| item == x),
    };
    found.or_else(|| cx.wrong_type(PROPER_LIST, list))
}

fn member(cx: &mut Cx, x: Value, list: Value) -> Outcome {
    let found = match x.as_text() {
        Some(text) => find_tail(list, |item| spells(item, text)),
        None if is_structure(x) || has_eqv_copies(x) => find_tail(list, |item| equal(x, item)),
        None => find_tail(list, |item| item == x),
    };
    found.or_else(|| refuse(cx, "member", PROPER_LIST, list))
}

fn assq(cx: &mut Cx, x: Value, entries: Value) -> Outcome {
    find_entry(entries, |key| key == x).or_else(|| cx.wrong_type(ASSOCIATION_LIST, entries))
}

fn assv(cx: &mut Cx, x: Value, entries: Value) -> Outcome {
    let found = match has_eqv_copies(x) {
        true => find_entry(entries, |key| eqv(x, key)),
        false => find_entry(entries, |key| key == x),
    };
    found.or_else(|| cx.wrong_type(ASSOCIATION_LIST, entries))
}

fn assoc(cx: &mut Cx, x: Value, entries: Value) -> Outcome {
    let found = match x.as_text() {
        Some(text) => find_entry(entries, |key| spells(key, text)),
        None if is_structure(x) || has_eqv_copies(x) => find_entry(entries, |key| equal(x, key)),
        None => find_entry(entries, |key| key == x),
    };
    found.or_else(|| refuse(cx, "assoc", ASSOCIATION_LIST, entries))
}

/// As [`Cx::wrong_type`], in the name of the library procedure that a `%` row serves.
#[cold]
fn refuse(cx: &mut Cx, who: &str, expected: &str, value: Value) -> Outcome {
    let who = Symbol::intern(cx, who).value();
    let payload = condition::wrong_type(cx, who, expected, value);
    cx.raise(payload)
}

fn without(cx: &mut Cx, x: Value, list: Value, same: fn(Value, Value) -> bool) -> Outcome {
    length(cx, list)?;
    Some(cx.collect_onto(list.items().filter(|&item| !same(x, item)), Value::NULL))
}

fn remq(cx: &mut Cx, x: Value, list: Value) -> Outcome {
    without(cx, x, list, |a, b| a == b)
}

fn remv(cx: &mut Cx, x: Value, list: Value) -> Outcome {
    without(cx, x, list, eqv)
}

fn remove(cx: &mut Cx, x: Value, list: Value) -> Outcome {
    without(cx, x, list, equal)
}

primitives! {
    predicates {
        "list?" => is_list(x): Reads;
        "%circular-list?" => is_circular_list(x): Reads;
    }
    total {
        "cons*" => cons_star3(a b tail): Allocates;
        "cons*" => cons_star4(a b c tail): Allocates;
        "cons*" => cons_star(first ..more): Allocates;
    }
    checked {
        "length" => length(list): Reads;
        "%shorter-ends?" => shorter_list_ends(xs ys): Reads;
        "%shortest-ends?" => shortest_list_ends(lists): Reads;
        "make-list" => make_list(count [fill]): Allocates;
        "append" => append(..lists): Allocates or append2;
        "append" => append2(list tail): Allocates;
        "reverse" => reverse(list): Allocates;
        "list-copy" => list_copy(list): Allocates;
        "list-tail" => list_tail(list count): Reads;
        "list-ref" => list_ref(list index): Reads;
        "list-set!" => list_set(list index value): Writes;
        "memq" => memq(x list): Reads;
        "memv" => memv(x list): Reads;
        "%member" => member(x list): Reads;
        "assq" => assq(x entries): Reads;
        "assv" => assv(x entries): Reads;
        "%assoc" => assoc(x entries): Reads;
        "remq" => remq(x list): Allocates;
        "remv" => remv(x list): Allocates;
        "remove" => remove(x list): Allocates;
    }
}
