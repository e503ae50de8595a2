//! Pairs.

use crate::machine::Cx;
use crate::value::{Pair, Value};

#[inline(always)]
fn is_pair(x: Value) -> bool {
    x.as_pair().is_some()
}

#[inline(always)]
fn is_null(x: Value) -> bool {
    x == Value::NULL
}

#[inline(always)]
fn cons(cx: &mut Cx, first: Value, rest: Value) -> Pair {
    Pair::new(cx, first, rest)
}

macro_rules! short_lists {
    ($($name:ident($($item:ident)+))*) => {$(
        #[inline(always)]
        fn $name(cx: &mut Cx, $($item: Value),+) -> Pair {
            Pair::assume(Pair::chain(cx, [$($item),+], Value::NULL))
        }
    )*};
}

short_lists! { list1(a) list2(a b) list3(a b c) list4(a b c d) }

#[inline(never)]
fn list(cx: &mut Cx, items: &[Value]) -> Value {
    cx.list(items)
}

#[inline(always)]
fn car(_: &mut Cx, pair: Pair) -> Option<Value> {
    Some(pair.car())
}

#[inline(always)]
fn cdr(_: &mut Cx, pair: Pair) -> Option<Value> {
    Some(pair.cdr())
}

#[inline(always)]
fn set_car(cx: &mut Cx, pair: Pair, value: Value) -> Option<()> {
    pair.set_car(cx, value);
    Some(())
}

#[inline(always)]
fn set_cdr(cx: &mut Cx, pair: Pair, value: Value) -> Option<()> {
    pair.set_cdr(cx, value);
    Some(())
}

/// Defines `caar` and its kin, each by its steps in the order they are taken.
macro_rules! compositions {
    ($($name:ident = $($step:ident)+;)*) => {$(
        #[inline(always)]
        fn $name(cx: &mut Cx, whole: Value) -> Option<Value> {
            let part = Some(whole)$(.and_then(Value::as_pair).map(Pair::$step))+;
            part.or_else(|| cx.wrong_type("pairs all the way", whole))
        }
    )*};
}

compositions! {
    caar = car car;
    cadr = cdr car;
    cdar = car cdr;
    cddr = cdr cdr;
    caaar = car car car;
    caadr = cdr car car;
    cadar = car cdr car;
    caddr = cdr cdr car;
    cdaar = car car cdr;
    cdadr = cdr car cdr;
    cddar = car cdr cdr;
    cdddr = cdr cdr cdr;
    caaaar = car car car car;
    caaadr = cdr car car car;
    caadar = car cdr car car;
    caaddr = cdr cdr car car;
    cadaar = car car cdr car;
    cadadr = cdr car cdr car;
    caddar = car cdr cdr car;
    cadddr = cdr cdr cdr car;
    cdaaar = car car car cdr;
    cdaadr = cdr car car cdr;
    cdadar = car cdr car cdr;
    cdaddr = cdr cdr car cdr;
    cddaar = car car cdr cdr;
    cddadr = cdr car cdr cdr;
    cdddar = car cdr cdr cdr;
    cddddr = cdr cdr cdr cdr;
}

primitives! {
    predicates {
        "pair?" => is_pair(x): Tests.tests(Type::PAIR);
        "null?" => is_null(x): Tests.tests(Type::NULL);
    }
    total {
        "cons" => cons(first rest): Allocates;
        "list" => list1(a): Allocates;
        "list" => list2(a b): Allocates;
        "list" => list3(a b c): Allocates;
        "list" => list4(a b c d): Allocates;
        "list" => list(..items): Allocates;
    }
    inline {
        "car" => car(pair): Reads.always(&data::car);
        "cdr" => cdr(pair): Reads.always(&data::cdr);
        "set-car!" => set_car(pair value): Writes.always(&data::set_car);
        "set-cdr!" => set_cdr(pair value): Writes.always(&data::set_cdr);
        "caar" => caar(pair): Reads.always(&data::caar);
        "cadr" => cadr(pair): Reads.always(&data::cadr);
        "cdar" => cdar(pair): Reads.always(&data::cdar);
        "cddr" => cddr(pair): Reads.always(&data::cddr);
        "caaar" => caaar(pair): Reads.always(&data::caaar);
        "caadr" => caadr(pair): Reads.always(&data::caadr);
        "cadar" => cadar(pair): Reads.always(&data::cadar);
        "caddr" => caddr(pair): Reads.always(&data::caddr);
        "cdaar" => cdaar(pair): Reads.always(&data::cdaar);
        "cdadr" => cdadr(pair): Reads.always(&data::cdadr);
        "cddar" => cddar(pair): Reads.always(&data::cddar);
        "cdddr" => cdddr(pair): Reads.always(&data::cdddr);
        "caaaar" => caaaar(pair): Reads;
        "caaadr" => caaadr(pair): Reads;
        "caadar" => caadar(pair): Reads;
        "caaddr" => caaddr(pair): Reads;
        "cadaar" => cadaar(pair): Reads;
        "cadadr" => cadadr(pair): Reads;
        "caddar" => caddar(pair): Reads;
        "cadddr" => cadddr(pair): Reads.always(&data::cadddr);
        "cdaaar" => cdaaar(pair): Reads;
        "cdaadr" => cdaadr(pair): Reads;
        "cdadar" => cdadar(pair): Reads;
        "cdaddr" => cdaddr(pair): Reads;
        "cddaar" => cddaar(pair): Reads;
        "cddadr" => cddadr(pair): Reads;
        "cdddar" => cdddar(pair): Reads;
        "cddddr" => cddddr(pair): Reads.always(&data::cddddr);
    }
}
