//! Weak and ephemeron pairs, guardians, and asking for a collection.

use cargo_scheme_core::heap::Weakness;
use cargo_scheme_core::machine::{Cx, Outcome, suspend};
use cargo_scheme_core::value::{Pair, Value};

fn weakened_pair(cx: &mut Cx, key: Value, value: Value, weakness: Weakness) -> Option<Pair> {
    let pair = Pair::new(cx, key, value);
    cx.heap.weaken_pair(pair, weakness);
    Some(pair)
}

fn weak_cons(cx: &mut Cx, key: Value, value: Value) -> Option<Pair> {
    weakened_pair(cx, key, value, Weakness::Weak)
}

fn ephemeron_cons(cx: &mut Cx, key: Value, value: Value) -> Option<Pair> {
    weakened_pair(cx, key, value, Weakness::Ephemeron)
}

fn is_weak_pair(cx: &mut Cx, x: Value) -> Option<bool> {
    Some(x.as_pair().and_then(|pair| cx.heap.weakness_of(pair)) == Some(Weakness::Weak))
}

fn is_ephemeron_pair(cx: &mut Cx, x: Value) -> Option<bool> {
    Some(x.as_pair().and_then(|pair| cx.heap.weakness_of(pair)) == Some(Weakness::Ephemeron))
}

#[inline(always)]
fn is_bwp_object(x: Value) -> bool {
    x == Value::BROKEN
}

/// When `object` dies, `representative` joins the list in the car of `queue`.
fn guard(cx: &mut Cx, queue: Pair, object: Value, representative: Value) -> Option<()> {
    let link = Pair::new(cx, representative, Value::NULL);
    cx.heap.guard(object, queue, link);
    Some(())
}

/// Gives the representatives that will now never join it.
fn unguard(cx: &mut Cx, queue: Pair) -> Outcome {
    let representatives: Vec<_> = cx.heap.unguard(queue).into_iter().map(Pair::car).collect();
    Some(cx.list(&representatives))
}

/// The driver collects, once the stack has unwound to it.
fn collect(cx: &mut Cx) -> Outcome {
    cx.heap.request_major_collection();
    suspend::suspend0(cx, |_| Some(Value::UNSPECIFIED))
}

cargo_scheme_core::primitives! {
    predicates {
        "bwp-object?" => is_bwp_object(x): Tests;
    }
    checked {
        "weak-cons" => weak_cons(key value): Allocates;
        "ephemeron-cons" => ephemeron_cons(key value): Allocates;
        "weak-pair?" => is_weak_pair(x): Reads;
        "ephemeron-pair?" => is_ephemeron_pair(x): Reads;
        "%guard!" => guard(queue object representative): Writes;
        "%unguard!" => unguard(queue): Writes;
        "%collect" => collect(): Calls;
    }
}
