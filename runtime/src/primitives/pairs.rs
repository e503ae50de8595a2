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
fn cons(cx: &mut Cx, first: Value, rest: Value) -> Value {
    cx.cons(first, rest)
}

#[inline(always)]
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
        "pair?" => is_pair(x): Tests;
        "null?" => is_null(x): Tests;
    }
    total {
        "cons" => cons(first rest): Allocates;
        "list" => list(..items): Allocates;
    }
    inline {
        "car" => car(pair): Reads;
        "cdr" => cdr(pair): Reads;
        "set-car!" => set_car(pair value): Writes;
        "set-cdr!" => set_cdr(pair value): Writes;
        "caar" => caar(pair): Reads;
        "cadr" => cadr(pair): Reads;
        "cdar" => cdar(pair): Reads;
        "cddr" => cddr(pair): Reads;
        "caaar" => caaar(pair): Reads;
        "caadr" => caadr(pair): Reads;
        "cadar" => cadar(pair): Reads;
        "caddr" => caddr(pair): Reads;
        "cdaar" => cdaar(pair): Reads;
        "cdadr" => cdadr(pair): Reads;
        "cddar" => cddar(pair): Reads;
        "cdddr" => cdddr(pair): Reads;
        "caaaar" => caaaar(pair): Reads;
        "caaadr" => caaadr(pair): Reads;
        "caadar" => caadar(pair): Reads;
        "caaddr" => caaddr(pair): Reads;
        "cadaar" => cadaar(pair): Reads;
        "cadadr" => cadadr(pair): Reads;
        "caddar" => caddar(pair): Reads;
        "cadddr" => cadddr(pair): Reads;
        "cdaaar" => cdaaar(pair): Reads;
        "cdaadr" => cdaadr(pair): Reads;
        "cdadar" => cdadar(pair): Reads;
        "cdaddr" => cdaddr(pair): Reads;
        "cddaar" => cddaar(pair): Reads;
        "cddadr" => cddadr(pair): Reads;
        "cdddar" => cdddar(pair): Reads;
        "cddddr" => cddddr(pair): Reads;
    }
}
