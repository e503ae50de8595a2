//! Attempts whose operands have one type each.

use crate::machine::{Code, Cx};
use crate::value::{Closure, Kind, Location, Object, Pair, Value};

/// Negative ones come out too large for any sequence.
#[inline(always)]
fn index(value: Value) -> Option<usize> {
    usize::try_from(value.as_fixnum()? as u64).ok()
}

#[inline(always)]
fn count(n: usize) -> Value {
    Value::fixnum(n as i64)
}

/// The part of a tree of pairs that these steps lead to.
macro_rules! path {
    ($whole:ident $($step:ident)+) => {{
        $(let $whole = ensure!($whole.as_pair()).$step();)+
        $whole
    }};
}

/// Writes through the barrier.
macro_rules! store {
    ($cx:ident, $cell:expr, $value:ident) => {{
        ensure!($cx.heap.try_store($cell, $value));
        Value::UNSPECIFIED
    }};
}

attempts! {
    closure(cx: &mut Cx, code: &'static Code, captured: &[Value]) =>
        ensure!(Closure::try_new(cx, code, captured));
    location(cx: &mut Cx, value) => ensure!(Object::try_with(cx, Kind::Location, value, &[]));
    assign(cx: &mut Cx, location, value) => store!(cx, Location::assume(location).cell(), value);

    cons(cx: &mut Cx, first, rest) => ensure!(Pair::try_list(cx, &[first], rest));
    list(cx: &mut Cx, items: &[Value]) => ensure!(Pair::try_list(cx, items, Value::NULL));
    set_car(cx: &mut Cx, pair, value) => store!(cx, &ensure!(pair.as_pair()).cells()[0], value);
    set_cdr(cx: &mut Cx, pair, value) => store!(cx, &ensure!(pair.as_pair()).cells()[1], value);
    car(x) => path!(x car);
    cdr(x) => path!(x cdr);
    caar(x) => path!(x car car);
    cadr(x) => path!(x cdr car);
    cdar(x) => path!(x car cdr);
    cddr(x) => path!(x cdr cdr);
    caadr(x) => path!(x cdr car car);
    cadar(x) => path!(x car cdr car);
    caddr(x) => path!(x cdr cdr car);
    cdadr(x) => path!(x cdr car cdr);
    cddar(x) => path!(x car cdr cdr);
    cdddr(x) => path!(x cdr cdr cdr);
    cadddr(x) => path!(x cdr cdr cdr car);
    cddddr(x) => path!(x cdr cdr cdr cdr);

    vector_of(cx: &mut Cx, elements: &[Value]) => {
        let (first, rest) = ensure!(elements.split_first());
        ensure!(Object::try_with(cx, Kind::Vector, *first, rest))
    };
    vector_length(vector) => count(ensure!(vector.as_vector()).len());
    vector_ref(vector, at) => ensure!(ensure!(vector.as_vector()).get(ensure!(index(at))));
    vector_set(cx: &mut Cx, vector, at, value) =>
        store!(cx, ensure!(ensure!(vector.as_vector().filter(|it| it.is_mutable())).cells().get(ensure!(index(at)))), value);

    string_length(text) => count(ensure!(text.as_text()).len());
    string_ref(text, at) => Value::char(ensure!(ensure!(text.as_text()).get(ensure!(index(at)))));
    char_eq(a, b) => Value::boolean(ensure!(a.as_char()) == ensure!(b.as_char()));
    bytevector_u8_ref(bytes, at) =>
        count(ensure!(ensure!(bytes.as_bytevector()).get(ensure!(index(at)))).into());

    fixnum_to_flonum(n) => flonum!(ensure!(n.as_fixnum()) as f64);
    fl_add(x, y) => flonum!(float!(x) + float!(y));
    fl_subtract(x, y) => flonum!(float!(x) - float!(y));
    fl_multiply(x, y) => flonum!(float!(x) * float!(y));
    fl_divide(x, y) => flonum!(float!(x) / float!(y));
    fl_negate(x) => flonum!(-float!(x));
    fl_abs(x) => flonum!(float!(x).abs());
    fl_sqrt(x) => flonum!(float!(x).sqrt());
    fl_equal(x, y) => Value::boolean(float!(x) == float!(y));
    fl_less(x, y) => Value::boolean(float!(x) < float!(y));
    fl_greater(x, y) => Value::boolean(float!(x) > float!(y));
    fl_less_or_equal(x, y) => Value::boolean(float!(x) <= float!(y));
    fl_greater_or_equal(x, y) => Value::boolean(float!(x) >= float!(y));

    make_record(cx: &mut Cx, record_type, fields: &[Value]) =>
        ensure!(Object::try_with(cx, Kind::Record, ensure!(record_type.as_record_type()), fields));
    record_ref(x, record_type, at, _who) =>
        ensure!(ensure!(x.as_instance(record_type)).get(ensure!(index(at))));
    record_set(cx: &mut Cx, x, record_type, at, _who, value) =>
        store!(cx, ensure!(ensure!(x.as_instance(record_type)).field(ensure!(index(at)))), value);

    values(cx: &mut Cx, all: &[Value]) => {
        let (first, rest) = ensure!(all.split_first().filter(|(_, rest)| !rest.is_empty()));
        ensure!(Object::try_with(cx, Kind::MultipleValues, *first, rest))
    };
    values_ref(all, at) => ensure!(ensure!(all.as_multiple_values()).get(ensure!(index(at))));
    defined(value, _name) => ensure!((value != Value::UNDEFINED).then_some(value));
    bound(value, _name) => ensure!((value != Value::UNDEFINED).then_some(value));
}
