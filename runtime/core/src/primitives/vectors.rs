//! Vectors.

use std::cell::Cell;

use super::lists::{length, reserve_list};
use crate::data::range;
use crate::machine::{Cx, Outcome};
use crate::value::{Value, Vector, WORD};

#[inline(always)]
fn is_vector(x: Value) -> bool {
    x.as_vector().is_some()
}

#[inline(always)]
fn vector_of(cx: &mut Cx, elements: &[Value]) -> Vector {
    Vector::new(cx, elements)
}

#[inline(always)]
fn vector_length(_: &mut Cx, vector: Vector) -> Option<usize> {
    Some(vector.len())
}

#[inline(always)]
fn vector_ref(cx: &mut Cx, vector: Vector, index: usize) -> Outcome {
    vector.get(index).or_else(|| cx.out_of_range(vector.value(), index))
}

#[inline(always)]
fn vector_set(cx: &mut Cx, vector: Vector, index: usize, value: Value) -> Option<()> {
    vector.check_mutable(cx)?;
    vector.set(cx, index, value).or_else(|| cx.out_of_range(vector.value(), index))
}

#[inline]
pub fn elements<'a>(
    cx: &mut Cx,
    vector: Vector,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<&'a [Cell<Value>]> {
    Some(&vector.cells()[range::selected(cx, vector.value(), vector.len(), start, end)?])
}

fn make_vector(cx: &mut Cx, length: usize, fill: Option<Value>) -> Option<Vector> {
    cx.reserve(length, WORD)?;
    let fill = fill.unwrap_or(Value::fixnum(0));
    Some(Vector::from_fn(cx, length, |_| fill))
}

fn list_to_vector(cx: &mut Cx, list: Value) -> Option<Vector> {
    let (length, mut items) = (length(cx, list)?, list.items());
    Some(Vector::from_fn(cx, length, |_| items.next().unwrap_or(Value::FALSE)))
}

fn vector_to_list(
    cx: &mut Cx,
    vector: Vector,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome {
    let part = elements(cx, vector, start, end)?;
    reserve_list(cx, part.len())?;
    Some(part.iter().rfold(Value::NULL, |rest, element| cx.cons(element.get(), rest)))
}

fn vector_copy(
    cx: &mut Cx,
    vector: Vector,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<Vector> {
    let part = elements(cx, vector, start, end)?;
    Some(Vector::concatenate(cx, &[part]))
}

fn vector_copy_into(
    cx: &mut Cx,
    to: Vector,
    at: usize,
    from: Vector,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<()> {
    to.check_mutable(cx)?;
    let source = elements(cx, from, start, end)?;
    let target = &to.cells()[range::destination(cx, to.value(), to.len(), at, source.len())?];
    let moves = target.iter().zip(source);
    let store = |(to, from): (_, &Cell<Value>)| cx.heap.store(to, from.get());
    // Within one vector, each element must be read before it is overwritten.
    if at <= start.unwrap_or(0) {
        moves.for_each(store);
    } else {
        moves.rev().for_each(store);
    }
    Some(())
}

fn vector_append(cx: &mut Cx, vectors: &[Value]) -> Option<Vector> {
    let parts = vectors.iter().map(|&vector| cx.expect(vector).map(Vector::cells));
    let parts: Vec<_> = parts.collect::<Option<_>>()?;
    cx.reserve(parts.iter().map(|part| part.len()).fold(0, usize::saturating_add), WORD)?;
    Some(Vector::concatenate(cx, &parts))
}

fn vector_fill(
    cx: &mut Cx,
    vector: Vector,
    fill: Value,
    start: Option<usize>,
    end: Option<usize>,
) -> Option<()> {
    vector.check_mutable(cx)?;
    elements(cx, vector, start, end)?.iter().for_each(|cell| cx.heap.store(cell, fill));
    Some(())
}

primitives! {
    predicates {
        "vector?" => is_vector(x): Tests.tests(Type::VECTOR);
    }
    total {
        "vector" => vector_of(..elements): Allocates;
    }
    inline {
        "vector-length" => vector_length(vector): Tests.always(&data::vector_length);
        "vector-ref" => vector_ref(vector index): Reads.always(&data::vector_ref);
        "vector-set!" => vector_set(vector index value): Writes.always(&data::vector_set);
    }
    checked {
        "make-vector" => make_vector(length [fill]): Allocates;
        "list->vector" => list_to_vector(list): Allocates;
        "vector->list" => vector_to_list(vector [start end]): Allocates;
        "vector-copy" => vector_copy(vector [start end]): Allocates;
        "vector-copy!" => vector_copy_into(to at from [start end]): Writes;
        "vector-append" => vector_append(..vectors): Allocates;
        "vector-fill!" => vector_fill(vector fill [start end]): Writes;
    }
}
