use std::rc::Rc;

use crate::machine::{Cx, Settings};
use crate::value::{Symbol, Value, Vector};

const MEBIBYTE: usize = 1 << 20;

fn collect(cx: &mut Cx) {
    assert_eq!(cx.heap.collect(&mut cx.registers), Ok(()));
}

/// Allocates about so many bytes of garbage, and collects whenever the heap asks.
fn churn(cx: &mut Cx, bytes: usize) {
    for _ in 0..bytes / 4096 {
        Vector::from_fn(cx, 511, |_| Value::NULL);
        if cx.heap.wants_collection() {
            collect(cx);
        }
    }
}

#[test]
fn memory_goes_back_to_the_system_after_a_large_structure_dies() {
    let cx = &mut Cx::new(Settings::default());
    let list = (0..4 * MEBIBYTE).fold(Value::NULL, |rest, _| cx.cons(Value::TRUE, rest));
    let root = cx.new_root(list);
    collect(cx);
    assert_eq!(cx.root(root).list_length(), Some(4 * MEBIBYTE));
    assert!(cx.heap.old.footprint() >= 64 * MEBIBYTE);

    *cx.root(root) = Value::NULL;
    churn(cx, 600 * MEBIBYTE);
    assert!(cx.heap.old.footprint() <= 20 * MEBIBYTE);
}

#[test]
fn an_old_object_keeps_the_young_one_that_is_stored_in_it() {
    let cx = &mut Cx::new(Settings { stress: true, ..Settings::default() });
    for length in [1, MEBIBYTE / 8] {
        let vector = Vector::from_fn(cx, length, |_| Value::NULL).value();
        let root = cx.new_root(vector);
        collect(cx);
        let young = cx.list(&[Value::fixnum(7)]);
        cx.root(root).as_vector().unwrap().set(cx, length - 1, young);
        collect(cx);
        let kept = cx.root(root).as_vector().unwrap().get(length - 1).unwrap();
        assert_eq!(kept.items().collect::<Vec<_>>(), [Value::fixnum(7)]);
    }
}

#[test]
fn a_major_collection_keeps_just_what_is_alive() {
    let cx = &mut Cx::new(Settings::default());
    let list = |cx: &mut Cx| (0..1000).fold(Value::NULL, |rest, _| cx.cons(Value::TRUE, rest));
    let (old, dropped) = (list(cx), list(cx));
    let [old, dropped] = [old, dropped].map(|it| cx.new_root(it));
    collect(cx);
    cx.release_root(dropped);
    let (old, young) = (cx.release_root(old), list(cx));
    let large = Vector::from_fn(cx, MEBIBYTE, |index| [old, young][index % 2]);
    large.set(cx, 0, large.value());
    cx.new_root(large.value());

    cx.heap.request_major_collection();
    collect(cx);
    assert_eq!(cx.heap.old.size(), 2 * 1000 * 16);
}

#[test]
fn an_object_is_promoted_by_its_second_collection() {
    let cx = &mut Cx::new(Settings::default());
    let pair = cx.cons(Value::TRUE, Value::NULL);
    let root = cx.new_root(pair);
    for is_young in [true, false] {
        collect(cx);
        let pair = *cx.root(root);
        assert_eq!((cx.heap.is_young(pair), pair.list_length()), (is_young, Some(1)));
    }
}

#[test]
fn objects_of_every_size_slide_across_chunks_intact() {
    let cx = &mut Cx::new(Settings::default());
    let length = |n: usize| n * n * 7919 % if n.is_multiple_of(50) { 15_000 } else { 200 };
    let make = |cx: &mut Cx, n| Vector::from_fn(cx, length(n), |_| Value::fixnum(n as i64)).value();
    let all: Vec<_> = (0..6000).map(|n| make(cx, n)).collect();
    let all = Vector::new(cx, &all).value();
    let root = cx.new_root(all);
    for step in [7, 3, 2] {
        cx.heap.request_major_collection();
        collect(cx);
        cx.heap.verify(&mut cx.registers);
        let all = cx.root(root).as_vector().unwrap();
        for (n, vector) in all.iter().enumerate().filter_map(|(n, it)| Some((n, it.as_vector()?))) {
            assert_eq!(Vec::from_iter(vector.iter()), vec![Value::fixnum(n as i64); length(n)]);
        }
        (0..all.len()).step_by(step).for_each(|n| _ = all.set(cx, n, Value::FALSE));
    }
}

#[test]
fn weak_tables_keep_only_what_is_reachable() {
    let cx = &mut Cx::new(Settings::default());
    let witness = Rc::new(());
    let held = [Symbol::intern(cx, "held").value(), cx.new_foreign(Rc::clone(&witness))];
    let [symbol, foreign] = held.map(|value| cx.new_root(value));
    Symbol::intern(cx, "dropped");
    cx.new_foreign(Rc::clone(&witness));
    cx.heap.request_major_collection();
    collect(cx);

    assert_eq!(cx.heap.symbols.get("held").map(Symbol::value), Some(*cx.root(symbol)));
    assert_eq!(cx.heap.symbols.get("dropped"), None);
    assert!(cx.root(foreign).as_foreign::<Rc<()>>().is_some());
    assert_eq!(Rc::strong_count(&witness), 2);
}

/// Under stress, allocates after `damage` until the heap collects everything of its own accord.
fn go_on_after(damage: fn(&mut Cx, Vector)) {
    let cx = &mut Cx::new(Settings { stress: true, ..Settings::default() });
    let vector = Vector::new(cx, &[Value::NULL]).value();
    let root = cx.new_root(vector);
    collect(cx);
    collect(cx);
    let old = cx.root(root).as_vector().unwrap();
    damage(cx, old);
    collect(cx);
    while cx.heap.last_major_collection() == 0 {
        Vector::from_fn(cx, MEBIBYTE / 8, |_| Value::NULL);
        collect(cx);
    }
}

#[test]
fn the_verifier_accepts_a_sound_heap() {
    go_on_after(|cx, old| {
        let young = cx.cons(Value::TRUE, old.value());
        old.set(cx, 0, young);
    });
}

#[test]
#[should_panic(expected = "corrupt heap")]
fn the_verifier_catches_a_store_that_missed_the_barrier() {
    go_on_after(|cx, old| {
        let young = cx.cons(Value::TRUE, Value::NULL);
        old.set(cx, 0, young);
        cx.heap.remembered.clear();
    });
}

#[test]
#[should_panic(expected = "corrupt heap")]
fn the_verifier_catches_a_value_kept_across_a_collection() {
    go_on_after(|cx, _| {
        let stale = cx.cons(Value::TRUE, Value::NULL);
        collect(cx);
        cx.heap.request_major_collection();
        cx.new_root(stale);
    });
}
