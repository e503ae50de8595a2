//! What `define-record-type` expands into, and what inspects its types.

use crate::data::condition;
use crate::data::uniform::Element;
use crate::machine::{Cx, Outcome};
use crate::value::{Record, RecordType, Symbol, Value, Vector};

fn make_record_type(
    cx: &mut Cx,
    name: Symbol,
    parent: Value,
    field_names: Vector,
    traits: Value,
) -> Option<RecordType> {
    let parent = if parent.is_true() { Some(cx.expect(parent)?) } else { None };
    Some(RecordType::define(cx, name, parent, field_names, traits)).inspect(|it| it.publish(cx))
}

/// The compiler passes a record type, and as many fields as it has.
#[inline(always)]
fn make_record(cx: &mut Cx, record_type: Value, fields: &[Value]) -> Value {
    record_type.as_record_type().map_or(Value::FALSE, |of| Record::new(cx, of, fields).value())
}

#[inline(always)]
fn is_instance(x: Value, record_type: Value) -> bool {
    x.as_instance(record_type).is_some()
}

#[inline(always)]
fn record_ref(cx: &mut Cx, x: Value, record_type: Value, index: usize, who: Value) -> Outcome {
    let record = x.as_instance(record_type);
    record.and_then(|record| record.get(index)).or_else(|| {
        refuse(cx, x, record_type, who);
        None
    })
}

#[inline(always)]
fn record_set(
    cx: &mut Cx,
    x: Value,
    record_type: Value,
    index: usize,
    who: Value,
    value: Value,
) -> Option<()> {
    let record = x.as_instance(record_type);
    record.and_then(|record| record.set(cx, index, value)).or_else(|| {
        refuse(cx, x, record_type, who);
        None
    })
}

/// Raises, in the name of the accessor `who`, that `x` is not of the type.
#[cold]
#[inline(never)]
fn refuse(cx: &mut Cx, x: Value, record_type: Value, who: Value) {
    let name = record_type.as_record_type().map_or("record", RecordType::name_text);
    let payload = condition::wrong_type(cx, who, &format!("a record of type {name}"), x);
    cx.raise::<()>(payload);
}

#[inline(always)]
fn is_record_type(x: Value) -> bool {
    x.as_record_type().is_some()
}

/// The type of `x`, or `#f` if it is no record.
#[inline(always)]
fn record_type_of(_: &mut Cx, x: Value) -> Value {
    x.as_record().map_or(Value::FALSE, |record| record.record_type().value())
}

fn record_type_name(_: &mut Cx, of: RecordType) -> Outcome {
    Some(of.name())
}

fn record_type_parent(_: &mut Cx, of: RecordType) -> Outcome {
    Some(of.parent())
}

fn record_type_field_names(cx: &mut Cx, of: RecordType) -> Option<Vector> {
    let names: Vector = cx.expect(of.field_names())?;
    Some(Vector::concatenate(cx, &[names.cells()]))
}

/// A field of the type's own hides an inherited one of the same name.
fn field_index(cx: &mut Cx, of: RecordType, name: Value) -> Option<usize> {
    let index = of.fields().find(|field| field.1 == name).map(|field| field.0);
    index.or_else(|| cx.fail(format!("the record type {} has no field", of.name_text()), &[name]))
}

#[inline(always)]
fn record_type_size(_: &mut Cx, of: RecordType) -> Outcome {
    Some(of.size())
}

fn record_type_traits(_: &mut Cx, of: RecordType) -> Outcome {
    Some(of.traits())
}

fn record_type_uid(_: &mut Cx, of: RecordType) -> Outcome {
    Some(of.uid())
}

fn intern_record_type(cx: &mut Cx, like: RecordType, uid: Symbol) -> Option<RecordType> {
    like.intern(cx, uid.value()).inspect(|it| it.publish(cx))
}

/// That of the vectors that are written with `tag`, such as `s16`.
fn uniform_type(cx: &mut Cx, tag: Symbol) -> Option<RecordType> {
    Element::tagged(tag.name())
        .or_else(|| cx.wrong_type("the tag of a vector", tag.value()))?
        .record_type(cx)
}

primitives! {
    predicates {
        "%record?" => is_instance(x record_type): Tests;
        "record-type-descriptor?" => is_record_type(x): Tests;
    }
    total {
        "%record" => make_record(record_type ..fields): Allocates.gives(Type::OTHER);
        "%record-type-of" => record_type_of(x): Tests;
    }
    inline {
        "%record-type-size" => record_type_size(of): Reads;
        // Optimised code trusts a constant index to be that of a field.
        "%record-ref" => record_ref(x record_type index who): Reads;
        "%record-set!" => record_set(x record_type index who value): Writes;
    }
    checked {
        "%make-record-type" => make_record_type(name parent field_names traits): Allocates;
        "record-type-name" => record_type_name(of): Reads;
        "record-type-parent" => record_type_parent(of): Reads;
        "record-type-field-names" => record_type_field_names(of): Allocates;
        "%intern-record-type" => intern_record_type(like uid): Writes;
        "%uniform-type" => uniform_type(tag): Writes;
        "%record-type-uid" => record_type_uid(of): Reads;
        "%record-field-index" => field_index(of name): Reads;
        "%record-type-traits" => record_type_traits(of): Reads;
    }
}
