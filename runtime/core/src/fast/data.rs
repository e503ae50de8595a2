//! Shortcuts on pairs, sequences and characters.

use std::cell::Cell;

use super::{Attempt, Fixnum, Index, Operand};
use crate::machine::Cx;
use crate::value::{Bytevector, Pair, Text, Value, Vector};

#[inline(always)]
fn cell<T>(cells: &[Cell<T>], Index(index): Index) -> Option<&Cell<T>> {
    if index < cells.len() as u64 { Some(&cells[index as usize]) } else { None }
}

/// The eight bytes at `index`, which must be a multiple of that.
#[inline(always)]
fn double<'a>(bytes: Bytevector, Index(index): Index) -> Option<&'a [Cell<u8>; 8]> {
    let index = usize::try_from(index).ok().filter(|index| index.is_multiple_of(8))?;
    bytes.cells().get(index..)?.first_chunk()
}

/// The part of a tree of pairs that these steps lead to.
macro_rules! path {
    ($whole:ident $first:ident $($step:ident)+) => {{
        let part = $whole.$first();
        $(let part = ensure!(part.as_pair()).$step();)+
        part
    }};
}

/// The cell at `index` of a sequence that may be changed.
macro_rules! place {
    ($sequence:expr, $index:ident) => {
        ensure!(cell(ensure!($sequence.filter(|it| it.is_mutable())).cells(), $index))
    };
}

shortcuts! {
    prefix "";
    total {
        car(pair: Pair) -> Value = pair.car();
        cdr(pair: Pair) -> Value = pair.cdr();
        [cx] set_car(pair: Pair, value: Value) -> () = pair.set_car(cx, value);
        [cx] set_cdr(pair: Pair, value: Value) -> () = pair.set_cdr(cx, value);
        vector_length(vector: Vector) -> Fixnum = Fixnum::new(vector.len() as i64);
        string_length(text: Text) -> Fixnum = Fixnum::new(text.len() as i64);
        bytevector_length(bytes: Bytevector) -> Fixnum = Fixnum::new(bytes.len() as i64);
        char_to_integer(c: char) -> Fixnum = Fixnum::new(c as i64);
        char_eq(a: char, b: char) -> bool = a == b;
        char_lt(a: char, b: char) -> bool = a < b;
        char_gt(a: char, b: char) -> bool = a > b;
        char_le(a: char, b: char) -> bool = a <= b;
        char_ge(a: char, b: char) -> bool = a >= b;
    }
    partial {
        caar(x: Pair) -> Value = path!(x car car);
        cadr(x: Pair) -> Value = path!(x cdr car);
        cdar(x: Pair) -> Value = path!(x car cdr);
        cddr(x: Pair) -> Value = path!(x cdr cdr);
        caaar(x: Pair) -> Value = path!(x car car car);
        caadr(x: Pair) -> Value = path!(x cdr car car);
        cadar(x: Pair) -> Value = path!(x car cdr car);
        caddr(x: Pair) -> Value = path!(x cdr cdr car);
        cdaar(x: Pair) -> Value = path!(x car car cdr);
        cdadr(x: Pair) -> Value = path!(x cdr car cdr);
        cddar(x: Pair) -> Value = path!(x car cdr cdr);
        cdddr(x: Pair) -> Value = path!(x cdr cdr cdr);
        cadddr(x: Pair) -> Value = path!(x cdr cdr cdr car);
        cddddr(x: Pair) -> Value = path!(x cdr cdr cdr cdr);

        // These may decline in any case, so they test the sequence's type themselves.
        vector_ref(vector: Value, at: Index) -> Value = ensure!(cell(ensure!(vector.as_vector()).cells(), at)).get();
        [cx] vector_set(vector: Value, at: Index, value: Value) -> () = cx.heap.store(place!(vector.as_vector(), at), value);
        string_ref(text: Value, at: Index) -> char = ensure!(cell(ensure!(text.as_text()).cells(), at)).get();
        string_set(text: Value, at: Index, c: char) -> () = place!(text.as_text(), at).set(c);
        bytevector_u8_ref(bytes: Value, at: Index) -> Fixnum =
            Fixnum::new(ensure!(cell(ensure!(bytes.as_bytevector()).cells(), at)).get().into());
        bytevector_u8_set(bytes: Value, at: Index, byte: Index) -> () =
            place!(bytes.as_bytevector(), at).set(ensure!(u8::try_from(byte.0).ok()));
        f64_native_ref(bytes: Bytevector, at: Index) -> f64 =
            f64::from_ne_bytes(ensure!(double(bytes, at)).each_ref().map(Cell::get));
        f64_native_set(bytes: Bytevector, at: Index, x: f64) -> () = {
            let cells = ensure!(double(bytes, at).filter(|_| bytes.is_mutable()));
            cells.iter().zip(x.to_ne_bytes()).for_each(|(cell, byte)| cell.set(byte))
        };
        integer_to_char(code: Index) -> char = ensure!(code.0.try_into().ok().and_then(char::from_u32));

        values_ref(all: Value, at: Index) -> Value =
            ensure!(cell(ensure!(all.as_multiple_values()).cells(), at)).get();
        defined(value: Value, _name: Value) -> Value = ensure!((value != Value::UNDEFINED).then_some(value));
    }
}
