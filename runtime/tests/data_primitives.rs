//! The primitives on lists and sequences, called through the table.

use cargo_scheme_runtime::data::equivalence::equal;
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::primitives;
use cargo_scheme_runtime::value::{Pair, Text, Value};

/// Calls every row of this name that takes the arguments, and checks that they agree.
fn call(cx: &mut Cx, name: &str, arguments: &[Value]) -> Option<Value> {
    let rows = primitives::all().filter(|row| row.name == name && row.accepts(arguments.len()));
    let results: Vec<_> = rows.map(|row| (row.apply)(cx, arguments)).collect();
    for result in &results[1..] {
        assert!(result.zip(results[0]).map_or(*result == results[0], |(a, b)| equal(a, b)));
    }
    results[0]
}

fn numbers(cx: &mut Cx, items: &[i64], tail: Value) -> Value {
    cx.list_onto(&items.iter().map(|&n| Value::fixnum(n)).collect::<Vec<_>>(), tail)
}

/// The list `(0 1 2 3 1 2 3 …)`.
fn lasso(cx: &mut Cx) -> Value {
    let last = Pair::new(cx, Value::fixnum(3), Value::NULL);
    let cycle = numbers(cx, &[1, 2], last.value());
    last.set_cdr(cx, cycle);
    cx.cons(Value::fixnum(0), cycle)
}

#[test]
fn circular_and_improper_lists_are_refused() {
    let cx = &mut Cx::new(Settings::default());
    for list in [lasso(cx), numbers(cx, &[1, 2], Value::TRUE)] {
        for name in ["length", "reverse", "list->vector", "list->string", "u8-list->bytevector"] {
            assert_eq!(call(cx, name, &[list]), None, "{name}");
        }
        for name in ["memq", "memv", "%member", "assq", "assv", "%assoc", "remq", "remove"] {
            assert_eq!(call(cx, name, &[Value::EOF, list]), None, "{name}");
        }
        assert_eq!(call(cx, "append", &[list, Value::NULL]), None);
    }
}

#[test]
fn a_circular_list_has_every_index() {
    let cx = &mut Cx::new(Settings::default());
    let list = lasso(cx);
    for index in (1..600).chain([Value::FIXNUM_MAX]) {
        let item = call(cx, "list-ref", &[list, Value::fixnum(index)]);
        assert_eq!(item, Some(Value::fixnum(1 + (index - 1) % 3)));
    }
    assert_eq!(call(cx, "list-copy", &[list]), None);
}

#[test]
fn append_and_list_copy_keep_an_improper_end() {
    let cx = &mut Cx::new(Settings::default());
    let (proper, dotted) = (numbers(cx, &[1, 2], Value::NULL), numbers(cx, &[1, 2], Value::TRUE));
    assert!(equal(call(cx, "append", &[proper, Value::TRUE]).unwrap(), dotted));
    let copy = call(cx, "list-copy", &[dotted]).unwrap();
    assert!(copy != dotted && equal(copy, dotted));
}

#[test]
fn overlapping_copies_read_before_they_write() {
    let cx = &mut Cx::new(Settings::default());
    let kinds = [
        ("string-copy", "string-copy!"),
        ("string->vector", "vector-copy!"),
        ("string->utf8", "bytevector-copy!"),
    ];
    for (convert, copy) in kinds {
        for (indices, expected) in [([2, 0, 3], "ababc"), ([0, 2, 5], "cdede")] {
            let [actual, expected] = ["abcde", expected].map(|text| {
                let text = Text::from_str(cx, text).value();
                call(cx, convert, &[text]).unwrap()
            });
            let [at, start, end] = indices.map(Value::fixnum);
            call(cx, copy, &[actual, at, actual, start, end]).unwrap();
            assert!(equal(actual, expected), "{copy}");
            assert_eq!(call(cx, copy, &[actual, Value::fixnum(1), actual]), None);
            assert_eq!(call(cx, copy, &[actual, at, actual, end, start]), None);
        }
    }
}

#[test]
fn a_comparison_checks_every_argument() {
    let cx = &mut Cx::new(Settings::default());
    let [a, b] = ["Maße", "MASSE"].map(|text| Text::from_str(cx, text).value());
    assert_eq!(call(cx, "string-ci=?", &[a, b, a]), Some(Value::TRUE));
    assert_eq!(call(cx, "string<?", &[b, a]), Some(Value::TRUE));
    assert_eq!(call(cx, "string=?", &[a, b, Value::NULL]), None);
}

#[test]
fn sizes_beyond_the_heap_are_refused() {
    let cx = &mut Cx::new(Settings::default());
    for name in ["make-list", "make-vector", "make-string", "make-bytevector"] {
        assert_eq!(call(cx, name, &[Value::fixnum(Value::FIXNUM_MAX)]), None, "{name}");
    }
}
