//! Bytevectors.

use std::cell::Cell;

use cargo_scheme_core::data::range;
use cargo_scheme_core::data::range::characters;
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::primitives::lists::{length, reserve_list};
use cargo_scheme_core::value::{Argument, Bytevector, Text, Value, copy_cells};

/// A byte to fill with, which R6RS lets a program give as signed.
struct Fill(u8);

impl Argument for Fill {
    const EXPECTED: &'static str = "an integer from -128 to 255";

    fn accept(value: Value) -> Option<Fill> {
        value.as_fixnum().filter(|n| (-128..=255).contains(n)).map(|n| Fill(n as u8))
    }
}

#[inline(always)]
fn bytevector_length(_: &mut Cx, bytes: Bytevector) -> Option<usize> {
    Some(bytes.len())
}

#[inline(always)]
fn bytevector_u8_ref(cx: &mut Cx, bytes: Bytevector, index: usize) -> Option<u8> {
    bytes.get(index).or_else(|| cx.out_of_range(bytes.value(), index))
}

#[inline(always)]
fn bytevector_u8_set(cx: &mut Cx, bytes: Bytevector, index: usize, byte: u8) -> Option<()> {
    bytes.check_mutable(cx)?;
    let cell = bytes.cells().get(index);
    cell.map(|cell| cell.set(byte)).or_else(|| cx.out_of_range(bytes.value(), index))
}

fn part<'a>(
    cx: &mut Cx,
    bytes: Bytevector,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<&'a [Cell<u8>]> {
    Some(&bytes.cells()[range::selected(cx, bytes.value(), bytes.len(), start, end)?])
}

fn make_bytevector(cx: &mut Cx, length: usize, fill: Option<Fill>) -> Option<Bytevector> {
    cx.reserve(length, 1)?;
    let Fill(byte) = fill.unwrap_or(Fill(0));
    Some(Bytevector::from_fn(cx, length, |_| byte))
}

fn bytevector_of(cx: &mut Cx, bytes: &[Value]) -> Option<Bytevector> {
    let bytes: Vec<u8> = bytes.iter().map(|&byte| cx.expect(byte)).collect::<Option<_>>()?;
    Some(Bytevector::new(cx, &bytes))
}

fn list_to_bytevector(cx: &mut Cx, list: Value) -> Option<Bytevector> {
    length(cx, list)?;
    bytevector_of(cx, &list.items().collect::<Vec<_>>())
}

fn bytevector_to_list(cx: &mut Cx, bytes: Bytevector) -> Outcome {
    reserve_list(cx, bytes.len())?;
    Some(bytes.iter().rfold(Value::NULL, |rest, byte| cx.cons(Value::fixnum(byte.into()), rest)))
}

fn bytevectors_equal(_: &mut Cx, a: Bytevector, b: Bytevector) -> Option<bool> {
    Some(a.cells() == b.cells())
}

fn bytevector_copy(
    cx: &mut Cx,
    bytes: Bytevector,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<Bytevector> {
    let part = part(cx, bytes, start, end)?;
    Some(Bytevector::concatenate(cx, &[part]))
}

fn bytevector_copy_into(
    cx: &mut Cx,
    to: Bytevector,
    at: usize,
    from: Bytevector,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<()> {
    to.check_mutable(cx)?;
    let source = part(cx, from, start, end)?;
    let target = range::destination(cx, to.value(), to.len(), at, source.len())?;
    copy_cells(&to.cells()[target], source);
    Some(())
}

fn r6rs_bytevector_copy_into(
    cx: &mut Cx,
    from: Bytevector,
    start: usize,
    to: Bytevector,
    at: usize,
    count: usize,
) -> Option<()> {
    bytevector_copy_into(cx, to, at, from, Some(start), Some(start.saturating_add(count)))
}

fn bytevector_append(cx: &mut Cx, all: &[Value]) -> Option<Bytevector> {
    let parts = all.iter().map(|&bytes| cx.expect(bytes).map(Bytevector::cells));
    let parts: Vec<_> = parts.collect::<Option<_>>()?;
    cx.reserve(parts.iter().map(|part| part.len()).fold(0, usize::saturating_add), 1)?;
    Some(Bytevector::concatenate(cx, &parts))
}

fn bytevector_fill(cx: &mut Cx, bytes: Bytevector, Fill(byte): Fill) -> Option<()> {
    bytes.check_mutable(cx)?;
    bytes.cells().iter().for_each(|cell| cell.set(byte));
    Some(())
}

/// What is not UTF-8 becomes the replacement character, as R6RS requires.
fn utf8_to_string(
    cx: &mut Cx,
    bytes: Bytevector,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<Text> {
    let part = part(cx, bytes, start, end)?;
    cx.reserve(part.len(), size_of::<char>())?;
    if part.iter().all(|byte| byte.get().is_ascii()) {
        return Some(Text::from_fn(cx, part.len(), |index| part[index].get().into()));
    }
    let encoded: Vec<u8> = part.iter().map(Cell::get).collect();
    Some(Text::from_str(cx, &String::from_utf8_lossy(&encoded)))
}

fn string_to_utf8(
    cx: &mut Cx,
    text: Text,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<Bytevector> {
    let part = characters(cx, text, start, end)?;
    if part.iter().all(|c| c.get().is_ascii()) {
        return Some(Bytevector::from_fn(cx, part.len(), |index| part[index].get() as u8));
    }
    let encoded: String = part.iter().map(Cell::get).collect();
    Some(Bytevector::new(cx, encoded.as_bytes()))
}

cargo_scheme_core::primitives! {
    inline {
        "bytevector-length" => bytevector_length(bytes): Tests.always(&data::bytevector_length);
        "bytevector-u8-ref" => bytevector_u8_ref(bytes index): Reads.always(&data::bytevector_u8_ref);
        "bytevector-u8-set!" => bytevector_u8_set(bytes index byte): Writes.always(&data::bytevector_u8_set);
    }
    checked {
        "make-bytevector" => make_bytevector(length [fill]): Allocates;
        "bytevector" => bytevector_of(..bytes): Allocates;
        "u8-list->bytevector" => list_to_bytevector(list): Allocates;
        "bytevector->u8-list" => bytevector_to_list(bytes): Allocates;
        "bytevector=?" => bytevectors_equal(a b): Reads;
        "bytevector-copy" => bytevector_copy(bytes [start end]): Allocates;
        "bytevector-copy!" => bytevector_copy_into(to at from [start end]): Writes;
        "r6rs:bytevector-copy!" => r6rs_bytevector_copy_into(from start to at count): Writes;
        "bytevector-append" => bytevector_append(..all): Allocates;
        "bytevector-fill!" => bytevector_fill(bytes fill): Writes;
        "utf8->string" => utf8_to_string(bytes [start end]): Allocates;
        "string->utf8" => string_to_utf8(text [start end]): Allocates;
    }
}
